import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { refundMade } from '../../../src-main/features/payments/money-back-events.ts';
import { schema } from '../../../src-main/station/features.ts';
import { exportedLines } from '../../support/exports.ts';
import { TestClock } from '../../support/clock.ts';
import { eventsOf, openLedger, rowsOf } from '../../support/ledger.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openHost } from '../../support/open-host.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { PAST_SALES } from '../../support/practice-history.ts';
import { giveBack, sellGiftCard } from '../../support/returns.ts';
import { sellForCash, stockItem } from '../../support/selling.ts';
import { closeShift, figuresIn, openShift, reportOn } from '../../support/shifts.ts';
import { hire } from '../../support/staff.ts';
import { dashboardOf, sellByCard } from '../../support/stripe-side.ts';

const TODAY = '2026-12-21';
const TAX = { name: 'City tax', rate: '10', kind: 'added', isDefault: true };

test('sales are told by item, category, staff, tender and tax, and gift cards are never sales', async () => {
  const till = await openTill({ shop: { key: null, taxes: [TAX] } });
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  const categoryId = await till.call('catalog.saveCategory', { name: 'Gear', colour: 'blue' });
  const [{ id: variantId }] = (await stockItem(till, 'Rope', { price: '20', categoryId, taxIds }))
    .variants;
  await till.call('stock.edit', { variantId, cost: '8' });
  const { signIn } = await hire(till);

  const code = await sellGiftCard(till, '100');
  await till.call('cart.add', { variantId, quantity: '3' });
  await till.call('cart.edit', { discount: { amount: '6' } });
  const ropes = await till.bill();
  await till.call('giftCards.pay', { ...ropes, code });
  await giveBack(till, ropes.orderId, 0, { to: 'store_credit', restock: true });
  await signIn('manager');
  await till.call('cart.add', { variantId });
  await till.call('cart.exempt', { reason: 'School' });
  await till.call('cart.payOther', await till.bill());
  await sellForCash(till, '5');
  till.clock.jump(DAY_MS);
  await signIn('manager');
  await sellGiftCard(till, '10');

  const report = await reportOn(till, TODAY);
  expect(
    Object.fromEntries(report.statements.map(({ title }) => [title, figuresIn(report, title)])),
  ).toEqual({
    Takings: {
      Sales: 7900,
      Returns: -1800,
      Tax: 360,
      'Gift cards sold': 10_000,
      'Total takings': 16_460,
    },
    Tenders: {
      Cash: 10_500,
      Other: 2000,
      'Gift card': 5940,
      'Store credit, paid back': -1980,
      'Total tenders': 16_460,
    },
    Taxes: { 'City tax, charged on': 3600, 'City tax, collected': 360, 'Exempt sales': 2000 },
    Discounts: { 'On whole sales': 600 },
    'Sales by category, less returns': { Gear: 5600, 'No category': 500, Total: 6100 },
    'Sales by staff': { Owner: 5400, Manager: 2500, Total: 7900 },
    'Returns by reason': { 'Changed their mind': 1800, Total: 1800 },
    'Owed at the end': {
      'On gift cards': 4060,
      'In store credit': 1980,
      'To customers’ cards': 0,
      'City tax collected to date': 360,
    },
  });
  expect(report.items).toMatchObject([
    { name: 'Rope', quantity: { decimal: '3.000' }, returned: 1800, amount: 5600 },
    { name: 'Custom amounts', quantity: null, amount: 500 },
  ]);
  expect(figuresIn(await reportOn(till, '2026-12-22'), 'Owed at the end')['On gift cards']).toBe(
    5060,
  );
  const margin = await till.call('reports.margin', { range: { from: TODAY, to: TODAY } });
  expect(figuresIn({ statements: [margin] }, 'Margin')).toEqual({
    'Sales of items with a cost': 5600,
    'Their cost': -2400,
    Margin: 3200,
    'Sales with no cost known': 500,
  });
});

test('past the hundred best sellers, the rest are one row and the column still adds up', async () => {
  const till = await openOffline();
  const variants = (from) =>
    Array.from({ length: 34 }, (_, n) => ({ name: `No. ${n}`, price: `${from + n}` }));
  for (const from of [1, 35, 69])
    await till.call('catalog.saveItem', { name: `Hold ${from}`, variants: variants(from) });
  for (const item of (await till.call('catalog.items')).rows)
    for (const { id } of item.variants) await till.call('cart.add', { variantId: id });
  await till.call('cart.payCash', await till.bill());
  const { items } = await reportOn(till, TODAY);
  expect([items.length, items[0].name]).toEqual([101, 'Hold 69, No. 33']);
  expect(items.at(-1)).toMatchObject({ name: 'All other items (2)', amount: 300 });
});

test('a refund from Stripe’s dashboard and a dispute each have their line', async () => {
  const till = await openCardTill();
  const { intentId } = await sellByCard(till, '40.00');
  const { chargeId } = await sellByCard(till, '15.00');
  await dashboardOf(till).refunds.create({ payment_intent: intentId, amount: 1000 });
  till.simulator.openDispute(chargeId);
  await till.clock.advance(2 * MINUTE_MS);

  const report = await reportOn(till, TODAY);
  expect(figuresIn(report, 'Lost at Stripe')).toEqual({
    'Refunded outside Holdfast': 1000,
    Disputes: 1500,
  });
  expect([report.takings.netSales, report.byDay[0].amount]).toEqual([4500, 4500]);
  expect((await till.call('shifts.report')).takings).toEqual(report.takings);
});

test('a refund that two registers saw on different days is summed once, in either order', () => {
  const [a, b] = [DAY_MS, 3 * DAY_MS].map((ms) => openLedger(schema, { clock: new TestClock(ms) }));
  const refund = { id: 're_1', paymentId: 'p', amount: 900, wasOwed: false, requestId: null };
  for (const ledger of [a, b]) ledger.write((tx) => tx.append(refundMade, 'order', refund));
  a.receive(eventsOf(b.db));
  b.receive(eventsOf(a.db));
  const sums = ({ db }) => rowsOf(db, ['report_sums', 'shift_sums']);
  expect(sums(b)).toEqual(sums(a));
  expect(sums(b).shift_sums.map(({ amount }) => amount)).toEqual([900, -900]);
});

test('the journal is exported by the shop’s date, with each line’s receipt or Z report', async () => {
  const clock = new TestClock(Date.parse('2026-03-15T02:30Z'));
  const till = await openTill({
    clock,
    shop: { key: null, taxes: [{ ...TAX, name: '=VAT, 10' }] },
  });
  await openShift(till, '100');
  await till.call('cart.addCustom', {
    amount: '10',
    taxIds: [(await till.call('shop.taxes'))[0].id],
  });
  const bill = await till.bill();
  await till.call('cart.payCash', bill);
  await giveBack(till, bill.orderId, 0);
  await closeShift(till, '99');

  const lines = (await exportedLines(till, 'journal')).map(
    (line) => line.split(/(?<=Reference|A-\d+),/)[0],
  );
  expect(lines).toEqual([
    'Date,Account,Debit,Credit,Reference',
    '2026-03-14,Cash,100.00,,Z A-0001',
    '2026-03-14,Safe,,100.00,Z A-0001',
    '2026-03-14,Cash,11.00,,A-000001',
    '2026-03-14,Receivables,,11.00,A-000001',
    '2026-03-14,Receivables,11.00,,A-000001',
    '2026-03-14,"Tax: =VAT, 10",,1.00,A-000001',
    '2026-03-14,Sales,,10.00,A-000001',
    '2026-03-14,Refunds,10.00,,A-000002',
    '2026-03-14,"Tax: =VAT, 10",1.00,,A-000002',
    '2026-03-14,Cash,,11.00,A-000002',
    '2026-03-14,Safe,99.00,,Z A-0001',
    '2026-03-14,Cash variance,1.00,,Z A-0001',
    '2026-03-14,Cash,,100.00,Z A-0001',
  ]);
});

test('the practice shop has three weeks behind it, nothing to attend to, and a fresh shift', async () => {
  const { call } = await openHost();
  const report = await call('reports.range', { range: 'last_30_days' });
  const closed = (await call('shifts.closed')).rows;

  expect(report.takings).toMatchObject({
    sales: { count: PAST_SALES },
    returns: { count: 3 },
    giftCardsSold: 15_000,
  });
  expect(report.byDay.filter(({ amount }) => amount !== 0)).toHaveLength(21);
  expect(closed).toHaveLength(21);
  expect(closed.reduce((total, { netSales }) => total + netSales, 0)).toBe(report.takings.netSales);
  expect(Object.keys(figuresIn(report, 'Sales by staff')).toSorted()).toEqual([
    'Cashier 1',
    'Cashier 2',
    'Manager',
    'Total',
  ]);
  expect(await call('attention.list')).toEqual([]);
  expect(await call('cart.get')).toEqual({
    sale: null,
    customerId: null,
    justPaid: null,
    justCollected: null,
    aside: [],
  });
  expect(await call('shifts.report')).toMatchObject({
    expected: 20_000,
    takings: { sales: { count: 0 } },
  });
});

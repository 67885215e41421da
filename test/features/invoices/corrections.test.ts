import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { TEST_CARDS } from '../../../src-main/simulator/index.ts';
import {
  TAXED,
  addCustomer,
  collect,
  invoiceFor,
  payInCash,
  putOnAccount,
  standingOf,
} from '../../support/invoices.ts';
import { exchange } from '../../support/ledger.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openTill } from '../../support/open-till.ts';
import { destinationsOf, giveBack, refundAmount } from '../../support/returns.ts';
import { closeShift, figuresIn, openShift } from '../../support/shifts.ts';
import { hire, outcome } from '../../support/staff.ts';
import { levelOf, shelve } from '../../support/stock.ts';
import { dashboardOf, payByCard, watchRequests } from '../../support/stripe-side.ts';
import { pressInAttention, problemsAt } from '../../support/counter-view.ts';

/** Four of ten ropes at 25.00 and 10% tax, on account: 110.00. */
async function ropesOnAccount() {
  const till = await openTill({ shop: TAXED });
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  const rope = await shelve(till, 'Rope', { tracked: true, level: '10' }, { price: '25', taxIds });
  await openShift(till, '0');
  await till.call('cart.add', { variantId: rope, quantity: '4' });
  return {
    till,
    rope,
    id: await putOnAccount(till, await addCustomer(till)),
    tax: `tax:${taxIds[0]}`,
  };
}

test('a return comes off what is owed before any money goes back, even as store credit', async () => {
  const { till, id, rope, tax } = await ropesOnAccount();
  await payInCash(till, id, '70');

  const first = await giveBack(till, id, 0, { restock: true, to: 'store_credit' });
  expect(await destinationsOf(till, first)).toEqual(['Credit note 2750']);
  expect(await standingOf(till, id)).toBe('part_paid 1250');
  const second = await giveBack(till, id, 0);
  expect(await destinationsOf(till, second)).toEqual(['Credit note 1250', 'Cash 1500']);

  expect(await standingOf(till, id)).toBe('paid 0');
  expect(await till.call('orders.get', { id })).toMatchObject({ refunded: 1500 });
  expect(await levelOf(till, rope)).toBe('7');
  expect(balances(till.db)).toEqual({ cash: 5500, sales: -10000, refunds: 5000, [tax]: -500 });
  const z = await closeShift(till, '55');
  expect(figuresIn(z, 'Takings')).toEqual({
    Sales: 10000,
    Returns: -5000,
    Tax: 500,
    'Put on invoices': -11000,
    'Settled on invoices': 7000,
    'Returns credited to invoices': 4000,
    'Total takings': 5500,
  });
  expect(figuresIn(z, 'Tenders')).toEqual({
    Cash: 7000,
    'Cash, paid back': -1500,
    'Total tenders': 5500,
  });
  expect(figuresIn(await till.call('reports.range', { range: 'today' }), 'Takings')).toEqual(
    figuresIn(z, 'Takings'),
  );
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a void reverses the sale, its tax and its stock, once, and takes a manager', async () => {
  const { till, id, rope } = await ropesOnAccount();
  await refundAmount(till, id, '11');
  await collect(till, id);
  const { signIn, approve } = await hire(till);
  await signIn('cashier');
  const asked = { id, owed: 9900, restock: true };
  await expect(till.call('invoices.void', asked)).rejects.toThrow('voiding INV-A-00001 for $99.00');
  await approve('invoices.void', asked);
  await till.call('invoices.void', asked);
  await signIn('manager');
  expect(await outcome(till.call('invoices.void', asked))).toBe('already_paid');

  expect(await standingOf(till, id)).toBe('void 0');
  expect(await till.call('cart.get')).toMatchObject({ sale: null, justPaid: null });
  expect(await levelOf(till, rope)).toBe('10');
  expect(balances(till.db)).toEqual({ sales: -10000, refunds: 10000 });
  const z = await closeShift(till, '0');
  expect(z.takings).toMatchObject({
    netSales: 0,
    unfinished: 0,
    taxes: [],
    tenders: [],
  });
});

test('an invoice that has had money cannot be voided, nor exchanged against itself', async () => {
  const { till, id } = await ropesOnAccount();
  await payInCash(till, id, '100');
  expect(await outcome(till.call('invoices.void', { id, owed: 1000, restock: true }))).toBe(
    'partly_paid',
  );
  expect(await outcome(giveBack(till, id, 0, { exchange: await collect(till, id) }))).toBe(
    'same_order',
  );
  expect(await standingOf(till, id)).toBe('part_paid 1000');
});

test('a write-off leaves the sale and its tax, and is undone when the customer pays after all', async () => {
  const { till, id, tax } = await ropesOnAccount();
  await payInCash(till, id, '10');
  expect(await outcome(till.call('invoices.writeOff', { id, owed: 11000 }))).toBe('stale_bill');
  await till.call('invoices.writeOff', { id, owed: 10000 });
  expect(await standingOf(till, id)).toBe('written_off 0');
  expect(balances(till.db)).toEqual({ cash: 1000, write_offs: 10000, sales: -10000, [tax]: -1000 });

  await till.call('invoices.undoWriteOff', { id });
  expect(await outcome(till.call('invoices.undoWriteOff', { id }))).toBe('not_found');
  await payInCash(till, id);
  expect(balances(till.db)).toEqual({ cash: 11000, sales: -10000, [tax]: -1000 });
});

/** Two registers that both know an invoice of 100.00, and then lose touch. */
async function twoRegisters(a) {
  const id = await invoiceFor(a, await addCustomer(a), '100');
  const b = await openTill({ shop: null, clock: a.clock });
  const sync = () => exchange(a, b);
  sync();
  return { a, b, id, sync };
}

test('cash taken at two registers is in Attention until the excess is given back', async () => {
  const { a, b, id, sync } = await twoRegisters(await openTill());
  await payInCash(a, id, '30');
  await payInCash(b, id);
  sync();
  expect(await problemsAt(a)).toEqual(['INV-A-00001 is overpaid by $30.00']);
  expect(await standingOf(b, id)).toBe('overpaid -3000');

  await pressInAttention(a, 'Give $30.00 back in cash');
  sync();

  for (const till of [a, b]) {
    expect(await standingOf(till, id)).toBe('paid 0');
    expect(balances(till.db)).toEqual({ cash: 10000, sales: -10000 });
    expect(till.verify()).toMatchObject({ ok: true });
  }
  expect((await a.call('shifts.report')).expected).toBe(0);
  expect(await problemsAt(a)).toEqual([]);
});

test('an excess on a card is refunded to it, and a write-off gives way before any payment', async () => {
  const { a, b, id, sync } = await twoRegisters(await openCardTill());
  await payInCash(b, id, '30');
  await b.call('invoices.writeOff', { id, owed: 7000 });
  await a.clock.advance(1000);
  await a.call('payments.start', await collect(a, id));
  await a.clock.advance();
  await a.tap();
  sync();

  await pressInAttention(a, 'Undo $70.00 of the write-off');
  await pressInAttention(a, 'Refund $30.00 to Visa 4242');
  await a.clock.advance(1000);

  expect(a.simulator.records().refunds).toMatchObject([{ amount: 3000, status: 'succeeded' }]);
  expect(await standingOf(a, id)).toBe('paid 0');
  expect(balances(a.db)).toEqual({ cash: 3000, stripe_balance: 7000, sales: -10000 });
  expect(await problemsAt(a)).toEqual([]);
});

const figuresOf = (rows) => rows.map(({ cells: [text, , ...figures] }) => [text, ...figures]);

test('a credit note after a part paid by card shows whole, with what went back to the card', async () => {
  const till = await openCardTill();
  const id = await invoiceFor(till, await addCustomer(till), '100');
  await collect(till, id);
  await payByCard(till, { amount: '70' });
  await till.call('cart.setAside');
  await refundAmount(till, id, '45');
  await till.clock.advance();

  const { totals } = await till.call('invoices.sheet', { kind: 'invoice', id });
  expect(totals.slice(1).map(({ label, value }) => `${label.split(',')[0]} ${value}`)).toEqual([
    'Total (USD) $100.00',
    'Payment: Visa 4242 −$70.00',
    'Credit note A-000002 −$45.00',
    'Paid back: Visa 4242 $15.00',
    'Balance due $0.00',
  ]);
  expect(balances(till.db)).toEqual({ stripe_balance: 5500, sales: -10000, refunds: 4500 });
});

async function invoiceWithHold() {
  const till = await openCardTill();
  const customerId = await addCustomer(till);
  const id = await invoiceFor(till, customerId, '100');
  watchRequests(till, { kind: 'status', status: 503, when: 'before' }, /capture$/);
  await collect(till, id);
  await payByCard(till, { number: TEST_CARDS.mastercard });
  return { till, id, customerId };
}

test('a card that is never captured reopens its invoice in Attention, and stays on the statement', async () => {
  const { till, id, customerId } = await invoiceWithHold();
  expect(await standingOf(till, id)).toBe('paid 0');
  till.clock.skip(3 * DAY_MS);
  await till.restart();

  expect(await problemsAt(till)).toEqual([
    '$100.00 paid on INV-A-00001 by Mastercard 4444 never arrived',
  ]);
  const { today } = await till.call('invoices.account', { customerId });
  const statement = { kind: 'statement', id: customerId, since: today };
  expect(figuresOf((await till.call('invoices.sheet', statement)).rows)).toEqual([
    ['Brought forward', '', '$0.00'],
    ['Reversed: Mastercard 4444', '$100.00', '$100.00'],
  ]);
  await payInCash(till, id);
  expect(await problemsAt(till)).toEqual([]);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a part captured in the dashboard is in Attention until seen, and a card taken back never is', async () => {
  const { till, id } = await invoiceWithHold();
  watchRequests(till);
  const [intent] = till.simulator.records().intents;
  await dashboardOf(till).paymentIntents.capture(intent.id, { amount_to_capture: 6000 });
  await till.clock.advance(MINUTE_MS);
  expect(await problemsAt(till)).toEqual([
    '$40.00 paid on INV-A-00001 by Mastercard 4444 never arrived',
  ]);
  await pressInAttention(till, 'Leave it on the invoice');

  watchRequests(till, { kind: 'status', status: 503, when: 'before' }, /capture$/);
  await collect(till, id);
  await payByCard(till, { amount: '10' });
  const { paymentId } = (await till.call('cart.get')).sale.tenders.at(-1);
  await till.call('payments.takeBack', { paymentId });
  await till.clock.advance(MINUTE_MS);
  expect([await standingOf(till, id), await problemsAt(till)]).toEqual(['part_paid 4000', []]);
  expect((await till.call('invoices.get', { id })).movements).toMatchObject([{ amount: -6000 }]);
});

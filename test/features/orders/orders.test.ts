import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { TEST_CARDS } from '../../../src-main/simulator/index.ts';
import { exportedLines } from '../../support/exports.ts';
import { ordersAt } from '../../support/counter-view.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { refundAmount } from '../../support/returns.ts';
import { dashboardOf, sellByCard } from '../../support/stripe-side.ts';

async function sellItem(till, name, price) {
  await till.call('catalog.saveItem', { name, variants: [{ price, barcodes: [price] }] });
  await till.call('cart.scan', { code: price });
  await till.call('cart.payCash', await till.bill());
}

async function refundInDashboard(till, intentId, amount) {
  await dashboardOf(till).refunds.create({ payment_intent: intentId, amount });
  await till.call('feed.check');
  await till.clock.advance();
}

test('an order is found by its number, total, card or items, accents and order aside', async () => {
  const till = await openCardTill();
  await sellItem(till, 'Café crème', '4.50');
  await sellByCard(till, '18.40', { number: TEST_CARDS.mastercard });
  await sellItem(till, 'Day pass', '22.00');
  const totals = async (search) =>
    (await till.call('orders.list', { search })).rows.map(({ total }) => total);

  expect(await totals('')).toEqual([2200, 1840, 450]);
  expect(await totals('creme caf')).toEqual([450]);
  expect(await totals('A-000003')).toEqual([2200]);
  expect(await totals('18.40')).toEqual([1840]);
  expect(await totals('4444')).toEqual([1840]);
  expect(await totals('cash')).toEqual([2200, 450]);
  expect(await totals('"pass" OR * NEAR(')).toEqual([]);
  await expect(totals('x'.repeat(201))).rejects.toThrow('The search');
});

test('orders come fifty at a time, newest first', async () => {
  const till = await openCardTill();
  for (let sale = 1; sale <= 52; sale++)
    await till.call('cart.payCash', await till.ringUp(`${sale}`));

  const first = await till.call('orders.list');
  expect([first.rows.length, first.rows[0].total, first.nextOffset]).toEqual([50, 5200, 50]);
  expect(await till.call('orders.list', { offset: 50 })).toMatchObject({
    rows: [{ total: 200 }, { total: 100 }],
    nextOffset: null,
  });
});

test('the timeline tells a sale’s story in plain words, and the tender has its receipt fields', async () => {
  const till = await openCardTill();
  const { orderId, intentId } = await sellByCard(till, '20.00', { number: TEST_CARDS.expiredCard });
  await till.tap();
  await refundInDashboard(till, intentId, 500);

  const { timeline, tenders } = await till.call('orders.get', { id: orderId });
  expect(timeline.map(({ text }) => text)).toEqual([
    'Card payment of $20.00 started',
    'Card sent to the bank',
    'Declined. The card has expired.',
    'Card sent to the bank',
    '$20.00 approved on Visa 4242',
    '$20.00 paid: Visa 4242',
    'Sale completed for $20.00',
    '$20.00 captured',
    '$5.00 refunded to the card outside Holdfast',
  ]);
  expect(tenders[0].card).toMatchObject({
    applicationName: expect.stringMatching(/visa/i),
    applicationId: expect.stringMatching(/^A0/),
  });
});

test('a sale that is still on the counter is not an order', async () => {
  const till = await openCardTill();
  const { orderId } = await till.startCard('20.00');
  await expect(till.call('orders.get', { id: orderId })).rejects.toThrow('no such order');
  expect(await ordersAt(till)).toEqual([]);
});

test('erased notes are gone from every file, and the order still verifies', async () => {
  const till = await openCardTill();
  await till.call('cart.addCustom', { amount: '9.00', note: 'ring 555-0142' });
  await till.call('cart.edit', { note: 'or 555-0199' });
  const bill = await till.bill();
  await till.call('cart.payOther', { ...bill, amount: '1', reference: 'cheque 555-0107' });
  await till.call('cart.setAside');
  await till.call('cart.resume', { orderId: bill.orderId });
  expect((await till.call('cart.get')).sale.tenders[0].label).toBe('Other (cheque 555-0107)');
  await till.call('cart.payOther', { ...(await till.bill()), reference: '555-0108' });
  await refundAmount(till, bill.orderId, '2');
  const order = () => till.call('orders.get', { id: bill.orderId });
  const filesWithNotes = () =>
    readdirSync(till.folder, { withFileTypes: true, recursive: true }).filter(
      (file) => file.isFile() && readFileSync(join(file.parentPath, file.name)).includes('555-01'),
    );
  expect((await order()).notes.order).toBe('or 555-0199');
  expect((await order()).tenders[1].label).toBe('Other (555-0108)');
  expect(filesWithNotes()).not.toEqual([]);

  await till.call('orders.eraseNotes', { id: bill.orderId });

  expect((await order()).notes).toEqual({ order: '', lines: {} });
  expect((await order()).total).toBe(900);
  expect(filesWithNotes()).toEqual([]);
  expect(till.verify().ok).toBe(true);
});

test('the export has a row a sale, and an item named as a formula stays text', async () => {
  const till = await openCardTill();
  await till.call('readers.offerTips', { percents: [10, 15, 20] });
  await sellItem(till, '=SUM(A1,"x")', '4.50');
  const { intentId } = await sellByCard(till, '20.00', { tip: 300 });
  await refundInDashboard(till, intentId, 500);

  expect(await exportedLines(till, 'sales')).toEqual([
    'Number,Status,Total,Currency,Time,Tax,Tips,Refunded,Paid by,Items,Date,Register',
    `A-000001,Paid,4.50,USD,2026-12-21T15:00:00.000Z,0.00,0.00,0.00,Cash,"'=SUM(A1,""x"") × 1",2026-12-21,A`,
    'A-000002,Partly refunded,20.00,USD,2026-12-21T15:00:00.000Z,0.00,3.00,5.00,Visa 4242,Custom amount × 1,2026-12-21,A',
  ]);
});

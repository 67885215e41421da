import { expect, test } from 'vitest';
import { HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { TEST_CARDS } from '../../../src-main/simulator/index.ts';
import { captureIntent, retrieveIntent } from '../../../src-main/stripe/index.ts';
import { addCustomer, collect, putOnAccount } from '../../support/invoices.ts';
import { APPROVED } from '../../support/links.ts';
import { INTEGRATIONS, openCardTill } from '../../support/open-card-till.ts';
import { checkedBalance, readyPayee, ringUpFor } from '../../support/payees.ts';
import { giveBack, refundAmount } from '../../support/returns.ts';
import { openSavingTill } from '../../support/saved-cards.ts';
import { closeShift, figuresIn, openShift, reportOn } from '../../support/shifts.ts';
import { dashboardOf, payByCard, sellByCard } from '../../support/stripe-side.ts';

const TAXED = { taxes: [{ name: 'Tax', rate: '6.25', kind: 'added', isDefault: true }] };
const square = (earned) => ({ earned, throughStripe: earned, owed: 0 });
const feesAt = ({ simulator }) => simulator.records().applicationFees.map(({ amount }) => amount);

async function open({ fee, ...options } = {}) {
  const till = await openCardTill(options);
  return { till, payee: await readyPayee(till, fee) };
}

async function refund(till, orderId, amount) {
  await refundAmount(till, orderId, amount);
  await till.clock.advance();
}

test('of 80.00 with tax and a tip, the shop keeps its fee and the tax, and the books say so', async () => {
  const { till, payee } = await open({ shop: TAXED, fee: { percent: '12.5', fixed: '0.30' } });
  await till.call('readers.offerTips', { percents: [10, 15, 20] });
  await openShift(till, '0');
  await ringUpFor(till, payee, '80');
  await payByCard(till, { tip: 700 });
  await sellByCard(till, '5');

  const { transfers, intents } = till.simulator.records();
  expect(transfers).toMatchObject([{ amount: 9200, destination: payee.accountId }]);
  expect([feesAt(till), intents[1].transfer_data]).toEqual([[1000 + 30 + 500], null]);
  expect(await checkedBalance(till)).toEqual(square(6970 + 700));
  expect(balances(till.db)).toMatchObject({ payee_shares: 6970, payee_tips: 700 });

  const day = await reportOn(till, '2020-01-01', '2029-12-31');
  for (const report of [day, await closeShift(till, '0')]) {
    expect(figuresIn(report, 'Shared with payees')).toEqual({
      'Net sales': 8500,
      'Payees’ share': -6970,
      Tips: 700,
      'Payees’ tips': -700,
      'The shop’s own': 1530,
    });
    expect(figuresIn(report, 'Takings')['Total takings']).toBe(9700);
    expect(figuresIn(report, 'Tenders')['Total tenders']).toBe(9700);
  }
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a resend asks for the same fee, though the payee’s terms changed in between', async () => {
  const { till, payee } = await open();
  const bill = await ringUpFor(till, payee, '50');
  till.simulator.inject({ kind: 'late', method: 'POST', path: '/payment_intents$' });
  await till.call('payments.start', bill);
  await till.clock.advance();
  await till.call('payees.save', { id: payee.id, name: 'Trainer', percent: '50' });
  await till.restart();
  await till.clock.advance(5000);
  till.simulator.deliverLate();
  await till.tap();

  const sent = till.simulator.requests.filter(
    ({ method, path }) => method === 'POST' && path === '/v1/payment_intents',
  );
  expect(sent.map(({ params }) => params.application_fee_amount)).toEqual(['1000', '1000']);
  expect(await checkedBalance(till)).toEqual(square(4000));
});

test('a saved card is routed and reversed as a card at the reader is', async () => {
  const till = await openSavingTill({ card: {} });
  const payee = await readyPayee(till);
  await till.call('cart.setCustomer', { customerId: till.customerId });
  const bill = await ringUpFor(till, payee, '50');
  await till.call('savedCards.charge', { ...bill, cardId: till.cardId });
  await till.clock.advance();
  await refund(till, bill.orderId, '10');
  expect([feesAt(till), await checkedBalance(till)]).toEqual([[1000], square(3200)]);
});

test('in a split sale each card carries its part of the fee, and the cash part is owed', async () => {
  const { till, payee } = await open({ fee: { percent: '10', fixed: '0.01' } });
  const { orderId } = await ringUpFor(till, payee, '100');
  await payByCard(till, { amount: '33.33' });
  await expect(till.call('cart.setPayee', { orderId, payeeId: null })).rejects.toThrow('begun');
  await till.call('cart.payCash', { ...(await till.bill()), tendered: '33.33' });
  await payByCard(till);

  expect(feesAt(till)).toEqual([334, 334]);
  expect(await checkedBalance(till)).toEqual({ earned: 8999, throughStripe: 5999, owed: 3000 });
  const report = await reportOn(till, '2020-01-01', '2029-12-31');
  expect(figuresIn(report, 'Owed at the end')['To payees']).toBe(3000);
});

test('a share that Stripe is about to send is not shown as owed', async () => {
  const { till, payee } = await open();
  await ringUpFor(till, payee, '50');
  till.simulator.inject({ kind: 'drop_request', path: '/capture$', times: 1 });
  await till.call('payments.start', await till.bill());
  await till.clock.advance();
  till.simulator.presentCard();
  await till.clock.advance();
  expect(await checkedBalance(till)).toMatchObject({ onItsWay: 4000, owed: 0 });

  await till.clock.advance(MINUTE_MS);
  expect(await checkedBalance(till)).toEqual(square(4000));
});

test('twelve odd refunds agree with Stripe to the cent at each step, and end at nothing', async () => {
  const { till, payee } = await open({ shop: TAXED, fee: { percent: '17.5', fixed: '0.30' } });
  const { orderId } = await ringUpFor(till, payee, '99.99');
  await payByCard(till);
  till.simulator.inject({ kind: 'drop_reply', method: 'POST', path: '/refunds$' });
  for (let count = 1; count <= 12; count++) {
    await refundAmount(till, orderId, count < 12 ? '7.77' : '20.77');
    await till.clock.advance(2000);
    const { earned, owed } = await checkedBalance(till);
    const goodsLeft = 9999 - balances(till.db).refunds;
    expect(earned).toBe(goodsLeft - Math.round((1780 * goodsLeft) / 9999));
    // Stripe rounds each part of the fee, and each return its tax. Either can leave a cent owed.
    expect(Math.abs(owed)).toBeLessThanOrEqual(2 * count);
  }

  expect(await checkedBalance(till)).toEqual(square(0));
  expect(till.simulator.records()).toMatchObject({
    transfers: [{ reversed: true, reversals: { has_more: true } }],
    applicationFees: [{ amount: 1750 + 30 + 625, refunded: true }],
  });
});

test('with no fee, a refund reverses the transfer alone', async () => {
  const { till, payee } = await open({ fee: { percent: '0' } });
  const { orderId } = await ringUpFor(till, payee, '30');
  await payByCard(till);
  await refund(till, orderId, '10');
  expect([feesAt(till), await checkedBalance(till)]).toEqual([[], square(2000)]);
});

test('the refund that replaces a failed one takes nothing more from the payee', async () => {
  const { till, payee } = await open();
  const { orderId } = await ringUpFor(till, payee, '50');
  await payByCard(till);
  await refund(till, orderId, '10');
  till.simulator.failRefund(till.simulator.records().refunds[0].id);
  await till.clock.advance(MINUTE_MS);

  const [{ key }] = await till.call('attention.list');
  await till.call('attention.resolve', { key, action: 'Refund $10.00' });
  await till.clock.advance();

  expect(till.simulator.records().refunds[1]).toMatchObject({ transfer_reversal: null });
  expect(await checkedBalance(till)).toEqual(square(3200));
});

test('what goes back without a reversal is owed by the payee, until Stripe’s dashboard reverses it', async () => {
  const { till, payee } = await open();
  const { orderId } = await ringUpFor(till, payee, '50');
  await payByCard(till);
  const [{ id, source_transaction: charge }] = till.simulator.records().transfers;
  await refundAmount(till, orderId, '5', { to: 'store_credit' });
  await dashboardOf(till).refunds.create({ charge, amount: 1000 });
  await till.clock.advance(MINUTE_MS);
  expect(await checkedBalance(till)).toEqual({ earned: 2800, throughStripe: 4000, owed: -1200 });

  await dashboardOf(till).transfers.createReversal(id, { amount: 700 });
  await till.clock.advance(MINUTE_MS);
  expect((await checkedBalance(till)).owed).toBe(-500);

  await dashboardOf(till).transfers.createReversal(id, { amount: 500 });
  await till.call('reconciliation.run');
  await till.clock.advance();
  expect(await checkedBalance(till)).toEqual(square(2800));
});

test('an invoice earns its share as it is paid, and a dispute takes it back until it is won', async () => {
  const { till, payee } = await open();
  const customerId = await till.call('customers.add', { name: 'Example' });
  await till.call('cart.setCustomer', { customerId });
  const bill = await ringUpFor(till, payee, '100');
  await till.call('invoices.issue', { ...bill, days: '14' });
  expect(await checkedBalance(till)).toEqual(square(0));

  await till.call('cart.collect', { orderId: bill.orderId });
  await payByCard(till, { amount: '25' });
  expect(await checkedBalance(till)).toEqual(square(2000));

  const dispute = till.simulator.openDispute(till.simulator.records().charges[0].id);
  await till.clock.advance(MINUTE_MS);
  expect(await checkedBalance(till)).toEqual({ earned: 0, throughStripe: 2000, owed: -2000 });
  till.simulator.closeDispute(dispute, 'won');
  await till.clock.advance(MINUTE_MS);
  expect(await checkedBalance(till)).toEqual(square(2000));
});

test('after a lost dispute the invoice is charged back, and the payee’s debt is in Attention until it is paid', async () => {
  const { till, payee } = await open();
  await till.call('cart.setCustomer', {
    customerId: await till.call('customers.add', { name: 'Example' }),
  });
  const bill = await ringUpFor(till, payee, '100');
  await till.call('invoices.issue', { ...bill, days: '14' });
  await till.call('cart.collect', { orderId: bill.orderId });
  await payByCard(till);
  till.simulator.closeDispute(
    till.simulator.openDispute(till.simulator.records().charges[0].id),
    'lost',
  );
  await till.clock.advance(MINUTE_MS);
  const debts = async () =>
    (await till.call('attention.list'))
      .map(({ title }) => title)
      .filter((title) => title.includes('owes'));

  expect((await till.call('invoices.get', { id: bill.orderId })).statusText).toBe('Charged back');
  expect(await debts()).toEqual(['Trainer owes $80.00 after a lost dispute']);
  await till.call('payees.settle', { id: payee.id, owed: -8000, amount: '80' });
  expect(await debts()).toEqual([]);
});

test('capturing part of a hold takes that part of the fee', async () => {
  const { till, payee } = await open();
  await ringUpFor(till, payee, '100');
  await payByCard(till, { amount: '60' });
  const { stripe } = till.station.context;
  const [{ id, metadata }] = till.simulator.records().intents;

  await captureIntent(stripe, await retrieveIntent(stripe, id), metadata.holdfast_payment, 2503);

  expect(feesAt(till)).toEqual([501]);
});

test('a transfer that Stripe skips is owed and in Attention, and its sale can still be refunded', async () => {
  const { till, payee } = await open();
  const { orderId } = await ringUpFor(till, payee, '50');
  await till.call('payments.start', await till.bill());
  await till.clock.advance();
  till.simulator.setAccountStage(payee.accountId, 'rejected');
  await till.tap();
  await refund(till, orderId, '10');

  expect(await till.call('attention.list')).toMatchObject([
    { title: 'Stripe did not pass a payment of $50.00 on to Trainer' },
  ]);
  expect(till.simulator.records().refunds).toHaveLength(1);
  expect(await checkedBalance(till)).toEqual({ earned: 3200, throughStripe: 0, owed: 3200 });
});

test.each(INTEGRATIONS)(
  'an Interac transfer that comes an hour late is booked, and %s reverses it at the reader',
  async (integration) => {
    const { till, payee } = await open({ country: 'CA', integration });
    const { orderId } = await ringUpFor(till, payee, '50');
    await payByCard(till, { number: TEST_CARDS.interac });
    expect(await checkedBalance(till)).toMatchObject({ onItsWay: 4000, owed: 0 });
    till.clock.skip(HOUR_MS);
    await till.clock.advance(MINUTE_MS);
    expect(await checkedBalance(till)).toEqual(square(4000));

    await giveBack(till, orderId, 0);
    const { cardRefunds } = await till.call('returns.onOrder', { orderId });
    const refunding = till.call('payments.refundOnReader', { paymentId: cardRefunds[0].paymentId });
    await till.clock.advance();
    await till.tap();
    await refunding;
    await till.clock.advance();

    expect(await checkedBalance(till)).toEqual(square(0));
  },
);

test.each([
  ['the gift card leaves the payee’s share whole', 1, 8000, 4000],
  ['the lesson takes all of the payee’s share', 0, 0, -4000],
])('of a lesson sold with a gift card, returning %s', async (_name, position, earned, owed) => {
  const { till, payee } = await open();
  const { orderId } = await ringUpFor(till, payee, '100');
  await till.call('giftCards.sell', { amount: '100' });
  await payByCard(till);
  await giveBack(till, orderId, position);
  await till.clock.advance();
  expect(await checkedBalance(till)).toEqual({ earned, throughStripe: 4000, owed });
});

test('an invoice’s card payment and its link carry the fee on what a credit note left', async () => {
  const { till, payee } = await open({ shop: TAXED });
  await ringUpFor(till, payee, '80');
  await till.call('cart.addCustom', { amount: '100' });
  const orderId = await putOnAccount(till, await addCustomer(till));
  await giveBack(till, orderId, 0);
  await collect(till, orderId);
  await payByCard(till, { amount: '40' });
  await till.call('cart.setAside');
  const paymentId = await till.call('links.send', { orderId });
  await till.clock.advance();
  const { url } = await till.call('links.get', { paymentId });
  till.simulator.browse(url);
  till.simulator.browse(url, APPROVED);
  await till.clock.advance(2 * HOUR_MS);
  expect([feesAt(till), await checkedBalance(till)]).toEqual([[800, 1200], square(8000)]);
});

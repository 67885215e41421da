import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { pressInAttention, problemsAt } from '../../support/counter-view.ts';
import { INTEGRATIONS, openCardTill } from '../../support/open-card-till.ts';
import { destinationsOf, giveBack, refundAmount } from '../../support/returns.ts';
import { dashboardOf, sellByCard, watchRequests } from '../../support/stripe-side.ts';

const INTERAC = { number: '4506445006931933' };
const CREATE = { method: 'POST', path: '/v1/refunds' };

const refundsAt = ({ simulator }) =>
  simulator.records().refunds.map(({ amount, status }) => `${amount} ${status}`);
const stateOf = async (till, orderId) =>
  (await till.call('returns.onOrder', { orderId })).cardRefunds[0].state;

async function soldByCard(options, card) {
  const till = await openCardTill(options);
  const sale = await sellByCard(till, '40', card);
  await till.clock.advance(2000);
  return { till, ...sale };
}

test('two part refunds made offline wait three days and a restart, then go once each', async () => {
  const { till, orderId } = await soldByCard();
  till.simulator.setOffline(true);
  await refundAmount(till, orderId, '10');
  await refundAmount(till, orderId, '10');
  await till.clock.advance(MINUTE_MS);
  expect(await stateOf(till, orderId)).toBe('queued');

  till.clock.skip(3 * DAY_MS);
  till.simulator.setOffline(false);
  await till.restart();
  await till.clock.advance(MINUTE_MS);

  expect(refundsAt(till)).toEqual(['1000 succeeded', '1000 succeeded']);
  expect(await stateOf(till, orderId)).toBe('sent');
  expect(balances(till.db)).toEqual({ stripe_balance: 2000, sales: -4000, refunds: 2000 });
});

test.for([
  { kind: 'drop_reply' },
  { kind: 'late' },
  { kind: 'status', status: 500, when: 'after' },
  { kind: 'hang', when: 'after' },
])(
  'a part refund that meets $kind is made once, though Stripe has forgotten its key',
  async (fault) => {
    const { till, orderId } = await soldByCard();
    let isCutOff = false;
    till.simulator.setFaultSource(({ method, path }) => {
      if (isCutOff) return { kind: 'drop_request' };
      isCutOff = method === CREATE.method && path === CREATE.path;
      return isCutOff ? fault : undefined;
    });
    await refundAmount(till, orderId, '10');
    await till.clock.advance(5000);
    till.simulator.deliverLate();
    expect(refundsAt(till)).toEqual(['1000 succeeded']);
    expect(await stateOf(till, orderId)).toBe('queued');

    till.clock.skip(3 * DAY_MS);
    watchRequests(till);
    await till.restart();
    await till.clock.advance(MINUTE_MS);

    expect(refundsAt(till)).toEqual(['1000 succeeded']);
    expect(balances(till.db)).toEqual({ stripe_balance: 3000, sales: -4000, refunds: 1000 });
    expect(await problemsAt(till)).toEqual([]);
  },
);

test('a request that arrives after its own retry does not refund again', async () => {
  const { till, orderId } = await soldByCard();
  till.simulator.inject({ ...CREATE, kind: 'late' });
  await refundAmount(till, orderId, '10');
  await till.clock.advance(MINUTE_MS);
  expect(await stateOf(till, orderId)).toBe('sent');

  till.simulator.deliverLate();

  expect(refundsAt(till)).toEqual(['1000 succeeded']);
});

test('a refund that the bank sends back reopens in Attention, and can be paid in cash', async () => {
  const { till, orderId } = await soldByCard();
  await refundAmount(till, orderId, '10');
  await till.clock.advance();
  till.simulator.failRefund(till.simulator.records().refunds[0].id);
  await till.clock.advance(5 * MINUTE_MS);
  expect(await stateOf(till, orderId)).toBe('failed');
  expect(await problemsAt(till)).toEqual(['$10.00 is owed back to Visa 4242']);

  await pressInAttention(till, 'Paid back in cash');

  expect(await stateOf(till, orderId)).toBe('settled_otherwise');
  expect(refundsAt(till)).toEqual(['1000 failed']);
  expect(balances(till.db)).toEqual({
    stripe_balance: 4000,
    cash: -1000,
    sales: -4000,
    refunds: 1000,
  });
});

test('after 10.00 was refunded in the dashboard, the goods come back for the other 30.00', async () => {
  const { till, orderId, intentId } = await soldByCard();
  await dashboardOf(till).refunds.create({ payment_intent: intentId, amount: 1000 });
  await till.clock.advance(5 * MINUTE_MS);
  await expect(refundAmount(till, orderId, '30.01')).rejects.toThrow('Only $30.00');

  const made = await giveBack(till, orderId, 0);
  await till.clock.advance();

  expect(made).toMatchObject({ total: 3000, lines: [{ quantity: '1' }] });
  expect(refundsAt(till)).toEqual(['1000 succeeded', '3000 succeeded']);
  expect(balances(till.db)).toEqual({ sales: -4000, refunds: 4000 });
});

test.for([
  { dashboard: 1500, owed: [], kept: 2500 },
  { dashboard: 3000, owed: ['$10.00 is owed back to Visa 4242'], kept: 1000 },
  { dashboard: 4000, owed: [], kept: undefined },
])(
  'a queued 15.00 and $dashboard cents in the dashboard never owe more than is left',
  async (told) => {
    const { till, orderId, intentId } = await soldByCard();
    watchRequests(till, { kind: 'drop_request' });
    await refundAmount(till, orderId, '15');
    await till.clock.advance();
    watchRequests(till);
    await dashboardOf(till).refunds.create({ payment_intent: intentId, amount: told.dashboard });
    await till.clock.advance(5 * MINUTE_MS);

    expect(refundsAt(till)).toEqual([`${told.dashboard} succeeded`]);
    expect((await problemsAt(till)).filter((title) => title.includes('owed'))).toEqual(told.owed);
    expect(balances(till.db).stripe_balance).toBe(told.kept);
    expect(balances(till.db).refunds).toBeLessThanOrEqual(4000);
    expect(till.verify().ok).toBe(true);
  },
);

test('a payment that is not captured yet can come back as store credit, but not to the card', async () => {
  const till = await openCardTill();
  watchRequests(till, { kind: 'drop_request' }, /capture/);
  const { orderId } = await sellByCard(till, '40');

  await expect(giveBack(till, orderId, 0)).rejects.toThrow('not captured yet');
  expect((await giveBack(till, orderId, 0, { to: 'store_credit' })).slips).toMatchObject([
    { balance: 4000 },
  ]);
});

test('a split sale pays the card back before any cash', async () => {
  const till = await openCardTill();
  const { orderId } = await till.ringUp('40');
  await till.call('cart.payCash', { ...(await till.bill()), tendered: '15' });
  await till.call('payments.start', await till.bill());
  await till.clock.advance();
  await till.tap();

  expect(await destinationsOf(till, await refundAmount(till, orderId, '20'))).toEqual([
    'Visa 4242 2000',
  ]);
  expect(await destinationsOf(till, await giveBack(till, orderId, 0))).toEqual([
    'Visa 4242 500',
    'Cash 1500',
  ]);
  await till.clock.advance();
  expect(balances(till.db)).toEqual({ sales: -4000, refunds: 4000 });
});

test.for(INTEGRATIONS)(
  'an Interac refund waits for its card at the reader (%s)',
  async (integration) => {
    const { till, orderId } = await soldByCard({ country: 'CA', integration }, INTERAC);
    const { payouts } = await refundAmount(till, orderId, '10');
    const { paymentId } = payouts[0];
    await till.clock.advance(MINUTE_MS);
    expect(await stateOf(till, orderId)).toBe('needs_reader');
    expect(refundsAt(till)).toEqual([]);

    const refunding = till.call('payments.refundOnReader', { paymentId });
    await till.clock.advance();
    await till.tap(INTERAC);
    await refunding;
    await till.call('payments.refundOnReader', { paymentId });

    expect(refundsAt(till)).toEqual(['1000 succeeded']);
    expect(await stateOf(till, orderId)).toBe('sent');
    expect(await problemsAt(till)).toEqual([]);
  },
);

test('a return that a dashboard refund had covered is owed again when that refund fails', async () => {
  const { till, orderId, intentId } = await soldByCard();
  watchRequests(till, { kind: 'drop_request' });
  await refundAmount(till, orderId, '15');
  await till.clock.advance();
  watchRequests(till);
  const refund = await dashboardOf(till).refunds.create({ payment_intent: intentId });
  await till.clock.advance(5 * MINUTE_MS);

  till.simulator.failRefund(refund.id);
  await till.clock.advance(15 * MINUTE_MS);

  expect(await problemsAt(till)).toContain('$15.00 is owed back to Visa 4242');
  expect(balances(till.db)).toEqual({
    sales: -4000,
    stripe_balance: 4000,
    refunds: 1500,
    unapplied: -1500,
  });
  expect(till.verify().ok).toBe(true);
});

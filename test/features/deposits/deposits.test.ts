import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { TEST_CARDS } from '../../../src-main/simulator/index.ts';
import { problemsAt } from '../../support/counter-view.ts';
import { INTEGRATIONS, openCardTill } from '../../support/open-card-till.ts';
import { dashboardOf, intentsAt, watchRequests } from '../../support/stripe-side.ts';

async function hold(till, more = {}) {
  const id = await till.call('deposits.start', { amount: '100', note: 'Crash pad', ...more });
  await till.clock.advance();
  await till.tap({ number: TEST_CARDS.mastercard });
  return id;
}

const stateOf = async (till, id) => (await till.call('deposits.get', { id })).state;

test.each(INTEGRATIONS)(
  '100.00 is held on %s with no sale; taking 34.00 sells 32.00 plus tax and frees the rest',
  async (integration) => {
    const taxes = [{ name: 'Tax', rate: '6.25', kind: 'added', isDefault: true }];
    const till = await openCardTill({ integration, shop: { taxes } });
    await till.call('readers.offerTips', { percents: [10, 15, 20] });
    const { orderId } = await till.ringUp('7.00');
    const id = await hold(till);
    await till.clock.wakeAfter(2 * HOUR_MS, MINUTE_MS);
    expect(intentsAt(till)).toEqual([['requires_capture', 0]]);
    expect(balances(till.db)).toEqual({ card_pending: 10_000, unapplied: -10_000 });
    expect(await till.call('cart.get')).toMatchObject({ sale: null, aside: [{ orderId }] });
    expect(await problemsAt(till)).toEqual([]);

    const [tax] = await till.call('shop.taxes');
    await till.call('deposits.capture', { id, amount: '34', taxIds: [tax.id] });
    await till.clock.advance();
    expect(intentsAt(till)).toEqual([['succeeded', 3400]]);
    expect(balances(till.db)).toEqual({
      stripe_balance: 3400,
      sales: -3200,
      [`tax:${tax.id}`]: -200,
    });
    expect(await till.call('deposits.get', { id })).toMatchObject({
      state: 'captured',
      taken: 3400,
      order: { number: 'A-000001' },
    });
    expect(till.verify().ok).toBe(true);
  },
);

test('a release made offline happens once Stripe is back, and nothing can follow it', async () => {
  const till = await openCardTill();
  const id = await hold(till);
  watchRequests(till, { kind: 'drop_request' });
  await till.call('deposits.release', { id });
  await till.restart();
  expect(await stateOf(till, id)).toBe('releasing');
  await expect(till.call('deposits.capture', { id, amount: '5' })).rejects.toThrow(
    'being released',
  );
  watchRequests(till);
  await till.clock.advance(MINUTE_MS);
  expect(intentsAt(till)).toEqual([['canceled', 0]]);
  expect(balances(till.db)).toEqual({});
  expect((await till.call('deposits.list')).rows).toEqual([]);
  expect((await till.call('deposits.list', { onlyHeld: false })).rows[0].state).toBe('released');
});

test('a lost capture reply and a second press take 40.00 once', async () => {
  const till = await openCardTill();
  const id = await hold(till);
  for (const [amount, why] of [
    ['100.01', 'Only $100.00 is held'],
    ['0.10', 'start at $0.50'],
    ['0', 'more than zero'],
  ])
    await expect(till.call('deposits.capture', { id, amount })).rejects.toThrow(why);
  till.simulator.inject({ kind: 'drop_reply', method: 'POST', path: '/capture$', times: 1 });
  await till.call('deposits.capture', { id, amount: '40' });
  await expect(till.call('deposits.capture', { id, amount: '40' })).rejects.toThrow('already');
  await till.clock.advance(MINUTE_MS);
  expect(intentsAt(till)).toEqual([['succeeded', 4000]]);
  expect(balances(till.db)).toEqual({ stripe_balance: 4000, sales: -4000 });
});

test('a hold is warned of in its last day, and then booked as expired', async () => {
  const till = await openCardTill();
  const id = await hold(till);
  await till.clock.wakeAfter(25 * HOUR_MS, MINUTE_MS);
  const named = 'The deposit of $100.00 on Mastercard 4444 (Crash pad)';
  expect(await problemsAt(till)).toEqual([`${named} expires soon`]);
  await till.clock.wakeAfter(DAY_MS, MINUTE_MS);
  expect(await problemsAt(till)).toEqual([`${named} has expired`]);
  expect(await stateOf(till, id)).toBe('expired');
  expect(balances(till.db)).toEqual({});
  await expect(till.call('deposits.capture', { id, amount: '5' })).rejects.toThrow('has expired');
});

test('a capture that cannot reach Stripe before the hold expires leaves its order short', async () => {
  const till = await openCardTill();
  const id = await hold(till);
  watchRequests(till, { kind: 'drop_request' });
  await till.call('deposits.capture', { id, amount: '30' });
  await till.clock.wakeAfter(3 * DAY_MS, MINUTE_MS);
  watchRequests(till);
  await till.clock.advance(6 * MINUTE_MS);
  expect(await problemsAt(till)).toEqual(['Order A-000001 is short of $30.00']);
});

test('one captured in the dashboard is put to a person', async () => {
  const till = await openCardTill();
  await hold(till);
  const [{ id }] = till.simulator.records().intents;
  await dashboardOf(till).paymentIntents.capture(id, { amount_to_capture: 2000 });
  await till.clock.wakeAfter(10 * MINUTE_MS, MINUTE_MS);
  const [{ title, actions }] = await till.call('attention.list');
  expect(title).toContain('$20.00 taken from Mastercard 4444');
  expect(actions.map(({ label }) => label)).toContain('Record it as a sale');
});

test('a cancelled deposit leaves no cart that could be paid, and Interac cannot be held', async () => {
  const till = await openCardTill({ country: 'CA' });
  const paymentId = await till.call('deposits.start', { amount: '50', note: 'Rope' });
  await till.clock.advance();
  await till.tap({ number: TEST_CARDS.interac });
  expect(intentsAt(till)).toEqual([['requires_payment_method', 0]]);
  await expect(till.call('cart.payCash', await till.bill())).rejects.toThrow('under way');
  await till.call('payments.cancel', { paymentId, setAside: true });
  await till.clock.advance();
  expect(await till.call('cart.get')).toMatchObject({ sale: null, aside: [] });
  expect(await till.call('deposits.get', { id: paymentId })).toBeNull();
});

test('erasing the customer erases what the deposit was for, and leaves the hold', async () => {
  const till = await openCardTill();
  const customerId = await till.call('customers.add', { name: 'Sample Customer' });
  const id = await hold(till, { customerId });
  await till.call('customers.erase', { id: customerId });
  expect(await till.call('deposits.get', { id })).toMatchObject({ note: '', state: 'held' });
});

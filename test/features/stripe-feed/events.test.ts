import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { SELECT_EVENTS, balances, identity } from '../../../src-main/ledger/index.ts';
import { createSimulator } from '../../../src-main/simulator/index.ts';
import { TestClock } from '../../support/clock.ts';
import { ordersAt, pressInAttention, problemsAt } from '../../support/counter-view.ts';
import { tempFolder } from '../../support/folders.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import {
  dashboardOf,
  hearFromStripe,
  sellByCard,
  watchRequests,
} from '../../support/stripe-side.ts';
import { Till } from '../../support/till.ts';

const POLL = 'GET /v1/events';

async function openWithSale(options) {
  const till = await openCardTill(options);
  const sale = await sellByCard(till, '40.00');
  // Past the launch's reconciliation, so that only the feed can bring news.
  await till.clock.advance(2 * MINUTE_MS);
  const refund = (amount) =>
    dashboardOf(till).refunds.create({ payment_intent: sale.intentId, amount });
  return { till, refund, ...sale };
}

/** A till whose lists of events pass through `feed.edit` on their way from Stripe. */
async function openWithEditedFeed() {
  const clock = new TestClock();
  const simulator = createSimulator({ seed: 1, now: clock.trueNow });
  const feed = { edit: (events) => events };
  async function fetch(url, init) {
    const response = await simulator.fetch(url, init);
    if (new URL(url).pathname !== '/v1/events') return response;
    const list = await response.json();
    return Response.json({ ...list, data: feed.edit(list.data) }, { headers: response.headers });
  }
  return { feed, ...(await openWithSale({ clock, simulator, ports: { fetch } })) };
}

test('an idle station makes six requests an hour, and a busy one polls twice a minute', async () => {
  const { till } = await openWithSale();
  await till.clock.advance(10 * MINUTE_MS);
  const idle = watchRequests(till);
  await till.clock.advance(HOUR_MS);
  expect(idle).toEqual(Array(6).fill(POLL));

  const busy = watchRequests(till);
  for (let sale = 0; sale < 30; sale++) {
    await till.call('cart.payCash', await till.ringUp('1.00'));
    await till.clock.advance(10_000);
  }
  expect(busy.filter((request) => request.includes('/v1/'))).toEqual(Array(11).fill(POLL));
});

test('a restart reads on from its cursor, and finds the refund made while it was off', async () => {
  const { till, refund } = await openWithSale();
  till.clock.skip(5 * HOUR_MS);
  await hearFromStripe(till);
  const readUpTo = till.clock.now();
  till.station.close();
  await refund(1500);
  till.clock.skip(5 * HOUR_MS);
  await till.restart();

  const { params } = till.simulator.requests.findLast(({ path }) => path === '/v1/events');
  expect(Number(params.created.gte)).toBe(Math.floor((readUpTo - 10 * MINUTE_MS) / 1000));
  expect(balances(till.db)).toEqual({
    sales: -4000,
    refunds: 1500,
    stripe_balance: 2387,
    stripe_fees: 113,
  });
});

test('a station clock that runs a year ahead misses no event', async () => {
  const { till, refund } = await openWithSale();
  till.clock.jump(365 * DAY_MS);
  await hearFromStripe(till);
  await refund(1500);
  await hearFromStripe(till);
  expect(balances(till.db).refunds).toBe(1500);
});

test('dashboard refunds of 15.00 and 25.00 reach the order, the journal and Attention', async () => {
  const { till, refund } = await openWithSale();
  await refund(1500);
  await hearFromStripe(till);
  expect(await ordersAt(till)).toEqual([[4000, 'Partly refunded']]);
  expect(await problemsAt(till)).toEqual([
    '$15.00 on order A-000001 was refunded outside Holdfast',
  ]);
  await pressInAttention(till, 'Mark as seen');
  expect(await problemsAt(till)).toEqual([]);

  await refund(2500);
  await hearFromStripe(till);
  expect(await ordersAt(till)).toEqual([[4000, 'Refunded']]);
  expect(balances(till.db)).toEqual({ sales: -4000, refunds: 4000 });
});

test('a refund that fails later puts the money back and says the customer is still owed', async () => {
  const { till, refund } = await openWithSale();
  const { id } = await refund(1500);
  await hearFromStripe(till);
  await pressInAttention(till, 'Mark as seen');
  till.simulator.failRefund(id);
  await hearFromStripe(till);

  expect(balances(till.db)).toEqual({ sales: -4000, stripe_balance: 4000 });
  expect(await problemsAt(till)).toEqual(['The refund of $15.00 on order A-000001 failed']);
  expect(await ordersAt(till)).toEqual([[4000, 'Paid']]);
});

test.each([
  ['won', { stripe_balance: 4000 }, 'Paid', []],
  [
    'lost',
    { disputes: 4000 },
    'Charged back',
    ['The dispute over $40.00 on order A-000001 was lost'],
  ],
])('a dispute takes 40.00 when it opens, and is then %s', async (end, money, status, problems) => {
  const { till, chargeId } = await openWithSale();
  const id = till.simulator.openDispute(chargeId);
  await hearFromStripe(till);
  expect(balances(till.db)).toEqual({ sales: -4000, disputes: 4000 });
  expect(await problemsAt(till)).toEqual(['$40.00 on order A-000001 is disputed']);

  till.simulator.closeDispute(id, end);
  await hearFromStripe(till);
  expect(balances(till.db)).toEqual({ sales: -4000, ...money });
  expect(await ordersAt(till)).toEqual([[4000, status]]);
  expect(await problemsAt(till)).toEqual(problems);
  expect(till.verify().ok).toBe(true);
});

test('events that come twice and backwards are booked once, and a replay adds nothing', async () => {
  const { till, feed, refund, chargeId } = await openWithEditedFeed();
  feed.edit = (events) => [...events.toReversed(), ...events];
  till.simulator.failRefund((await refund(500)).id);
  await refund(1500);
  till.simulator.closeDispute(till.simulator.openDispute(chargeId), 'won');
  await hearFromStripe(till);
  expect(balances(till.db)).toEqual({ sales: -4000, refunds: 1500, stripe_balance: 2500 });

  const events = till.db.all(SELECT_EVENTS);
  await till.restart();
  expect(till.db.all(SELECT_EVENTS)).toEqual(events);
});

test('an event listed eight minutes late is read, and one later still is reconciled', async () => {
  const { till, feed, refund } = await openWithEditedFeed();
  async function refundUnlistedFor(amount, lateMs) {
    feed.edit = () => [];
    await refund(amount);
    till.clock.skip(lateMs);
    await hearFromStripe(till);
    feed.edit = (events) => events;
    await hearFromStripe(till);
    return balances(till.db).refunds;
  }

  expect(await refundUnlistedFor(1500, 8 * MINUTE_MS)).toBe(1500);
  expect(await refundUnlistedFor(500, HOUR_MS)).toBe(1500);
  till.clock.skip(DAY_MS);
  await till.clock.advance(HOUR_MS);
  expect(balances(till.db).refunds).toBe(2000);
});

test('after 45 days off, when Stripe has dropped the events, a refund is found by listing', async () => {
  const { till, refund } = await openWithSale();
  till.station.close();
  await refund(1500);
  till.clock.skip(45 * DAY_MS);
  await till.restart();

  expect(till.simulator.records().events).toEqual([]);
  expect(balances(till.db).refunds).toBe(1500);
});

test('two stations that each hear of one refund book it once between them', async () => {
  const { till, refund } = await openWithSale();
  const other = new Till({ folder: tempFolder(), clock: till.clock, simulator: till.simulator });
  onTestFinished(() => other.close());
  await other.start();
  identity.write(other.db, { ...identity.read(other.db), register: 'B' });
  await other.restart();
  const sync = (from, to) =>
    to.station.context.ledger.receive(from.db.all(`${SELECT_EVENTS} ORDER BY station, seq`));
  sync(till, other);
  await other.call('account.setKey', { key: 'sk_test_other_station' });

  await refund(1500);
  await hearFromStripe(till);
  await hearFromStripe(other);
  expect(balances(other.db).refunds).toBe(1500);
  sync(till, other);
  sync(other, till);

  for (const station of [till, other]) {
    expect(balances(station.db)).toEqual({ sales: -4000, refunds: 1500, stripe_balance: 2500 });
    expect(await ordersAt(station)).toEqual([[4000, 'Partly refunded']]);
    expect(station.verify().ok).toBe(true);
  }
});

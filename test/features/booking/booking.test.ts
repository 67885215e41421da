import { expect, onTestFinished, test, vi } from 'vitest';
import { DAY_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { TEST_CARDS, createSimulator } from '../../../src-main/simulator/index.ts';
import { BOOKING_SECRET, bookingServer } from '../../support/booking-server.ts';
import { TestClock } from '../../support/clock.ts';
import { ordersAt, problemsAt } from '../../support/counter-view.ts';
import { APPROVED, sendLink } from '../../support/links.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { ringUpFor, saveOnReader } from '../../support/saved-cards.ts';
import { hearFromStripe, intentsAt, setOffline, watchRequests } from '../../support/stripe-side.ts';

const NO = [200, { accept: false, reason: 'That class is full.' }];
const DOWN = [503, {}];

async function openBookingTill(answer, { country = 'US', secret = BOOKING_SECRET } = {}) {
  const system = await bookingServer();
  onTestFinished(() => system.close());
  if (answer) system.answer = () => answer;
  const clock = new TestClock();
  const simulator = createSimulator({ seed: 1, country, now: clock.trueNow });
  const route = (url, init) => (url === system.url ? fetch : simulator.fetch)(url, init);
  const till = await openCardTill({ country, clock, simulator, ports: { fetch: route } });
  await till.call('booking.save', { url: system.url, secret });
  /** The socket takes real time, which the test clock knows nothing of, so back-offs are skipped. */
  const until = (check) =>
    vi.waitFor(
      async () => {
        await till.call('booking.askNow');
        await clock.advance();
        await check();
      },
      { timeout: 60_000, interval: 5 },
    );
  const heard = () => system.heard.map(({ type }) => type);
  const unanswered = () => until(async () => expect((await till.payment()).problem).toBeTruthy());
  return { till, system, until, heard, unanswered };
}

async function approve(till, card) {
  const started = await till.startCard('25.00');
  await till.tap(card);
  return started;
}

test('nothing is captured until the booking system says yes, and then 25.00 is', async () => {
  const { till, system, until } = await openBookingTill();
  const yes = Promise.withResolvers();
  system.answer = () => yes.promise;
  const { orderId, paymentId } = await approve(till);
  await until(() => expect(system.heard).toHaveLength(1));
  expect(system.heard[0]).toMatchObject({
    type: 'order.confirm',
    id: paymentId,
    mode: 'test',
    order: { id: orderId, currency: 'USD', total: 2500, lines: [{ quantity: '1', total: 2500 }] },
    payment: { amount: 2500, captured: false },
  });
  expect(await till.payment()).toMatchObject({ step: 'confirming' });
  expect(intentsAt(till)).toEqual([['requires_capture', 0]]);
  await expect(till.call('cart.payCash', { orderId, due: 2500 })).rejects.toThrow('under way');

  yes.resolve([200, { accept: true }]);
  await until(() => expect(intentsAt(till)).toEqual([['succeeded', 2500]]));
  expect(await till.call('orders.get', { id: orderId })).toMatchObject({ total: 2500 });
});

test('a no releases the hold with no refund, keeps the cart, and gives the reason', async () => {
  const { till, until, heard } = await openBookingTill(NO);
  const { orderId } = await approve(till);
  await until(() => expect(balances(till.db)).toEqual({}));
  expect(intentsAt(till)).toEqual([['canceled', 0]]);
  expect(till.simulator.records().refunds).toEqual([]);
  expect(await till.bill()).toEqual({ orderId, due: 2500 });
  expect(await till.call('booking.turnedDown', { orderId })).toMatchObject({
    reason: 'That class is full.',
    wasCharged: false,
  });
  expect(heard()).toEqual(['order.confirm']);
});

test.each([
  ['an error', DOWN, 'answered with status 503'],
  ['a redirect', [307, {}, { location: '/elsewhere' }], 'answered with status 307'],
  ['a page that is no answer', [200, { accept: 'yes' }], 'neither a yes nor a no'],
  ['a flood', [200, { accept: true, reason: 'x'.repeat(20_000) }], 'more than 16 kB'],
])('on %s the cashier is told, and a restart asks the same again', async (_, reply, why) => {
  const { till, system, until, unanswered } = await openBookingTill(reply);
  await approve(till);
  await unanswered();
  expect((await till.payment()).problem).toContain(why);
  expect(intentsAt(till)).toEqual([['requires_capture', 0]]);

  system.answer = () => [200, { accept: true }];
  await till.restart();
  await until(() => expect(intentsAt(till)).toEqual([['succeeded', 2500]]));
  expect(system.heard.length).toBeGreaterThan(1);
  expect(new Set(system.heard.map((message) => JSON.stringify(message))).size).toBe(1);
});

test('a question that hangs is given up after 10 seconds; cancelling releases and tells', async () => {
  const { till, system, until, heard, unanswered } = await openBookingTill([]);
  const { paymentId } = await approve(till);
  await until(() => expect(heard()).toHaveLength(1));
  await till.clock.advance(9500);
  await unanswered();
  expect((await till.payment()).problem).toContain('within 10 seconds');
  await expect(till.call('booking.remove')).rejects.toThrow('is waiting');

  await till.call('payments.cancel', { paymentId });
  await until(() => expect(intentsAt(till)).toEqual([['canceled', 0]]));
  system.answer = () => [204];
  system.drop();
  await until(async () => expect((await till.call('status.get')).waiting).toBe(0));
  expect(system.heard.at(-1)).toMatchObject({ type: 'order.cancel', id: paymentId });
});

test('a sale parked while it waits is completed and captured by a later yes', async () => {
  const { till, system, until, unanswered } = await openBookingTill(DOWN);
  const { orderId, paymentId } = await approve(till);
  await unanswered();
  await till.call('booking.park', { paymentId });
  expect((await till.call('cart.get')).sale).toBeNull();
  expect(await problemsAt(till)).toContain(
    'A sale with $25.00 approved is waiting for the booking system',
  );

  system.answer = () => [200, { accept: true }];
  await until(() => expect(intentsAt(till)).toEqual([['succeeded', 2500]]));
  expect(await till.call('attention.list')).toMatchObject([
    { title: 'The booking system accepted order A-000001, which was parked', orderId },
  ]);
});

test('a parked sale brought back while it waits can be neither changed nor paid again', async () => {
  const { till, system, until, unanswered } = await openBookingTill(DOWN);
  const { orderId, paymentId } = await approve(till);
  await unanswered();
  for (const _ of ['once', 'again']) {
    await till.call('booking.park', { paymentId });
    await till.call('cart.resume', { orderId });
    await till.clock.advance();
  }
  await expect(till.ringUp('5.00')).rejects.toThrow('under way');
  await expect(till.call('cart.payCash', { orderId, due: 2500 })).rejects.toThrow('under way');
  expect(await till.payment()).toMatchObject({ id: paymentId, step: 'confirming' });

  system.answer = () => [200, { accept: true }];
  await until(() => expect(intentsAt(till)).toEqual([['succeeded', 2500]]));
  expect(await problemsAt(till)).toEqual([]);
});

test('a sent link that is paid completes its sale on a yes, and is offered for refund on a no', async () => {
  const { till, system, until } = await openBookingTill();
  async function pay(amount) {
    till.simulator.browse((await sendLink(till, amount)).url, APPROVED);
    await hearFromStripe(till);
  }
  await pay('20.00');
  await until(async () => expect(await ordersAt(till)).toEqual([[2000, 'Paid']]));
  expect(await problemsAt(till)).toEqual([
    'The booking system accepted order A-000001, which was parked',
  ]);

  system.answer = () => NO;
  await pay('30.00');
  await until(async () =>
    expect(await problemsAt(till)).toContain('$30.00 taken from Visa 4242 pays for nothing'),
  );
  const items = await till.call('attention.list');
  expect(items.find(({ title }) => title.includes('turned down')).detail).toContain(
    'has to be refunded',
  );
});

test('a saved card is asked about, and so is never accepted offline', async () => {
  const { till, until, heard } = await openBookingTill(NO);
  const customerId = await till.call('customers.add', { name: 'Zoë Example' });
  const cardId = await saveOnReader(till, {}, customerId);
  await till.call('savedCards.editRules', { laterLimit: '100', wording: '' });
  const bill = await ringUpFor(till, '25.00', customerId);
  await till.call('savedCards.charge', { ...bill, cardId });
  await until(() => expect(intentsAt(till)).toEqual([['canceled', 0]]));
  expect(heard()).toEqual(['order.confirm']);

  await setOffline(till, true);
  await expect(till.call('savedCards.acceptForLater', { ...bill, cardId })).rejects.toThrow(
    'booking system',
  );
});

test('when the hold expires before it can be captured, the booking system is told', async () => {
  const { till, until, heard } = await openBookingTill();
  watchRequests(till, { kind: 'drop_request' }, /capture$/);
  const { orderId } = await approve(till);
  await until(async () => expect((await till.call('cart.get')).justPaid).toBe(orderId));
  till.clock.skip(5 * DAY_MS);
  await till.clock.advance();
  await until(() => expect(heard().slice(0, 2)).toEqual(['order.confirm', 'order.cancel']));
  expect(await problemsAt(till)).toContain('Order A-000001 is short of $25.00');
});

test('a card that captures at once is asked about too, and a no offers its refund', async () => {
  const { till, system, until } = await openBookingTill(NO, { country: 'CA' });
  const { orderId } = await approve(till, { number: TEST_CARDS.interac });
  await until(async () => expect(await till.payment()).toBeNull());
  expect(system.heard[0].payment).toEqual({ amount: 2500, captured: true });
  expect(await till.call('booking.turnedDown', { orderId })).toMatchObject({ wasCharged: true });
  expect((await till.call('attention.list'))[0].actions[0].label).toBe('Refund on the reader');
});

test('cash, and sales outside the chosen categories, are not asked about', async () => {
  const { till, system, heard } = await openBookingTill(NO);
  await till.call('cart.payCash', await till.ringUp('5.00'));
  await till.call('booking.save', { url: system.url, categoryIds: ['classes'] });
  await approve(till);
  expect(intentsAt(till)).toEqual([['succeeded', 2500]]);
  expect(heard()).toEqual([]);
});

test('a cancellation that was never delivered goes to Attention when the system is removed', async () => {
  const { till, until, unanswered } = await openBookingTill(DOWN);
  const { paymentId } = await approve(till);
  await unanswered();
  await till.call('payments.cancel', { paymentId });
  await till.call('booking.remove');
  await until(async () =>
    expect(await problemsAt(till)).toEqual([
      'The booking system was never told that a payment of $25.00 fell through',
    ]),
  );
});

test('bad settings are refused in words, and a wrong secret fails the test message', async () => {
  const { till, system } = await openBookingTill(null, { secret: 'x'.repeat(24) });
  await expect(till.call('booking.test')).rejects.toThrow('answered with status 401');
  for (const url of ['http://bookings.example/', 'https://me:pw@bookings.example/', 'nonsense'])
    await expect(till.call('booking.save', { url })).rejects.toThrow('must start with https://');
  await expect(till.call('booking.save', { url: system.url, secret: 'short' })).rejects.toThrow(
    '24 characters',
  );
  await till.call('booking.save', { url: system.url, secret: BOOKING_SECRET });
  await till.call('booking.test');
  expect(JSON.stringify(await till.call('booking.system'))).not.toContain(BOOKING_SECRET);
});

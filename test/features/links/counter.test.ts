import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { ordersAt, problemsAt } from '../../support/counter-view.ts';
import {
  APPROVED,
  DEBIT,
  DECLINED,
  FAILING_DEBIT,
  openLinkTill,
  startLink,
  stateOf,
} from '../../support/links.ts';
import { hearFromStripe, intentsAt, watchRequests } from '../../support/stripe-side.ts';

const sessionsAt = (till) => till.simulator.records().sessions.map(({ status }) => status);

test('a card paid on the page after a decline completes the sale within two seconds, and is captured once', async () => {
  const till = await openLinkTill();
  const { url, orderId, paymentId } = await startLink(till, '31.00');
  expect((await till.call('display.get')).scene.card).toEqual({
    prompt: 'scan',
    amount: 3100,
    url,
  });

  till.simulator.browse(url, DECLINED);
  await till.call('reconciliation.run');
  await till.clock.advance(2000);
  expect(await stateOf(till, { paymentId })).toBe('waiting');
  till.simulator.browse(url, APPROVED);
  expect(intentsAt(till)).toEqual([['requires_capture', 0]]);
  await till.clock.advance(2000);

  expect((await till.call('cart.get')).justPaid).toBe(orderId);
  expect(intentsAt(till)).toEqual([['succeeded', 3100]]);
  expect(till.simulator.records().intents[0].metadata.holdfast_payment).toBe(paymentId);
  expect(balances(till.db)).toEqual({ stripe_balance: 3100, sales: -3100 });
  expect(await problemsAt(till)).toEqual([]);
});

test('cancelling expires the session, so its page takes nothing', async () => {
  const till = await openLinkTill();
  const { url, paymentId } = await startLink(till, '20.00');
  till.simulator.browse(url, DECLINED);
  const seen = watchRequests(till);
  await till.call('payments.cancel', { paymentId });
  await till.clock.advance();

  expect(till.simulator.browse(url, APPROVED).heading).toBe('This page has expired');
  expect(seen.filter((request) => request.startsWith('POST'))).toEqual([
    expect.stringMatching(/sessions.*expire$/),
  ]);
  expect((await till.call('status.get')).waiting).toBe(0);
  expect(await problemsAt(till)).toEqual([]);
});

test('a card paid just before the cancel is released, and the customer pays nothing', async () => {
  const till = await openLinkTill();
  const { url, paymentId } = await startLink(till, '20.00');
  till.simulator.browse(url, APPROVED);
  await till.call('payments.cancel', { paymentId });
  await till.clock.advance();

  expect(intentsAt(till)).toEqual([['canceled', 0]]);
  expect(balances(till.db)).toEqual({});
  expect((await till.bill()).due).toBe(2000);
});

test('a debit begun just before the cancel waits quietly, and is offered for refund when it arrives', async () => {
  const till = await openLinkTill(['us_bank_account']);
  const { url, paymentId, orderId, due } = await startLink(till, '20.00');
  till.simulator.browse(url, DEBIT);
  await till.call('payments.cancel', { paymentId });
  await till.call('cart.payCash', { orderId, due });
  await till.clock.advance(MINUTE_MS);
  expect((await till.call('status.get')).waiting).toBe(0);

  till.clock.skip(5 * DAY_MS);
  await hearFromStripe(till);
  expect(await problemsAt(till)).toEqual(['$20.00 taken from ACH debit pays for nothing']);
});

test('a method that cannot be held is taken at once, and never captured again', async () => {
  const dutch = await openLinkTill(['ideal'], { country: 'NL' });
  const { url } = await startLink(dutch, '20.00');
  const seen = watchRequests(dutch);
  dutch.simulator.browse(url, 'ideal:000123456789');
  await dutch.clock.advance(2000);

  expect(await ordersAt(dutch)).toEqual([[2000, 'Paid']]);
  expect(seen.filter((request) => request.startsWith('POST'))).toEqual([]);
});

test.each([
  ['is tried again', false, ['open']],
  ['is cancelled', true, ['expired']],
])('a lost create reply that %s leaves one session', async (_name, cancels, sessions) => {
  const till = await openLinkTill();
  watchRequests(till, { kind: 'drop_reply' });
  const link = await startLink(till, '20.00');
  expect(link).toMatchObject({ state: 'preparing', url: null });
  if (cancels) await till.call('payments.cancel', { paymentId: link.paymentId });
  watchRequests(till);
  await till.restart();

  expect(sessionsAt(till)).toEqual(sessions);
  expect(await stateOf(till, link)).toBe(cancels ? 'stopped' : 'waiting');
});

test('a slow method parks the sale, which completes by itself while another is rung up', async () => {
  const till = await openLinkTill(['us_bank_account']);
  const link = await startLink(till, '45.00');
  till.simulator.browse(link.url, DEBIT);
  await till.clock.advance(2000);
  expect(await till.call('cart.get')).toMatchObject({ sale: null, aside: [{ total: 4500 }] });
  expect(await stateOf(till, link)).toBe('processing');
  expect(balances(till.db)).toEqual({});

  const next = await till.ringUp('3.00');
  till.clock.skip(5 * DAY_MS);
  await hearFromStripe(till);
  expect(await ordersAt(till)).toEqual([[4500, 'Paid']]);
  expect(await till.call('cart.get')).toMatchObject({ sale: next, aside: [] });
  expect(await problemsAt(till)).toEqual(['$45.00 was paid by link for order A-000001']);
  await till.call('attention.resolve', { key: `link:${link.paymentId}`, action: 'Mark as seen' });
  expect(await problemsAt(till)).toEqual([]);
  expect(till.verify().ok).toBe(true);
});

test.each([5, 40])(
  'a debit that failed is in Attention after %i days off, until the sale is paid',
  async (days) => {
    const till = await openLinkTill(['us_bank_account']);
    const link = await startLink(till, '45.00');
    till.simulator.browse(link.url, FAILING_DEBIT);
    await till.clock.advance(2000);
    till.close();
    till.clock.skip(days * DAY_MS);
    await till.restart();

    expect(await stateOf(till, link)).toBe('failed');
    expect(await problemsAt(till)).toEqual([
      'A link payment of $45.00 for an unfinished sale failed',
    ]);
    await till.call('cart.resume', { orderId: link.orderId });
    await till.call('cart.payCash', await till.bill());
    expect(await problemsAt(till)).toEqual([]);
  },
);

test('a card paid while the station was off is captured at the next start, unless its hold has run out', async () => {
  const till = await openLinkTill();
  for (const days of [3, 9]) {
    const { url } = await startLink(till, '20.00');
    till.close();
    till.simulator.browse(url, APPROVED);
    till.clock.skip(days * DAY_MS);
    await till.restart();
  }
  expect(intentsAt(till)).toEqual([
    ['succeeded', 2000],
    ['canceled', 0],
  ]);
  expect(await ordersAt(till)).toEqual([[2000, 'Paid']]);
  expect(await problemsAt(till)).toEqual([
    'A link payment of $20.00 for an unfinished sale was never collected',
  ]);
});

test('a code that nobody scans is looked at ever less often, and frees the cart after a day', async () => {
  const till = await openLinkTill();
  const link = await startLink(till, '20.00');
  const seen = watchRequests(till);
  await till.clock.advance(15 * MINUTE_MS);
  // Ten minutes two seconds apart, five minutes thirty apart, and the first reconciliation.
  expect(seen.filter((request) => request.startsWith('GET /v1/checkout'))).toHaveLength(
    300 + 10 + 1,
  );

  till.clock.skip(DAY_MS);
  await till.clock.advance();
  expect(await till.call('links.get', { paymentId: link.paymentId })).toMatchObject({
    state: 'failed',
    note: 'Nobody paid it within a day.',
  });
  expect((await till.call('cart.get')).sale.isHeld).toBe(false);
});

test('a method that does not suit the currency is refused by name, and one that Stripe drops is told', async () => {
  const till = await openLinkTill(['affirm', 'us_bank_account']);
  const settings = { methods: ['sepa_debit'], thanksUrl: '', onInvoices: true };
  await expect(till.call('links.saveSettings', settings)).rejects.toThrow(
    'SEPA debit works only in EUR, and this shop sells in USD.',
  );
  await expect(
    till.call('links.saveSettings', { ...settings, methods: [], thanksUrl: 'example.com' }),
  ).rejects.toThrow('starts with https://');

  const { note, url } = await startLink(till, '50.00', '10.00');
  expect(note).toMatch(/^Stripe left Affirm off this page/);
  // Part of a bill is offered no method that would keep the rest waiting.
  expect(till.simulator.browse(url).choices.map(({ id }) => id)).toEqual([APPROVED, DECLINED]);
});

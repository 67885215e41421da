import { expect, onTestFinished, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { ordersAt, problemsAt } from '../../support/counter-view.ts';
import {
  APPROVED,
  DEBIT,
  DECLINED,
  FAILING_DEBIT,
  openLinkTill,
  sendLink,
  stateOf,
} from '../../support/links.ts';
import { MAIL_PASSWORD, serverAt, startMailServer } from '../../support/mail-server.ts';
import { checkedBalance, readyPayee, ringUpFor } from '../../support/payees.ts';
import { eventually } from '../../support/printing-till.ts';
import { payCash } from '../../support/selling.ts';
import { dashboardOf, hearFromStripe, intentsAt } from '../../support/stripe-side.ts';

const linksAt = (till) => till.simulator.records().paymentLinks.map(({ active }) => active);

/** Issues an invoice. `link` answers what its PDF and email would carry now. */
async function invoice(till, amount) {
  const { orderId } = await till.ringUp(amount);
  const { ledger, invoices } = till.station.context;
  const issued = ledger.write((tx) => invoices.issue(tx, { orderId, customerId: 'customer' }));
  const link = async () => (await till.station.context.invoices.payLinkFor(issued))?.url;
  return { orderId, link };
}

test('an invoice’s link still works after 30 days, and is booked although the station was then off for 35', async () => {
  const till = await openLinkTill();
  const { link } = await invoice(till, '120.00');
  const url = await link();
  expect(await link()).toBe(url);
  till.simulator.browse(url, DECLINED);
  till.clock.skip(30 * DAY_MS);
  await till.restart();
  await till.clock.advance(MINUTE_MS);

  till.close();
  expect(till.simulator.browse(url, APPROVED).heading).toBe('Thank you');
  till.clock.skip(35 * DAY_MS);
  await till.restart();
  expect(balances(till.db)).toEqual({ stripe_balance: 12_000, sales: -12_000 });
  expect(intentsAt(till)).toEqual([
    ['canceled', 0],
    ['succeeded', 12_000],
  ]);
  expect(till.simulator.browse(url, APPROVED).heading).toBe('This link is no longer active');
  expect(await problemsAt(till)).toEqual([]);
});

test('a part payment stops the link and a page left open on it, and the next link asks for the rest', async () => {
  const till = await openLinkTill();
  const { orderId, link } = await invoice(till, '120.00');
  const leftOpen = till.simulator.browse(await link());
  await payCash(till, orderId, '50.00');
  expect(till.simulator.browse(leftOpen.url, APPROVED).heading).toBe('This page has expired');

  expect(till.simulator.browse(await link())).toMatchObject({
    heading: 'Invoice INV-A-00001 at Quay Street Store',
    price: { amount: 7000 },
  });
  await payCash(till, orderId);
  expect(linksAt(till)).toEqual([false, false]);
  expect(await link()).toBeUndefined();
  expect(intentsAt(till)).toEqual([]);
});

test('an invoice paid in cash offline and by its link too is offered the refund, which goes back once', async () => {
  const till = await openLinkTill();
  const { orderId, link } = await invoice(till, '120.00');
  const url = await link();
  till.simulator.setOffline(true);
  await payCash(till, orderId);
  till.simulator.browse(url, APPROVED);
  till.simulator.setOffline(false);
  await till.clock.advance(MINUTE_MS);

  const [{ key, title, actions }, ...others] = await till.call('attention.list');
  expect([title, actions[0].label, others]).toEqual([
    '$120.00 taken from Visa 4242 pays for nothing',
    'Refund $120.00',
    [],
  ]);
  await till.call('attention.resolve', { key, action: actions[0].label });
  await till.clock.advance();
  expect(till.simulator.records().refunds.map(({ amount }) => amount)).toEqual([12_000]);
  expect(balances(till.db)).toEqual({ cash: 12_000, sales: -12_000 });
});

test('a link paid in two windows at once pays its invoice once, and the second is offered for refund', async () => {
  const till = await openLinkTill();
  const url = await (await invoice(till, '120.00')).link();
  for (const page of [till.simulator.browse(url), till.simulator.browse(url)])
    till.simulator.browse(page.url, APPROVED);
  await hearFromStripe(till);

  expect(balances(till.db)).toEqual({ stripe_balance: 24_000, sales: -12_000, unapplied: -12_000 });
  expect(await problemsAt(till)).toEqual(['$120.00 taken from Visa 4242 pays for nothing']);
});

test('an invoice gets no second link while a debit is processing, and a new one when that fails', async () => {
  const till = await openLinkTill(['us_bank_account']);
  const { link } = await invoice(till, '120.00');
  const first = await link();
  till.simulator.browse(first, FAILING_DEBIT);
  await hearFromStripe(till);
  expect(await link()).toBeUndefined();

  till.clock.skip(5 * DAY_MS);
  await hearFromStripe(till);
  expect(await problemsAt(till)).toEqual([
    'A link payment of $120.00 for invoice INV-A-00001 failed',
  ]);
  till.simulator.browse(await link(), DEBIT);
  till.clock.skip(5 * DAY_MS);
  await hearFromStripe(till);
  expect(balances(till.db)).toEqual({ stripe_balance: 12_000, sales: -12_000 });
  expect(await problemsAt(till)).toEqual([]);
});

test('a lost create reply leaves one link, even after Stripe has forgotten the key', async () => {
  const till = await openLinkTill();
  const { link } = await invoice(till, '120.00');
  till.simulator.inject({ kind: 'drop_reply', method: 'POST', path: 'payment_links$' });
  await expect(link()).rejects.toMatchObject({ passing: true });
  till.close();
  till.clock.skip(2 * DAY_MS);
  await till.restart();

  expect(await link()).toBe(till.simulator.records().paymentLinks[0].url);
  expect(linksAt(till)).toEqual([true]);
});

test('an invoice too small for a card, or in a shop that wants no links, goes without one', async () => {
  const till = await openLinkTill();
  expect(await (await invoice(till, '0.20')).link()).toBeUndefined();
  await till.call('links.saveSettings', { methods: [], thanksUrl: '', onInvoices: false });
  expect(await (await invoice(till, '20.00')).link()).toBeUndefined();
  expect(linksAt(till)).toEqual([]);
});

test('a link sent from the counter ends the QR code, and completes its parked sale days later', async () => {
  const till = await openLinkTill(['affirm', 'us_bank_account']);
  const { url, note } = await sendLink(till, '20.00');
  expect(note).toMatch(/^Stripe left Affirm off/);
  expect(till.simulator.records().sessions.map(({ status }) => status)).toEqual(['expired']);
  expect(await till.call('cart.get')).toMatchObject({ sale: null, aside: [{ total: 2000 }] });

  till.clock.skip(3 * DAY_MS);
  till.simulator.browse(url, APPROVED);
  await hearFromStripe(till);
  expect(await ordersAt(till)).toEqual([[2000, 'Paid']]);
  expect(await problemsAt(till)).toEqual(['$20.00 was paid by link for order A-000001']);
});

test('a link stops when its sale is cleared or the cashier stops it, and one turned off at Stripe is told', async () => {
  const till = await openLinkTill();
  const links = [];
  for (const amount of ['10.00', '20.00', '30.00']) links.push(await sendLink(till, amount));
  await till.call('cart.resume', { orderId: links[0].orderId });
  await till.call('cart.clear');
  await till.call('links.stop', { paymentId: links[1].paymentId });
  await dashboardOf(till).paymentLinks.update(till.simulator.records().paymentLinks[2].id, {
    active: false,
  });
  await till.call('reconciliation.run');
  await till.clock.advance();

  expect(linksAt(till)).toEqual([false, false, false]);
  expect(await Promise.all(links.map((link) => stateOf(till, link)))).toEqual([
    'stopped',
    'stopped',
    'failed',
  ]);
  expect(await problemsAt(till)).toEqual([
    'A link payment of $30.00 for an unfinished sale was turned off',
  ]);
});

test('a link is emailed with its amount, and one that has stopped is not', async () => {
  const till = await openLinkTill();
  const mail = await startMailServer();
  onTestFinished(() => mail.switchOff());
  await till.call('email.saveServer', { server: serverAt(mail.port), password: MAIL_PASSWORD });
  const { paymentId: id, orderId, url } = await sendLink(till, '20.00');
  const send = async (state) => {
    await till.call('email.send', { kind: 'link', id, to: 'sam@customer.example' });
    await eventually(
      till,
      async () => (await till.call('email.onOrder', { orderId })).at(-1).state === state,
    );
  };
  await send('sent');
  await till.call('links.stop', { paymentId: id });
  await send('refused');

  expect(mail.received.map(({ subject }) => subject)).toEqual([
    'Payment link from Quay Street Store',
  ]);
  expect(mail.received[0].text).toContain('$20.00');
  expect(mail.received[0].html).toContain(`href="${url}"`);
});

test('a payee’s sale reaches them less the shop’s fee, by either kind of link', async () => {
  const till = await openLinkTill();
  const payee = await readyPayee(till);
  for (const isSent of [false, true]) {
    let paymentId = await till.call('links.start', await ringUpFor(till, payee, '50.00'));
    if (isSent) paymentId = await till.call('links.sendInstead', { paymentId });
    await till.clock.advance();
    till.simulator.browse((await till.call('links.get', { paymentId })).url, APPROVED);
    await hearFromStripe(till);
  }
  till.clock.skip(2 * HOUR_MS);
  await till.call('reconciliation.run');
  await till.clock.advance();
  expect(await checkedBalance(till)).toEqual({ earned: 8000, throughStripe: 8000, owed: 0 });
});

test('a link that the ledger has lost, as after a restore, is turned off once its invoice is paid', async () => {
  const till = await openLinkTill();
  const { orderId, link } = await invoice(till, '120.00');
  await link();
  const [{ metadata }] = till.simulator.records().paymentLinks;
  const price = { currency: 'usd', unit_amount: 12_000, product_data: { name: 'Invoice' } };
  for (const tag of [{ ...metadata, holdfast_payment: 'lost' }, { system: 'another' }])
    await dashboardOf(till).paymentLinks.create({
      line_items: [{ quantity: 1, price_data: price }],
      managed_payments: { enabled: false },
      metadata: tag,
    });
  await till.call('reconciliation.run');
  expect(linksAt(till)).toEqual([true, true, true]);

  await payCash(till, orderId);
  await till.call('reconciliation.run');
  expect(linksAt(till)).toEqual([false, false, true]);
});

test('a link that Stripe refuses to make says why, and leaves its sale parked', async () => {
  const till = await openLinkTill();
  till.simulator.inject({
    kind: 'status',
    status: 400,
    when: 'before',
    method: 'POST',
    path: 'payment_links$',
  });
  expect(await sendLink(till, '20.00')).toMatchObject({
    state: 'failed',
    note: 'Stripe said: The request was refused.',
  });
  expect((await till.call('cart.get')).aside).toHaveLength(1);
  expect((await till.call('status.get')).waiting).toBe(0);
});

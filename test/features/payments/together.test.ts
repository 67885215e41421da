import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { MINUTE_MS } from '../../../src-main/base/clock.ts';
import { unsettledPayments } from '../../../src-main/features/payments/index.ts';
import { balances, hasPersonalDetails } from '../../../src-main/ledger/index.ts';
import { backUpShop, restoreShop } from '../../../src-main/station/index.ts';
import { ordersAt, problemsAt } from '../../support/counter-view.ts';
import { tempFolder } from '../../support/folders.ts';
import { collect, invoiceFor, standingOf } from '../../support/invoices.ts';
import { APPROVED, DEBIT, sendLink } from '../../support/links.ts';
import { MAIL_PASSWORD, serverAt, startMailServer } from '../../support/mail-server.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openSavingTill } from '../../support/saved-cards.ts';
import { hire, whoIsAt } from '../../support/staff.ts';
import { hearFromStripe, intentsAt } from '../../support/stripe-side.ts';

// Where the ways of paying meet each other, an invoice or a restore.

/** Does `work` after a backup, and then goes back to that backup. */
async function lostInRestore(till, work) {
  const file = join(tempFolder(), 'backup.sqlite');
  await backUpShop(till.folder, file);
  await work();
  till.close();
  await restoreShop(till.folder, file, till.ports);
  await till.start();
  await till.clock.advance(MINUTE_MS);
}

async function linkFor(till, orderId) {
  const paymentId = await till.call('links.send', { orderId });
  await till.clock.advance();
  return till.call('links.get', { paymentId });
}

test('a link that pays off the sale on the counter ends the card payment that was under way', async () => {
  const till = await openCardTill();
  const { orderId, url } = await sendLink(till, '20.00');
  await till.call('cart.resume', { orderId });
  await till.call('payments.start', await till.bill());
  await till.clock.advance();
  till.simulator.browse(url, APPROVED);
  await hearFromStripe(till);

  expect(await ordersAt(till)).toEqual([[2000, 'Paid']]);
  expect(intentsAt(till)).toEqual([
    ['canceled', 0],
    ['succeeded', 2000],
  ]);
  expect(unsettledPayments(till.db)).toEqual([]);
});

test('sending a link from the counter leaves the one on the invoice working', async () => {
  const till = await openSavingTill();
  const orderId = await invoiceFor(till, till.customerId, '60.00');
  const { url } = await linkFor(till, orderId);
  const paymentId = await till.call('links.start', await collect(till, orderId));
  await till.clock.advance();
  await till.call('links.sendInstead', { paymentId });
  await till.clock.advance();

  expect(till.simulator.browse(url, APPROVED).heading).toBe('Thank you');
  await hearFromStripe(till);
  expect(await standingOf(till, orderId)).toBe('paid 0');
});

test('a link sent from an idle counter shows as paid within a minute', async () => {
  const till = await openSavingTill();
  const orderId = await invoiceFor(till, till.customerId, '60.00');
  await till.clock.advance(7 * MINUTE_MS);
  till.simulator.browse((await linkFor(till, orderId)).url, APPROVED);
  await till.clock.advance(MINUTE_MS);
  expect(await standingOf(till, orderId)).toBe('paid 0');
});

test('a saved card is not charged for an invoice whose debit is with the bank', async () => {
  const till = await openSavingTill({ card: {} });
  const settings = { methods: ['us_bank_account'], thanksUrl: '', onInvoices: true };
  await till.call('links.saveSettings', settings);
  const orderId = await invoiceFor(till, till.customerId, '60.00');
  till.simulator.browse((await linkFor(till, orderId)).url, DEBIT);
  await hearFromStripe(till);
  await expect(
    till.call('savedCards.chargeOrder', { orderId, due: 6000, cardId: till.cardId }),
  ).rejects.toThrow('their bank is processing it');
});

test('an invoice that was paid after a restored backup gets no second charge and no link', async () => {
  const till = await openSavingTill({ card: {} });
  const orderId = await invoiceFor(till, till.customerId, '60.00');
  const charge = () =>
    till.call('savedCards.chargeOrder', { orderId, due: 6000, cardId: till.cardId });
  await lostInRestore(till, () => charge().then(() => till.clock.advance()));

  await expect(charge()).rejects.toThrow('Stripe already has');
  await expect(linkFor(till, orderId)).rejects.toThrow('Stripe already has');
  expect(intentsAt(till)).toEqual([['succeeded', 6000]]);
});

test('a deposit taken after a restored backup comes back as a deposit, not as a sale to capture', async () => {
  const till = await openCardTill();
  await lostInRestore(till, async () => {
    await till.call('deposits.start', { amount: '100', note: 'Crash pad' });
    await till.clock.advance();
    await till.tap();
  });
  expect(await problemsAt(till)).toEqual([]);
  const { rows } = await till.call('deposits.list');
  expect(rows).toMatchObject([{ amount: 10_000, state: 'held', note: 'Found after a restore' }]);

  await till.call('deposits.capture', { id: rows[0].id, amount: '15' });
  await till.clock.advance();
  expect(balances(till.db)).toEqual({ stripe_balance: 1500, sales: -1500 });
  expect(till.verify().ok).toBe(true);
});

test('a deposit approved behind the lock screen is kept, and leaves an open exchange alone', async () => {
  const till = await openCardTill();
  const { signIn } = await hire(till);
  const sold = await till.ringUp('20.00');
  const [{ id: lineId }] = (await till.call('cart.get')).sale.lines;
  await till.call('cart.payCash', sold);
  const wanted = { lines: [{ lineId, quantity: '1' }] };
  const draft = { orderId: sold.orderId, wanted, returnsSeen: 0, reason: 'wrong_item' };
  await till.call('returns.startExchange', draft);
  const exchange = await till.ringUp('20.00');
  const id = await till.call('deposits.start', { amount: '100', note: 'Crash pad' });
  await till.clock.advance();
  await expect(
    till.call('returns.make', { ...draft, exchange: await till.bill() }),
  ).rejects.toThrow('under way');
  await till.call('staff.lock');
  await till.tap();
  expect(await whoIsAt(till)).toBe('locked');

  await signIn('owner');
  expect(await till.call('deposits.get', { id })).toMatchObject({ state: 'held' });
  await till.call('cart.resume', { orderId: exchange.orderId });
  await till.call('returns.make', { ...draft, exchange });
  expect(balances(till.db)).toMatchObject({ cash: 2000, card_pending: 10_000, unapplied: -10_000 });
});

test('clearing a parked sale erases the address that its link was emailed to', async () => {
  const till = await openCardTill();
  const mail = await startMailServer();
  onTestFinished(() => mail.switchOff());
  await till.call('email.saveServer', { server: serverAt(mail.port), password: MAIL_PASSWORD });
  const { paymentId: id, orderId } = await sendLink(till, '20.00');
  await till.call('email.send', { kind: 'link', id, to: 'sam@customer.example' });
  expect(hasPersonalDetails(till.db, orderId)).toBe(true);
  await till.call('cart.resume', { orderId });
  await till.call('cart.clear');
  expect(hasPersonalDetails(till.db, orderId)).toBe(false);
  expect(await till.call('email.onOrder', { orderId })).toEqual([]);
});

import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { ledgerPath } from '../../../src-main/ledger/index.ts';
import { TEST_CARDS } from '../../../src-main/simulator/index.ts';
import { MAIL_PASSWORD, serverAt, startMailServer } from '../../support/mail-server.ts';
import { INTEGRATIONS } from '../../support/open-card-till.ts';
import { eventually } from '../../support/printing-till.ts';
import {
  askReader,
  cardsOf,
  facesOf,
  keptAtStripe,
  openSavingTill,
  ringUpFor,
  saveOnReader,
} from '../../support/saved-cards.ts';
import {
  dashboardOf,
  goSilentAfterApproval,
  intentsAt,
  watchRequests,
} from '../../support/stripe-side.ts';

const { mastercard, declined, interac } = TEST_CARDS;
const expiring = (year) => ({ expiry: { month: 4, year } });

async function agree(till, bill) {
  const { wording } = await till.call('savedCards.onSale');
  await till.call('savedCards.saveWithPayment', { ...bill, wording });
}

async function payOnReader(till, bill, card) {
  await till.call('payments.start', bill);
  await till.clock.advance();
  await till.tap(card);
  return (await till.call('savedCards.onOrder', { orderId: bill.orderId })).saving;
}

describe.each(INTEGRATIONS)('through %s', (integration) => {
  test('a card is saved as it pays only with consent, whose words, time and manner are kept', async () => {
    const till = await openSavingTill({ integration });
    expect(await payOnReader(till, await ringUpFor(till, '5'))).toBeNull();
    expect(keptAtStripe(till)).toEqual([]);

    const bill = await ringUpFor(till, '20');
    const askedAt = till.clock.now();
    await agree(till, bill);
    await till.clock.advance(5000);
    await till.call('savedCards.editRules', { laterLimit: '10', wording: '' });
    expect(await payOnReader(till, bill)).toEqual({ outcome: 'saved', card: 'Visa 4242' });
    await till.call('savedCards.editRules', { laterLimit: '0', wording: 'New terms.' });

    const [card] = await cardsOf(till);
    expect(card.consent).toMatchObject({ via: 'payment', askedAt });
    expect(card.consent.wording).toMatch(/^I allow Quay Street Store to keep my card/);
    expect(keptAtStripe(till)).toEqual([card.id]);
    expect(intentsAt(till)).toEqual([
      ['succeeded', 500],
      ['succeeded', 2000],
    ]);
  });

  test('the reader saves a card without a payment, and a decline or a stop saves nothing', async () => {
    const till = await openSavingTill({ integration });
    const refused = await askReader(till);
    await till.tap({ number: declined });
    expect(await refused.outcome).toBe('card_not_saved');
    const stopped = await askReader(till);
    await till.call('savedCards.stopReader');
    expect(await stopped.outcome).toBeNull();
    const saved = await askReader(till);
    await till.tap({ number: mastercard, ...expiring(2029) });

    expect(await saved.outcome).toBe('Mastercard 4444');
    expect(await facesOf(till)).toEqual(['Mastercard 4444 04/29']);
    const { setupIntents, intents } = till.simulator.records();
    expect(setupIntents.map(({ status }) => status)).toEqual(['canceled', 'canceled', 'succeeded']);
    expect(intents).toEqual([]);
  });
});

test('a card that Stripe kept just before a crash is there after it', async () => {
  const till = await openSavingTill({ integration: 'server_driven' });
  await askReader(till);
  till.simulator.presentCard({});
  await till.restart();
  expect((await cardsOf(till)).map(({ id }) => id)).toEqual(keptAtStripe(till));
  expect(keptAtStripe(till)).toHaveLength(1);
});

test('a card whose hold came and went unseen is still listed, so that it can be removed', async () => {
  const till = await openSavingTill();
  const bill = await ringUpFor(till, '20');
  await agree(till, bill);
  goSilentAfterApproval(till);
  await payOnReader(till, bill);
  till.clock.skip(6 * DAY_MS);
  watchRequests(till);
  await till.restart();
  expect(intentsAt(till)).toEqual([['canceled', 0]]);
  expect(await facesOf(till)).toEqual(['Visa 4242 12/29']);
});

test('trouble with saving a card never holds up its payment’s capture', async () => {
  const till = await openSavingTill();
  const bill = await ringUpFor(till, '20');
  await agree(till, bill);
  watchRequests(till, { kind: 'status', status: 503, when: 'before' }, /payment_methods/);
  await payOnReader(till, { ...bill, amount: '15' });
  await till.call('cart.payCash', await till.bill());
  await till.clock.advance();
  expect(intentsAt(till)).toEqual([['succeeded', 1500]]);
  expect(await cardsOf(till)).toEqual([]);

  watchRequests(till);
  await till.clock.advance(5000);
  expect(await cardsOf(till)).toHaveLength(1);
});

test('a card that pays and cannot be saved says so, on the sale and on the customer', async () => {
  const till = await openSavingTill({ country: 'CA' });
  const bill = await ringUpFor(till, '20');
  await agree(till, bill);
  expect(await payOnReader(till, bill, { number: interac })).toEqual({
    outcome: 'not_saveable',
    card: null,
  });
  expect(intentsAt(till)).toEqual([['succeeded', 2000]]);
  expect(await till.call('savedCards.ofCustomer', { customerId: till.customerId })).toMatchObject({
    cards: [],
    notSavedAt: expect.any(Number),
  });
});

test('consent lapses with a change of customer or wording, and a sale can demand it', async () => {
  const till = await openSavingTill();
  const { savedCards } = till.station.context;
  const heard = [];
  savedCards.onSaving((_tx, { card, paymentId }) => heard.push([card.label, paymentId]));
  const bill = await ringUpFor(till, '20');
  await agree(till, bill);
  const other = await till.call('customers.add', { name: 'Somebody Else' });
  await till.call('cart.setCustomer', { customerId: other });
  const { isAgreed, wording } = await till.call('savedCards.onSale');
  expect(isAgreed).toBe(false);

  savedCards.demandWhen(() => ({ reason: 'A plan needs a card.', terms: 'It is 20.00 a month.' }));
  await expect(till.call('savedCards.saveWithPayment', { ...bill, wording })).rejects.toMatchObject(
    { code: 'stale_wording' },
  );
  await expect(till.call('payments.start', bill)).rejects.toMatchObject({ code: 'consent_needed' });
  await agree(till, bill);
  await payOnReader(till, bill);

  expect(heard).toEqual([['Visa 4242', till.db.get('SELECT id FROM payments').id]]);
  expect((await cardsOf(till, other))[0].consent.wording).toMatch(/time\. It is 20\.00 a month\.$/);
  expect(await cardsOf(till)).toEqual([]);
});

test('a link shows the wording, saves a card while the station is off, and can be stopped', async () => {
  const till = await openSavingTill();
  const { customerId, simulator } = till;
  const stopped = await till.call('savedCards.openLink', { customerId });
  expect(await till.call('savedCards.openLink', { customerId })).toEqual(stopped);
  await till.call('savedCards.stopLink', { consentId: stopped.consentId });
  await till.clock.advance();
  expect(simulator.browse(stopped.url).choices).toEqual([]);

  const { url } = await till.call('savedCards.openLink', { customerId });
  const { text } = simulator.browse(url);
  till.station.close();
  simulator.browse(url, `card:${mastercard}`);
  till.clock.skip(2 * DAY_MS);
  await till.restart();
  expect(await cardsOf(till)).toMatchObject([
    { label: 'Mastercard 4444', consent: { via: 'link', wording: text } },
  ]);
});

test('a link to save a card is emailed, and one that has stopped is not', async () => {
  const till = await openSavingTill();
  const { customerId } = till;
  const mail = await startMailServer();
  onTestFinished(() => mail.switchOff());
  await till.call('email.saveServer', { server: serverAt(mail.port), password: MAIL_PASSWORD });
  const { consentId, url } = await till.call('savedCards.openLink', { customerId });
  const lastState = async () =>
    (await till.call('email.onOrder', { orderId: customerId })).at(-1).state;
  async function send(state) {
    await till.call('email.send', { kind: 'saving_link', id: consentId, to: 'z@customer.example' });
    await eventually(till, async () => (await lastState()) === state);
  }
  await send('sent');
  await till.call('savedCards.stopLink', { consentId });
  await send('refused');

  expect(mail.received).toHaveLength(1);
  expect(mail.received[0].text).toContain(`Save a card:\n${url}`);
});

test('the same card is kept once, the newer expiry winning, and stays the default', async () => {
  const till = await openSavingTill({ card: { number: mastercard, ...expiring(2030) } });
  const removals = [];
  till.station.context.savedCards.onRemoved((_tx, { card, cause, replacement }) =>
    removals.push([card.id, cause, replacement.id]),
  );
  const first = await saveOnReader(till, expiring(2028));
  await till.call('savedCards.makeDefault', { cardId: first });
  const newer = await saveOnReader(till, expiring(2031));
  const older = await saveOnReader(till, expiring(2029));
  await till.clock.advance();

  expect(await facesOf(till)).toEqual(['Visa 4242 04/31', 'Mastercard 4444 04/30']);
  expect(keptAtStripe(till)).toEqual([till.cardId, newer]);
  expect(removals).toEqual([
    [first, 'replaced', newer],
    [older, 'replaced', newer],
  ]);
});

test('a removal survives a lost reply, and the dashboard’s changes arrive', async () => {
  const till = await openSavingTill({ card: {} });
  const second = await saveOnReader(till, { number: mastercard });
  const third = await saveOnReader(till, { number: TEST_CARDS.amex });
  watchRequests(till, { kind: 'drop_reply' }, /detach/);
  await till.call('savedCards.remove', { cardId: till.cardId });
  await till.clock.advance();
  watchRequests(till);
  await dashboardOf(till).paymentMethods.detach(third);
  await dashboardOf(till).paymentMethods.update(second, { card: { exp_month: 1, exp_year: 2033 } });
  await till.call('feed.check');
  await till.clock.advance(MINUTE_MS);

  expect(await facesOf(till)).toEqual(['Mastercard 4444 01/33']);
  expect(keptAtStripe(till)).toEqual([second]);
  expect((await till.call('status.get')).waiting).toBe(0);
});

test('merging joins two customers’ cards, and erasing removes them here and at Stripe', async () => {
  const till = await openSavingTill();
  const { customerId: keptId, simulator } = till;
  const duplicateId = await till.call('customers.add', { name: 'Z. Example' });
  const moved = await saveOnReader(till, { number: mastercard, ...expiring(2030) }, duplicateId);
  await saveOnReader(till, expiring(2031), duplicateId);
  await saveOnReader(till, expiring(2028));
  await till.call('customers.merge', { keptId, duplicateId });
  await till.clock.advance();
  expect(await facesOf(till)).toEqual(['Visa 4242 04/31', 'Mastercard 4444 04/30']);
  expect(keptAtStripe(till)).toHaveLength(2);
  await till.call('savedCards.charge', { ...(await ringUpFor(till, '9')), cardId: moved });
  await till.clock.advance();
  expect(intentsAt(till)).toEqual([['succeeded', 900]]);

  const { url } = await till.call('savedCards.openLink', { customerId: keptId });
  const { fingerprint } = simulator.records().paymentMethods.find(({ id }) => id === moved).card;
  await till.call('customers.erase', { id: keptId });
  await till.clock.advance();
  expect(await cardsOf(till)).toEqual([]);
  expect(keptAtStripe(till)).toEqual([]);
  expect(simulator.browse(url).choices).toEqual([]);
  expect(till.verify().ok).toBe(true);
  till.station.close();
  expect(readFileSync(ledgerPath(till.folder)).includes(fingerprint)).toBe(false);
});

import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { findOrder } from '../../../src-main/features/sales/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { TEST_CARDS } from '../../../src-main/simulator/index.ts';
import { attentionOf } from '../../support/counter-view.ts';
import { cardsOf, openSavingTill, ringUpFor, saveOnReader } from '../../support/saved-cards.ts';
import { dashboardOf, intentsAt, setOffline, watchRequests } from '../../support/stripe-side.ts';

const CREATE = /^POST \/v1\/payment_intents$/;
const CONFIRM = /\/confirm$/;

const approvals = ({ simulator }) =>
  simulator.records().charges.filter(({ status }) => status === 'succeeded').length;

/** The request meets `fault`, and nothing more gets through until `watchRequests` is called. */
function goSilentAt({ simulator }, pattern, fault = { kind: 'drop_reply' }) {
  let isSilent = false;
  simulator.setFaultSource(({ method, path }) => {
    if (isSilent) return { kind: 'drop_request' };
    isSilent = pattern.test(`${method} ${path}`);
    return isSilent ? fault : undefined;
  });
}

async function charge(till, amount, part) {
  const bill = await ringUpFor(till, amount);
  const paymentId = await till.call('savedCards.charge', {
    ...bill,
    cardId: till.cardId,
    amount: part,
  });
  await till.clock.advance();
  return { bill, paymentId };
}

async function openOfflineTill(card = {}) {
  const till = await openSavingTill({ card });
  await till.call('savedCards.editRules', { laterLimit: '100', wording: '' });
  await setOffline(till, true);
  return till;
}

async function accept(till, amount) {
  const bill = await ringUpFor(till, amount);
  await till.call('savedCards.acceptForLater', { ...bill, cardId: till.cardId });
  await till.clock.advance();
  return bill.orderId;
}

test.each([
  ['the reply to creating is lost', { kind: 'drop_reply' }, CREATE],
  ['the reply to confirming is lost', { kind: 'drop_reply' }, CONFIRM],
  ['confirming meets a stored 500', { kind: 'status', status: 500, when: 'before' }, CONFIRM],
])('when %s, a restart a day later ends in one charge of 31.00', async (_name, fault, pattern) => {
  const till = await openSavingTill({ card: {} });
  goSilentAt(till, pattern, fault);
  const { bill } = await charge(till, '31');
  expect(findOrder(till.db, bill.orderId)).toBeUndefined();
  watchRequests(till);
  till.clock.skip(1.5 * DAY_MS);
  await till.restart();

  expect(intentsAt(till)).toEqual([['succeeded', 3100]]);
  expect(approvals(till)).toBe(1);
  expect(balances(till.db)).toMatchObject({ sales: -3100 });
  expect((await till.call('orders.get', { id: bill.orderId })).paidBy).toEqual(['Visa 4242']);
});

test('a decline waits for the cashier, through a restart too, and a retry uses the same intent', async () => {
  const till = await openSavingTill({ card: {} });
  till.simulator.setDecline(till.cardId, 'insufficient_funds');
  const { paymentId } = await charge(till, '31');
  await till.restart();
  expect(await till.payment()).toMatchObject({
    step: 'stopped',
    decline: 'There is not enough money on the card.',
  });
  expect(till.simulator.records().charges).toHaveLength(1);
  await expect(till.call('savedCards.authenticate', { paymentId })).rejects.toMatchObject({
    code: 'not_asked',
  });

  till.simulator.setDecline(till.cardId, null);
  await till.call('payments.retry', { paymentId });
  await till.clock.advance();
  expect(intentsAt(till)).toEqual([['succeeded', 3100]]);
});

test('another customer’s card is refused, and one that Stripe no longer has comes off the list', async () => {
  const till = await openSavingTill({ card: {} });
  const other = await till.call('customers.add', { name: 'Somebody Else' });
  const bill = await ringUpFor(till, '31', other);
  await expect(
    till.call('savedCards.charge', { ...bill, cardId: till.cardId }),
  ).rejects.toMatchObject({ code: 'wrong_customer' });
  await till.call('cart.clear');

  await dashboardOf(till).paymentMethods.detach(till.cardId);
  await charge(till, '31');
  expect(await till.payment()).toMatchObject({
    decline: 'The card is no longer saved at Stripe.',
    inDoubt: false,
  });
  expect(await cardsOf(till)).toEqual([]);
});

test('no link exists until Stripe has closed the intent that needed authentication', async () => {
  const number = TEST_CARDS.authenticateAlways;
  const till = await openSavingTill({ card: { number } });
  const { simulator } = till;
  const { bill, paymentId } = await charge(till, '50', '31');
  expect((await till.call('savedCards.onSale')).charging.needsAuthentication).toBe(true);

  watchRequests(till, { kind: 'status', status: 503, when: 'before' }, /\/cancel$/);
  const linking = till.call('savedCards.authenticate', { paymentId });
  await till.clock.advance(5000);
  simulator.setDecline(till.cardId, null);
  await till.call('payments.retry', { paymentId });
  await till.clock.advance(5000);
  expect(simulator.records().sessions).toEqual([]);
  expect(simulator.records().charges).toHaveLength(1);

  watchRequests(till);
  await till.clock.advance(MINUTE_MS);
  const { url } = await till.call('links.get', { paymentId: await linking });
  expect(intentsAt(till)).toEqual([['canceled', 0]]);
  simulator.browse(url, `card:${number}`);
  simulator.browse(url, 'authenticate');
  await till.clock.advance(10_000);
  await till.call('cart.payCash', { orderId: bill.orderId, due: 1900 });
  await till.clock.advance();
  expect(intentsAt(till)).toEqual([
    ['canceled', 0],
    ['succeeded', 3100],
  ]);
});

test('a card accepted offline completes the sale, and is charged once when Stripe is back', async () => {
  const till = await openOfflineTill();
  const id = await accept(till, '60');
  expect(await till.call('orders.get', { id })).toMatchObject({
    owed: 6000,
    status: 'not_charged',
  });
  expect(await attentionOf(till)).toEqual([]);
  await expect(till.call('savedCards.remove', { cardId: till.cardId })).rejects.toMatchObject({
    code: 'card_in_use',
  });
  await expect(till.call('customers.erase', { id: till.customerId })).rejects.toMatchObject({
    code: 'card_in_use',
  });

  goSilentAt(till, CONFIRM);
  await setOffline(till, false);
  expect([approvals(till), findOrder(till.db, id).owed]).toEqual([1, 6000]);
  watchRequests(till);
  till.clock.skip(1.5 * DAY_MS);
  await till.restart();
  expect(intentsAt(till)).toEqual([['succeeded', 6000]]);
  expect(await till.call('orders.get', { id })).toMatchObject({
    owed: 0,
    status: 'paid',
    invoice: null,
  });
  expect((await till.call('savedCards.rules')).waiting).toBe(0);
});

test('the limit covers all that is waiting, and gift cards and expired cards are never accepted', async () => {
  const till = await openOfflineTill({ expiry: { month: 1, year: 2027 } });
  await accept(till, '60');
  await expect(accept(till, '40.01')).rejects.toThrow(
    'Only $40.00 more can be accepted offline: $60.00 of the $100.00 limit is already waiting.',
  );
  await till.call('cart.clear');
  await till.call('giftCards.sell', { amount: '5' });
  await expect(accept(till, '1')).rejects.toThrow('A gift card can be spent at once');
  await till.call('cart.clear');
  await accept(till, '39');
  till.clock.jump(45 * DAY_MS);
  await expect(accept(till, '1')).rejects.toThrow('Visa 4242 has expired');
  await till.call('savedCards.editRules', { laterLimit: '0', wording: '' });
  expect((await till.call('savedCards.onSale')).whyNotLater).toMatch(/^The owner has not allowed/);
  await expect(
    till.call('savedCards.editRules', { laterLimit: '-1', wording: '' }),
  ).rejects.toThrow('The limit cannot be negative.');
});

test('a decline becomes an invoice and an Attention item, once its intent is closed', async () => {
  const till = await openOfflineTill();
  const orderId = await accept(till, '60');
  till.simulator.setDecline(till.cardId, 'authentication_required');
  watchRequests(till, { kind: 'status', status: 503, when: 'before' }, /\/cancel$/);
  await setOffline(till, false);
  expect(findOrder(till.db, orderId).invoice).toBeNull();
  await expect(till.call('links.send', { orderId })).rejects.toMatchObject({
    code: 'still_closing',
  });
  watchRequests(till);
  await till.clock.advance(MINUTE_MS);

  expect(intentsAt(till)).toEqual([['canceled', 0]]);
  expect(findOrder(till.db, orderId)).toMatchObject({ owed: 6000, invoice: 'INV-A-00001' });
  expect(await attentionOf(till)).toMatchObject([
    {
      title: 'Zoë Example owes $60.00: Visa 4242 did not pay',
      detail: expect.stringContaining('Send them a link'),
      orderId,
    },
  ]);

  const cardId = await saveOnReader(till, { number: TEST_CARDS.mastercard });
  const again = () => till.call('savedCards.chargeOrder', { orderId, due: 6000, cardId });
  const [first, second] = await Promise.allSettled([again(), again()]);
  await till.clock.advance();
  expect([first.status, second.reason.code]).toEqual(['fulfilled', 'already_charging']);
  expect(intentsAt(till)).toEqual([
    ['canceled', 0],
    ['succeeded', 6000],
  ]);
  expect(await attentionOf(till)).toEqual([]);
  expect(till.verify().ok).toBe(true);
});

test('a charge whose answer was lost with the line goes on for later as the same payment', async () => {
  const till = await openSavingTill({ card: {} });
  await till.call('savedCards.editRules', { laterLimit: '100', wording: '' });
  goSilentAt(till, CONFIRM);
  const { bill } = await charge(till, '31');
  await till.call('savedCards.acceptForLater', { ...bill, cardId: till.cardId });
  expect((await till.call('cart.get')).justPaid).toBe(bill.orderId);
  watchRequests(till);
  await setOffline(till, false);

  expect(intentsAt(till)).toEqual([['succeeded', 3100]]);
  expect(findOrder(till.db, bill.orderId).owed).toBe(0);
});

test('what is paid another way meanwhile is not charged', async () => {
  const till = await openOfflineTill();
  const orders = [await accept(till, '30'), await accept(till, '50')];
  for (const orderId of orders) {
    await till.call('cart.collect', { orderId });
    await till.call('cart.payCash', { ...(await till.bill()), tendered: '30' });
  }
  await till.call('cart.setAside');
  await setOffline(till, false);
  await till.clock.advance(MINUTE_MS);

  expect(intentsAt(till)).toEqual([['succeeded', 2000]]);
  expect(orders.map((id) => findOrder(till.db, id))).toMatchObject([
    { owed: 0 },
    { owed: 0, invoice: null },
  ]);
  expect(await attentionOf(till)).toEqual([]);
});

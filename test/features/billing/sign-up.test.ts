import { expect, test } from 'vitest';
import { DAY_MS } from '../../../src-main/base/clock.ts';
import { detailsOf, findOrder } from '../../../src-main/features/sales/index.ts';
import { problemsAt, resolve } from '../../support/counter-view.ts';
import * as gym from '../../support/billing.ts';
import { payCash } from '../../support/selling.ts';
import { saveOnReader } from '../../support/saved-cards.ts';
import { setOffline, watchRequests } from '../../support/stripe-side.ts';

const CREATE = /^POST \/v1\/subscriptions$/;

test('the reader takes no card for a sign-up until the customer has agreed to the renewals', async () => {
  const till = await gym.openGym();
  const { bill } = await gym.ringUpPlan(till);
  await expect(till.call('payments.start', bill)).rejects.toMatchObject({ code: 'consent_needed' });
  expect((await till.call('savedCards.onSale')).wording).toContain(
    'Monthly renews at $63.75 every month until it is cancelled.',
  );
});

test('a lost reply and a forgotten key end in one subscription, and no second bill for the first month', async () => {
  const till = await gym.openGym();
  const member = await gym.ringUpPlan(till);
  await gym.askForCard(till, member.bill);
  watchRequests(till, { kind: 'drop_reply' }, CREATE);
  await till.tap();
  till.close();
  till.clock.skip(3 * DAY_MS);
  watchRequests(till);
  await till.start();
  await gym.goTo(till, '2027-02-11');
  expect(gym.subscriptionsAt(till)).toHaveLength(1);
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
  expect(gym.standing(till, member).membership.paidUntil).toBe('2027-03-09');
});

test.each([
  ['2027-01-20', '2027-02-10'],
  ['2027-02-13', '2027-02-14'],
])('a subscription that can only be made on %s first bills on %s', async (madeOn, billedOn) => {
  const till = await gym.openGym();
  watchRequests(till, { kind: 'drop_request' }, CREATE);
  await gym.signUp(till);
  await gym.goTo(till, madeOn);
  watchRequests(till);
  await till.restart();
  await gym.goTo(till, '2027-02-20');
  expect(gym.billsAt(till)).toEqual([`${billedOn} paid 6375`]);
});

test('a sign-up in Sydney before the day’s billing time is not billed again that day', async () => {
  const till = await gym.openGym('2027-01-09', { timeZone: 'Australia/Sydney' });
  await gym.goTo(till, '2027-01-09', '21:00');
  await gym.signUp(till);
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
});

test('a trial is billed from its end, on the card that is chosen for it', async () => {
  const till = await gym.openGym();
  const member = await gym.ringUpPlan(
    till,
    await gym.addPlan(till, 'Try', '60', { trialDays: '14' }),
  );
  await payCash(till);
  await saveOnReader(till, {}, member.customerId);
  expect(gym.subscriptionsAt(till)).toEqual([]);
  expect(await resolve(till, /has no card to renew with/)).toBe('Bill Visa 4242');
  await gym.goTo(till, '2027-02-25');
  expect(gym.billsAt(till)).toEqual(['2027-01-24 paid 6375', '2027-02-24 paid 6375']);
});

test.each([
  ['at once', false],
  ['after a restart that came before Stripe’s answer', true],
])('the card that is tapped after a trial’s sale becomes its card %s', async (_when, restarts) => {
  const till = await gym.openGym();
  const plan = await gym.addPlan(till, 'Try', '60', { trialDays: '14' });
  const { id, bill } = await gym.ringUpPlan(till, plan);
  const { orderId } = bill;
  await payCash(till);
  const { wording } = await till.call('billing.cardOffer', { orderId });
  expect(wording).toContain('Try renews at $63.75 every month until it is cancelled.');
  const ask = (seen) =>
    till.call('billing.tapCard', { orderId, wording: seen }).catch(({ code }) => code);
  expect(await ask('Other words')).toBe('stale_wording');

  const outcome = ask(wording);
  await till.clock.advance();
  if (restarts) watchRequests(till, { kind: 'drop_request' }, /^GET \/v1\/payment_methods/);
  await till.tap();
  expect(await outcome).toBe(restarts ? 'card_in_doubt' : 'Visa 4242');
  watchRequests(till);
  if (restarts) await till.restart();
  await gym.goTo(till, '2027-01-11');
  expect((await till.call('billing.of', { id })).card?.label).toBe('Visa 4242');
  expect(await till.call('billing.cardOffer', { orderId })).toBeNull();
  expect(await problemsAt(till)).toEqual([]);
  expect(gym.chargedAt(till)).toEqual([]);
  await gym.goTo(till, '2027-01-25');
  expect(gym.billsAt(till)).toEqual(['2027-01-24 paid 6375']);
});

test('a card that pays but cannot be saved leaves a membership, and a problem to see', async () => {
  const till = await gym.openGym('2027-01-10', { country: 'CA' });
  const member = await gym.signUp(till, { card: { number: '4506445006931933' } });
  expect(gym.standing(till, member).is).toBe('in');
  const { orderId } = member.bill;
  expect((await till.call('billing.cardOffer', { orderId })).payer.id).toBe(member.customerId);
  expect(await problemsAt(till)).toEqual(['Zoë Example’s Monthly has no card to renew with']);
});

test('a member who pays in cash gets the grace period, and renews at the desk offline', async () => {
  const till = await gym.openGym();
  await till.call('billing.editRules', { graceDays: '3' });
  await expect(till.call('billing.editRules', { graceDays: '61' })).rejects.toThrow('0 to 60');
  const member = await gym.ringUpPlan(till);
  await payCash(till);
  await setOffline(till, true);
  await gym.goTo(till, '2027-02-13');
  expect(gym.standing(till, member)).toMatchObject({ is: 'overdue', mayEnter: true });
  await gym.goTo(till, '2027-02-14');
  expect(gym.standing(till, member)).toMatchObject({ is: 'overdue', mayEnter: false });
  const renew = () => till.call('billing.renewAtDesk', { id: member.id, from: '2027-02-10' });
  await renew();
  await expect(renew()).rejects.toMatchObject({ code: 'stale_bill' });
  expect((await till.bill()).due).toBe(6375);
  await payCash(till);
  expect(gym.standing(till, member)).toMatchObject({
    is: 'in',
    membership: { renewsOn: '2027-03-10' },
  });
});

test.each([
  ['included', [['21', 'included']], 6000, [1041]],
  [
    'compound',
    [
      ['5', 'added'],
      ['9.5', 'compound'],
    ],
    6899,
    [300, 599],
  ],
])('with %s tax, a renewal is taxed as the sign-up was', async (_kind, rates, total, amounts) => {
  const taxes = rates.map(([rate, kind]) => ({ name: kind, rate, kind, isDefault: true }));
  const till = await gym.openGym('2027-01-10', { taxes });
  const { bill } = await gym.signUp(till);
  await gym.goTo(till, '2027-02-11');
  const [first, renewal] = [bill.orderId, gym.invoicesAt(till)[0].id].map(
    (id) => detailsOf(till.db, findOrder(till.db, id)).figures,
  );
  expect([renewal.total, renewal.taxes.map(({ amount }) => amount)]).toEqual([total, amounts]);
  expect(renewal.taxes).toEqual(first.taxes);
});

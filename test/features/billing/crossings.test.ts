import { expect, test } from 'vitest';
import { returnEverything } from '../../../src-main/features/returns/index.ts';
import { detailsOf, findOrder } from '../../../src-main/features/sales/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { sum } from '../../../src-main/pricing/index.ts';
import { subscriptionsOf } from '../../../src-main/stripe/index.ts';
import { problemsAt, resolve } from '../../support/counter-view.ts';
import * as gym from '../../support/billing.ts';
import { payCash } from '../../support/selling.ts';
import { saveOnReader } from '../../support/saved-cards.ts';
import { dashboardOf, setOffline, watchRequests } from '../../support/stripe-side.ts';

const MASTERCARD = { number: '5555555555554444' };

async function openWithMember() {
  const till = await gym.openGym();
  const member = await gym.signUp(till);
  const edit = async (params) => {
    await dashboardOf(till).subscriptions.update(gym.subscriptionsAt(till)[0].id, params);
    await gym.catchUp(till);
  };
  return { till, member, edit, id: member.id };
}

const statuses = (till) => gym.subscriptionsAt(till).map(({ status }) => status);
const figuresOf = (till, id) => detailsOf(till.db, findOrder(till.db, id)).figures;

async function itemsAt(till, unit_amount, interval) {
  const [{ id, price, tax_rates: rates }] = gym.subscriptionsAt(till)[0].items.data;
  const params = { product: price.product, currency: 'usd', unit_amount, recurring: { interval } };
  const made = await dashboardOf(till).prices.create(params);
  return [{ id, price: made.id, tax_rates: rates.map((rate) => rate.id) }];
}

test('a renewal that crosses the refund of its sign-up is the last', async () => {
  const { till, member } = await openWithMember();
  await setOffline(till, true);
  till.station.context.ledger.write((tx) =>
    returnEverything(till.station.context, tx, member.bill.orderId, { restock: false, note: '' }),
  );
  await gym.goTo(till, '2027-02-12');
  await setOffline(till, false);
  expect(await problemsAt(till)).toEqual([expect.stringMatching(/renewed after/)]);
  await gym.goTo(till, '2027-03-12');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
});

test('a renewal that crosses both a freeze and a cancellation is offered for refund', async () => {
  const { till, id } = await openWithMember();
  await setOffline(till, true);
  await till.call('memberships.freeze', { id, from: '2027-01-20', lastDay: '2027-01-29' });
  await till.call('memberships.cancel', { id, when: 'period_end' });
  await gym.goTo(till, '2027-02-12');
  await setOffline(till, false);
  expect(await resolve(till, /renewed after/)).toBe('Refund $63.75');
});

test('a renewal that crosses an erasure is booked, and offered for refund', async () => {
  const { till, member } = await openWithMember();
  await setOffline(till, true);
  await till.call('customers.erase', { id: member.customerId });
  await gym.goTo(till, '2027-02-12');
  await setOffline(till, false);
  expect(await resolve(till, /renewed after/)).toBe('Refund $63.75');
  expect(statuses(till)).toEqual(['canceled']);
});

test('a new card stands when Stripe hears first that the old one is removed', async () => {
  const { till, member, id } = await openWithMember();
  const cardId = await saveOnReader(till, MASTERCARD, member.customerId);
  watchRequests(till, { kind: 'drop_request' }, /^GET \/v1\/subscriptions/);
  await till.call('billing.setCard', { id, cardId });
  await till.call('savedCards.remove', { cardId: member.cardId });
  await gym.goTo(till, '2027-01-11');
  expect(gym.subscriptionsAt(till)[0].default_payment_method).toBeNull();
  watchRequests(till);
  await till.restart();
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
});

test('a card from the dashboard is billed, and another is asked for once Stripe gives up on it', async () => {
  const { till, member, edit } = await openWithMember();
  const cardId = till.simulator.saveCard(gym.subscriptionsAt(till)[0].customer, MASTERCARD);
  await edit({ default_payment_method: cardId });
  await gym.goTo(till, '2027-02-11');
  expect(till.simulator.records().charges.at(-1).payment_method).toBe(cardId);
  till.simulator.setDecline(cardId, 'insufficient_funds');
  await gym.goTo(till, '2027-03-28');
  await payCash(till, gym.standing(till, member).orderId);
  expect(await problemsAt(till)).toEqual(['Zoë Example’s Monthly has no card to renew with']);
});

test('voiding a renewal that was rung up at the desk gives nothing, and it can be rung up again', async () => {
  const till = await gym.openGym();
  const member = await gym.ringUpPlan(till);
  await payCash(till);
  await gym.goTo(till, '2027-02-20');
  await till.call('billing.renewAtDesk', { id: member.id, from: '2027-02-10' });
  const { orderId } = await till.bill();
  await till.call('invoices.void', { id: orderId, owed: 6375, restock: false });
  expect(gym.standing(till, member)).toMatchObject({ is: 'overdue', mayEnter: false });
  expect((await till.call('billing.of', { id: member.id })).deskPeriod.from).toBe('2027-02-10');
});

test('renewals take the taxes that their plan has now', async () => {
  const { till } = await openWithMember();
  await till.call('shop.saveTax', { name: 'City', rate: '10', kind: 'added', isDefault: false });
  const city = (await till.call('shop.taxes')).find(({ name }) => name === 'City');
  const [{ item }] = await till.call('plans.list');
  const terms = { kind: 'recurring', interval: 'month' };
  await till.call('plans.save', {
    id: item.id,
    name: 'Monthly',
    price: '60',
    taxIds: [city.id],
    terms,
  });
  await till.clock.advance();
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6600']);
});

test('an exempt sign-up renews without the tax that its price includes', async () => {
  const taxes = [{ name: 'VAT', rate: '20', kind: 'included', isDefault: true }];
  const till = await gym.openGym('2027-01-10', { taxes });
  await gym.ringUpPlan(till);
  await till.call('cart.exempt', { reason: 'Charity' });
  await gym.askForCard(till, await till.bill());
  await till.tap();
  await gym.goTo(till, '2027-02-11');
  expect(gym.chargedAt(till)).toEqual([5000, 5000]);
  expect(figuresOf(till, gym.invoicesAt(till)[0].id)).toMatchObject({ total: 5000, taxes: [] });
});

test('the card of a merged customer takes over without a second bill', async () => {
  const { till, member, id } = await openWithMember();
  const keptId = await till.call('customers.add', { name: 'Zoe Example' });
  const cardId = await saveOnReader(till, MASTERCARD, keptId);
  await till.call('customers.merge', { keptId, duplicateId: member.customerId });
  await till.call('billing.setCard', { id, cardId });
  await till.clock.advance();
  await gym.goTo(till, '2027-02-11');
  expect(statuses(till)).toEqual(['canceled', 'active']);
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
  expect(till.simulator.records().charges.at(-1).payment_method).toBe(cardId);
});

test('an interval from the dashboard arrives, and the credit that it leaves pays part of a bill', async () => {
  const { till, member, edit } = await openWithMember();
  await gym.goTo(till, '2027-02-24', '08:00');
  await edit({ items: await itemsAt(till, 2000, 'week'), billing_cycle_anchor: { type: 'now' } });
  await gym.goTo(till, '2027-03-04');
  const { id, total, amount_paid: paid } = gym.invoicesAt(till).at(-1);
  expect([total, paid]).toEqual([2125, 1062]);
  expect(findOrder(till.db, id)).toMatchObject({ total: paid, owed: 0 });
  // The books have what was paid, and Stripe's tax with that of its negative invoice taken off.
  const { invoices } = till.simulator.records();
  const tax = sum(invoices.flatMap(({ total_taxes: taxes }) => taxes.map(({ amount }) => amount)));
  expect(sum(gym.invoicesAt(till).map((bill) => figuresOf(till, bill.id).taxes[0].amount))).toBe(
    tax,
  );
  expect(balances(till.db).other_tenders).toBeUndefined();
  expect(gym.standing(till, member).membership).toMatchObject({
    plan: { price: 2000, terms: { interval: 'week' } },
    renewsOn: '2027-03-10',
  });
});

test('money that Stripe collects on an invoice with a negative total is booked', async () => {
  const { till, edit } = await openWithMember();
  await gym.goTo(till, '2027-02-11');
  await dashboardOf(till).customers.update(gym.subscriptionsAt(till)[0].customer, {
    balance: 6000,
  });
  await edit({ items: await itemsAt(till, 1000, 'week'), billing_cycle_anchor: { type: 'now' } });
  const { id, total, amount_paid: paid } = till.simulator.records().invoices.at(-1);
  expect(total).toBeLessThan(-paid);
  expect(findOrder(till.db, id)).toMatchObject({ total: gym.chargedAt(till).at(-1), owed: 0 });
  expect(till.verify().ok).toBe(true);
});

test('an end that is dated beyond the next bill does not end the present period', async () => {
  const { till } = await openWithMember();
  const [found] = gym.subscriptionsAt(till);
  // The simulator takes no such date, so the list is answered here.
  const data = [0, 1].map((later) => ({
    ...found,
    cancel_at: found.items.data[0].current_period_end + later * 86_400,
  }));
  const listed = await subscriptionsOf({ send: async () => ({ data, has_more: false }) });
  expect(listed.map(({ willEnd }) => willEnd)).toEqual([false, true]);
});

test('nobody goes on wanting a card once they will pay at the desk, or have left', async () => {
  const till = await gym.openGym();
  const wanting = () => till.db.all('SELECT id FROM billed_memberships WHERE wants_card');
  const { id } = await gym.ringUpPlan(till, till.monthly, 'Leaves');
  await payCash(till);
  await gym.ringUpPlan(till, till.monthly, 'Stays');
  await payCash(till);
  expect(wanting()).toHaveLength(2);
  await till.call('memberships.cancel', { id, when: 'now' });
  expect(await resolve(till, /Stays/)).toBe('They will pay at the desk');
  expect(wanting()).toEqual([]);
});

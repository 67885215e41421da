import { standingOf } from '../../src-main/features/memberships/index.ts';
import { TestClock } from './clock.ts';
import { openCardTill } from './open-card-till.ts';

const SALES_TAX = { name: 'Sales tax', rate: '6.25', kind: 'added', isDefault: true };

export async function addPlan(till, name, price, terms = {}) {
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  await till.call('plans.save', {
    name,
    price,
    categoryId: null,
    taxIds,
    active: true,
    terms: { kind: 'recurring', interval: 'month', ...terms },
  });
  return (await till.call('plans.list')).find(({ item }) => item.name === name).item.variants[0].id;
}

/** A gym in Chicago with a plan of 60.00 a month, as `till.monthly`, at 9 in the morning of `day`. */
export async function openGym(day = '2027-01-10', { taxes = [SALES_TAX], country, ...shop } = {}) {
  const clock = new TestClock(Date.parse(`${day}T15:00Z`));
  const till = await openCardTill({ clock, country, shop: { taxes, ...shop } });
  till.monthly = await addPlan(till, 'Monthly', '60');
  return till;
}

/** Rings a plan up for a new customer. The line's id becomes the membership's. */
export async function ringUpPlan(till, variantId = till.monthly, name = 'Zoë Example') {
  const customerId = await till.call('customers.add', { name });
  await till.call('cart.add', { variantId });
  const { id } = (await till.call('cart.get')).sale.lines[0];
  await till.call('cart.setMembers', { lineId: id, memberIds: [customerId] });
  return { id, customerId, bill: await till.bill() };
}

export async function askForCard(till, bill) {
  const { wording } = await till.call('savedCards.onSale');
  await till.call('savedCards.saveWithPayment', { ...bill, wording });
  await till.call('payments.start', bill);
  await till.clock.advance();
}

/** One tap. */
export async function signUp(till, { plan, name, card } = {}) {
  const member = await ringUpPlan(till, plan, name);
  await askForCard(till, member.bill);
  await till.tap(card);
  return { ...member, cardId: (await till.call('billing.of', { id: member.id })).card?.id };
}

export async function catchUp(...tills) {
  for (const till of tills) await till.call('feed.check');
  await tills[0].clock.advance();
}

/** The desk is shut until 9 in the morning of that day. */
export async function goTo(till, day, time = '15:00') {
  till.clock.skip(Date.parse(`${day}T${time}Z`) - till.clock.trueNow());
  await catchUp(till);
}

export const standing = (till, { customerId }) => standingOf(till.db, customerId, till.clock.now());

export const subscriptionsAt = ({ simulator }, member) =>
  simulator
    .records()
    .subscriptions.filter(({ metadata }) => !member || metadata.holdfast_membership === member.id);

export const invoicesAt = ({ simulator }, member) =>
  simulator
    .records()
    .invoices.filter(
      ({ total, parent }) =>
        total > 0 &&
        (!member || parent.subscription_details.metadata.holdfast_membership === member.id),
    );

/** Each of Stripe's invoices for money, as its day, status and total. */
export const billsAt = (till, member) =>
  invoicesAt(till, member).map(
    ({ created, status, total }) =>
      `${new Date(created * 1000).toISOString().slice(0, 10)} ${status} ${total}`,
  );

export const chargedAt = ({ simulator }) =>
  simulator.records().charges.flatMap(({ captured, amount }) => (captured ? amount : []));

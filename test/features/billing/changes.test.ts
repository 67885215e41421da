import { expect, test } from 'vitest';
import { problemsAt, resolve } from '../../support/counter-view.ts';
import * as gym from '../../support/billing.ts';
import { payCash } from '../../support/selling.ts';
import { saveOnReader } from '../../support/saved-cards.ts';
import { dashboardOf, setOffline, watchRequests } from '../../support/stripe-side.ts';

async function openWithMember() {
  const till = await gym.openGym();
  const member = await gym.signUp(till);
  const change = async (name, input) => {
    await till.call(name, { id: member.id, ...input });
    await till.clock.advance();
  };
  return { till, member, change, membership: () => gym.standing(till, member).membership };
}

test('a dearer plan costs the difference for the days left, shown first and offline', async () => {
  const { till, member, change } = await openWithMember();
  const variantId = await gym.addPlan(till, 'Plus', '91');
  await gym.goTo(till, '2027-01-31');
  await setOffline(till, true);
  expect(await till.call('billing.quoteChange', { id: member.id, variantId })).toMatchObject({
    daysLeft: 10,
    cost: 1063,
    renewalTotal: 9669,
  });
  await expect(change('billing.changePlan', { variantId, cost: 0 })).rejects.toThrow('$10.63');
  await change('billing.changePlan', { variantId, cost: 1063 });
  await payCash(till);
  expect((await till.call('billing.of', { id: member.id })).isWaiting).toBe(true);
  await setOffline(till, false);
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 9669']);
});

test('days are paid for once, however often the plan goes up and down', async () => {
  const { till, member, change } = await openWithMember();
  const plus = await gym.addPlan(till, 'Plus', '91');
  const top = await gym.addPlan(till, 'Top', '122');
  const moveTo = async (variantId, pay = payCash) => {
    const { cost } = await till.call('billing.quoteChange', { id: member.id, variantId });
    await change('billing.changePlan', { variantId, cost });
    if (cost > 0) await pay(till);
    return cost;
  };
  const voidIt = async () => {
    const { orderId: id, due: owed } = await till.bill();
    await till.call('invoices.void', { id, owed, restock: false });
  };
  await gym.goTo(till, '2027-01-31');
  expect([await moveTo(plus, voidIt), await moveTo(till.monthly)]).toEqual([1063, 0]);
  expect([await moveTo(plus), await moveTo(till.monthly), await moveTo(plus)]).toEqual([
    1063, 0, 0,
  ]);
  expect([await moveTo(till.monthly), await moveTo(top), await moveTo(till.monthly)]).toEqual([
    0, 1063, 0,
  ]);
  await gym.goTo(till, '2027-02-10');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
  expect(await moveTo(plus)).toBe(3294);
});

test.each([29, 30, 31])(
  'somebody who joins early on %i January keeps that day after February',
  async (day) => {
    const till = await gym.openGym('2027-01-28');
    await gym.goTo(till, `2027-01-${day}`, '07:00');
    await gym.signUp(till);
    for (const month of ['03', '04', '05', '06']) await gym.goTo(till, `2027-${month}-01`);
    expect(gym.billsAt(till)).toEqual(
      ['02-28', `03-${day}`, `04-${Math.min(day, 30)}`, `05-${day}`].map(
        (on) => `2027-${on} paid 6375`,
      ),
    );
  },
);

test('an end that the dashboard set as a date can be called off at the desk', async () => {
  const { till, change } = await openWithMember();
  await dashboardOf(till).subscriptions.update(gym.subscriptionsAt(till)[0].id, {
    cancel_at: 'max_period_end',
  });
  await gym.catchUp(till);
  await change('memberships.keep');
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
});

test('a move to a yearly plan, a new tax rate and a new card all apply from the next bill', async () => {
  const { till, member, change, membership } = await openWithMember();
  const variantId = await gym.addPlan(till, 'Yearly', '600', { interval: 'year' });
  await change('billing.changePlan', { variantId, cost: 0 });
  const [{ active: _active, ...tax }] = await till.call('shop.taxes');
  await till.call('shop.saveTax', { ...tax, rate: '7' });
  const cardId = await saveOnReader(till, { number: '5555555555554444' }, member.customerId);
  await change('billing.setCard', { cardId });
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 64200']);
  expect(till.simulator.records().charges.at(-1).payment_method).toBe(cardId);
  expect(membership().renewsOn).toBe('2028-02-10');
});

test('a freeze that is ended early puts the bill off by the days that were frozen', async () => {
  const { till, change } = await openWithMember();
  await change('memberships.freeze', { from: '2027-01-20', lastDay: '2027-03-31' });
  await gym.goTo(till, '2027-02-15');
  await change('memberships.resume');
  await gym.goTo(till, '2027-03-09');
  expect(gym.billsAt(till)).toEqual(['2027-03-08 paid 6375']);
});

test('a bill that is still a draft when a queued freeze arrives is never collected', async () => {
  const { till, change } = await openWithMember();
  await setOffline(till, true);
  await change('memberships.freeze', { from: '2027-02-01', lastDay: '2027-02-14' });
  await gym.goTo(till, '2027-02-10', '08:30');
  await setOffline(till, false);
  await gym.goTo(till, '2027-02-25');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 void 6375', '2027-02-24 paid 6375']);
});

test('a cancellation whose reply is lost, and that is then called off, renews', async () => {
  const { till, change } = await openWithMember();
  watchRequests(till, { kind: 'drop_reply' }, /^POST \/v1\/subscriptions/);
  await change('memberships.cancel', { when: 'period_end' });
  await change('memberships.keep');
  watchRequests(till);
  await till.restart();
  await gym.goTo(till, '2027-02-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
});

test('a renewal taken before a queued cancellation arrives is offered for refund', async () => {
  const { till, member, change } = await openWithMember();
  await setOffline(till, true);
  await change('memberships.cancel', { when: 'period_end' });
  await gym.goTo(till, '2027-02-12');
  await setOffline(till, false);
  expect(await resolve(till, /renewed after it had ended/)).toBe('Refund $63.75');
  expect(till.simulator.records().refunds.map(({ amount }) => amount)).toEqual([6375]);
  expect(gym.standing(till, member).is).toBe('expired');
  expect(gym.subscriptionsAt(till).map(({ status }) => status)).toEqual(['canceled']);
});

test.each([
  ['cancelling now', ({ id }) => ['memberships.cancel', { id, when: 'now' }], 0],
  ['choosing to pay at the desk', ({ id }) => ['billing.setCard', { id, cardId: null }], 0],
  ['removing the card', ({ cardId }) => ['savedCards.remove', { cardId }], 1],
  ['erasing the customer', ({ customerId }) => ['customers.erase', { id: customerId }], 0],
])('%s ends the subscription', async (_what, callFor, problems) => {
  const { till, member } = await openWithMember();
  await till.call(...callFor(member));
  await till.clock.advance();
  expect(gym.subscriptionsAt(till).map(({ status }) => status)).toEqual(['canceled']);
  expect((await till.call('status.get')).waiting).toBe(0);
  expect(await problemsAt(till)).toHaveLength(problems);
});

test('a price, a date, a pause and a cancellation from the dashboard all arrive, and stand', async () => {
  const { till, member, membership } = await openWithMember();
  const { subscriptions, prices } = dashboardOf(till);
  const [{ id, items }] = gym.subscriptionsAt(till);
  const edit = async (params) => {
    await subscriptions.update(id, { proration_behavior: 'none', ...params });
    await gym.catchUp(till);
  };
  const price = await prices.create({
    product: items.data[0].price.product,
    currency: 'usd',
    unit_amount: 4000,
    recurring: { interval: 'month' },
  });
  await edit({ items: [{ id: items.data[0].id, price: price.id }] });
  await edit({ trial_end: Date.parse('2027-02-20T15:00Z') / 1000 });
  expect(membership()).toMatchObject({ plan: { price: 4000 }, renewsOn: '2027-02-20' });
  await edit({ cancel_at_period_end: true });
  expect(membership().endsOn).toBe('2027-02-20');
  await edit({ cancel_at_period_end: false });
  await gym.goTo(till, '2027-02-21');
  await edit({ pause_collection: { behavior: 'void' } });
  await gym.goTo(till, '2027-03-21');
  expect(await problemsAt(till)).toEqual(['Zoë Example’s Monthly is paused in Stripe']);
  await subscriptions.cancel(id);
  await gym.catchUp(till);
  expect(gym.billsAt(till)).toEqual(['2027-02-20 paid 4250', '2027-03-20 void 4250']);
  expect(gym.standing(till, member)).toMatchObject({
    is: 'in',
    membership: { endsOn: '2027-04-20' },
  });
  expect(gym.subscriptionsAt(till)).toHaveLength(1);
});

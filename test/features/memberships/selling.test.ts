import { expect, test, vi } from 'vitest';
import { merge } from '../../support/customers.ts';
import { MONTHLY, ONE_MONTH, PACK, openGym } from '../../support/gym.ts';
import { giveBack, refundAmount } from '../../support/returns.ts';

test('case 21: paid until 20 June, another month bought on 5 June runs to 20 July, and its refund takes that back', async () => {
  const gym = await openGym('2027-05-21');
  const [month, ana] = [await gym.plan('One month', '95', ONE_MONTH), await gym.person('Ana')];
  const first = await gym.sell(month, [ana]);
  expect(gym.membership(first.id).paidUntil).toBe('2027-06-20');

  gym.goTo('2027-06-05');
  const second = await gym.sell(month, [ana]);
  expect(gym.standing(ana, '2027-07-20')).toMatchObject({
    is: 'in',
    membership: { id: first.id, paidUntil: '2027-07-20' },
  });
  expect(gym.standing(ana, '2027-07-21')).toMatchObject({ is: 'expired', since: '2027-07-21' });

  await giveBack(gym.till, second.orderId, 0);
  expect(gym.membership(first.id).paidUntil).toBe('2027-06-20');

  gym.goTo('2027-08-03');
  expect(gym.membership((await gym.sell(month, [ana])).id).paidUntil).toBe('2027-09-02');
});

test('a plan cannot be paid until it has a member and a payer, and its fee goes where it goes', async () => {
  const gym = await openGym('2027-01-10');
  const variantId = await gym.plan('Monthly', '79', { ...MONTHLY, joiningFee: '25' });
  const ana = await gym.person('Ana');
  const pay = async () => gym.call('cart.payCash', await gym.till.bill());
  await gym.call('cart.add', { variantId });
  const { lines, total } = await gym.sale();
  const [{ id: lineId }, fee] = lines;
  expect([total, fee.name]).toEqual([10_400, 'Joining fee']);

  await expect(pay()).rejects.toThrow('Say who Monthly is for');
  await expect(gym.call('cart.editLine', { lineId, quantity: '2' })).rejects.toThrow('one at a');
  await expect(gym.call('cart.removeLine', { lineId: fee.id })).rejects.toThrow('discount it');
  await expect(
    gym.call('cart.setMembers', { lineId, memberIds: [ana], startsOn: '2027-01-09' }),
  ).rejects.toThrow('must be today');
  await gym.call('cart.setMembers', { lineId, memberIds: [ana] });
  await gym.call('cart.setCustomer', { customerId: null });
  await expect(pay()).rejects.toThrow('Add the customer who is paying');
  expect(gym.standing(ana).is).toBe('none');

  await gym.call('cart.removeLine', { lineId });
  expect(await gym.sale()).toBeNull();

  await gym.sell(variantId, [ana]);
  await expect(gym.ringUp(variantId, [ana])).rejects.toThrow('Ana already has Monthly');
  const report = JSON.stringify(await gym.call('reports.range', { range: 'today' }));
  expect(report).toMatch(/"amount":2500,"name":"Joining fees"/);
});

test('a trial costs nothing until it ends, and editing the plan leaves its members alone', async () => {
  const gym = await openGym('2027-01-10');
  const variantId = await gym.plan('Monthly', '79', { ...MONTHLY, trialDays: '14' });
  const trial = await gym.sell(variantId, [await gym.person('Ana')]);
  const paid = await gym.sell(variantId, [await gym.person('Bo')], { trial: false });
  const [{ item }] = await gym.call('plans.list');
  await gym.call('plans.save', { id: item.id, name: 'Pack', price: '99', terms: PACK });

  expect([trial.due, paid.due]).toEqual([0, 7900]);
  expect(gym.membership(trial.id)).toMatchObject({
    isOnTrial: true,
    renewsOn: '2027-01-24',
    anchorDay: 24,
    plan: { name: 'Monthly', price: 7900 },
  });
  expect(gym.membership(paid.id)).toMatchObject({ isOnTrial: false, renewsOn: '2027-02-10' });
});

test('day passes add up for guests, and one with a customer is good on the shop’s day only', async () => {
  const gym = await openGym('2027-01-10');
  const [variantId, ana] = [await gym.plan('Day', '22', { kind: 'pass' }), await gym.person('Ana')];
  await gym.call('cart.add', { variantId });
  await gym.call('cart.add', { variantId });
  expect((await gym.sale()).lines).toMatchObject([{ quantity: '2' }]);
  const bill = await gym.till.bill();
  await gym.call('cart.payCash', bill);
  expect(gym.standing(ana).is).toBe('none');

  await gym.call('orders.setCustomer', { orderId: bill.orderId, customerId: ana });
  // A minute before midnight in Chicago, when it is already tomorrow in UTC.
  gym.till.clock.jump(12 * 3_600_000 - 60_000);
  expect(gym.standing(ana).is).toBe('in');
  gym.till.clock.jump(60_000);
  expect(gym.standing(ana).is).toBe('expired');
});

test('a part refund leaves a plan standing, and the rest of it ends the membership', async () => {
  const gym = await openGym('2027-01-10');
  const [monthly, ana] = [await gym.plan('Monthly', '79', MONTHLY), await gym.person('Ana')];
  const { id, orderId } = await gym.sell(monthly, [ana]);
  const heard = [];
  gym.till.station.context.memberships.onChange((_tx, changed) => heard.push(changed));

  await refundAmount(gym.till, orderId, '9.00');
  expect(gym.standing(ana).is).toBe('in');
  await refundAmount(gym.till, orderId, '70.00');
  expect(gym.standing(ana).is).toBe('none');
  expect(gym.membership(id)).toMatchObject({ isRefunded: true, renewsOn: null });
  expect(heard).toEqual([id]);
});

test('a sign-up that was parked while the same person joined is flagged until one is cancelled', async () => {
  const gym = await openGym('2027-01-10');
  const [monthly, ana] = [await gym.plan('Monthly', '79', MONTHLY), await gym.person('Ana')];
  const doubles = async () =>
    (await gym.call('attention.list')).filter(({ key }) => key.startsWith('doubled-membership:'));
  await gym.ringUp(monthly, [ana]);
  const parked = await gym.till.bill();
  await gym.call('cart.setAside');
  const { id } = await gym.sell(monthly, [ana]);
  await gym.call('cart.resume', { orderId: parked.orderId });
  await gym.call('cart.payCash', parked);

  expect(await doubles()).toHaveLength(1);
  await gym.call('memberships.cancel', { id, when: 'period_end' });
  expect(await doubles()).toEqual([]);
});

test('merging two members is flagged too, and Attention finds it without going through the others', async () => {
  const gym = await openGym('2027-01-10');
  const { db } = gym.till;
  const monthly = await gym.plan('Monthly', '79', MONTHLY);
  const [ana, again] = [await gym.person('Ana'), await gym.person('Ana again')];
  for (const id of [ana, again]) await gym.sell(monthly, [id]);
  await merge(gym.till, again, ana);

  const spies = ['get', 'all'].map((method) => vi.spyOn(db, method));
  expect((await gym.call('attention.list')).map(({ title }) => title)).toContain(
    'Ana has more than one membership that renews',
  );
  const walks = spies
    .flatMap((spy) => [...spy.mock.calls])
    .flatMap(([sql, ...values]) => db.all(`EXPLAIN QUERY PLAN ${sql}`, ...values))
    .map(({ detail }) => detail)
    .filter((step) => /^\w+ \w*member/.test(step) && !step.includes('id=?'));
  // Each of these indexes holds only what needs attention.
  expect(
    walks.filter((step) => !/INDEX \w+_(doubled|overused|paused|wanting)\b/.test(step)),
  ).toEqual([]);
});

test('bad terms are refused', async () => {
  const gym = await openGym('2027-01-10');
  await expect(gym.plan('A', '1', { ...PACK, classes: '1.5' })).rejects.toThrow('whole number');
  await expect(gym.plan('A', '0', MONTHLY)).rejects.toThrow('above zero');
  await expect(gym.plan('A', '1', { ...MONTHLY, joiningFee: '-5' })).rejects.toThrow('joining fee');
  await expect(
    gym.plan('A', '1', { kind: 'term', lasts: { count: '11', unit: 'year' } }),
  ).rejects.toThrow('10 years');
  expect(await gym.call('plans.list')).toEqual([]);
});

import { join } from 'node:path';
import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../../src-main/base/clock.ts';
import { findOrder } from '../../../src-main/features/sales/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { backUpShop, restoreShop } from '../../../src-main/station/index.ts';
import { problemsAt, resolve } from '../../support/counter-view.ts';
import * as gym from '../../support/billing.ts';
import { payCash } from '../../support/selling.ts';
import { joinTill } from '../../support/customers.ts';
import { tempFolder } from '../../support/folders.ts';
import { send } from '../../support/ledger.ts';
import { dashboardOf, setOffline } from '../../support/stripe-side.ts';

async function failRenewal() {
  const till = await gym.openGym();
  const member = await gym.signUp(till);
  till.simulator.setDecline(member.cardId, 'insufficient_funds');
  await gym.goTo(till, '2027-02-11');
  till.simulator.setDecline(member.cardId, null);
  return { till, member, orderId: gym.standing(till, member).orderId };
}

test('once the desk has collected a failed renewal, Stripe does not', async () => {
  const { till, member, orderId } = await failRenewal();
  expect(gym.standing(till, member)).toMatchObject({ mayEnter: true, graceUntil: '2027-02-17' });
  await payCash(till, orderId, '20');
  await gym.goTo(till, '2027-02-20');
  expect(findOrder(till.db, orderId).owed).toBe(4375);
  expect(gym.standing(till, member).mayEnter).toBe(false);
  await payCash(till);
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375']);
  expect(gym.chargedAt(till)).toEqual([6375]);
  expect(gym.standing(till, member).is).toBe('in');
});

test('collected both at the desk offline and by Stripe, it is offered for refund', async () => {
  const { till, member, orderId } = await failRenewal();
  await setOffline(till, true);
  await payCash(till, orderId);
  await gym.goTo(till, '2027-02-14');
  await setOffline(till, false);
  expect(await resolve(till, /overpaid by \$63.75/)).toBe('Refund $63.75 to Visa 4242');
  expect(till.simulator.records().refunds.map(({ amount }) => amount)).toEqual([6375]);
  expect(findOrder(till.db, orderId).owed).toBe(0);
  expect(gym.standing(till, member).membership.renewsOn).toBe('2027-03-10');
  expect(await problemsAt(till)).toEqual([]);
});

test.each([
  ['invoices.void', { restock: false }, ['2027-02-10 void 6375', '2027-03-10 paid 6375'], 'in'],
  ['invoices.writeOff', {}, ['2027-02-10 uncollectible 6375'], 'expired'],
])('%s at the desk closes Stripe’s invoice', async (name, input, bills, is) => {
  const { till, member, orderId } = await failRenewal();
  expect(await till.call('billing.endsOnWriteOff', { orderId })).toBe(true);
  await till.call(name, { id: orderId, owed: 6375, ...input });
  await till.clock.advance();
  expect(gym.standing(till, member).is).toBe(is);
  await gym.goTo(till, '2027-03-11');
  expect(gym.billsAt(till)).toEqual(bills);
});

test('a renewal that is written off and paid after all gives its period, and is closed at Stripe', async () => {
  const { till, member, orderId } = await failRenewal();
  await dashboardOf(till).invoices.markUncollectible(orderId);
  await gym.catchUp(till);
  await till.call('invoices.undoWriteOff', { id: orderId });
  await payCash(till, orderId);
  expect(gym.standing(till, member)).toMatchObject({
    is: 'in',
    membership: { endsOn: '2027-03-10' },
  });
  await till.call('memberships.keep', { id: member.id });
  await till.clock.advance();
  await gym.goTo(till, '2027-03-11');
  expect(gym.billsAt(till)).toEqual(['2027-02-10 paid 6375', '2027-03-10 paid 6375']);
  expect(gym.chargedAt(till)).toEqual([6375, 6375]);
});

test('writing off the rest of a renewal that was part paid keeps the member', async () => {
  const { till, member, orderId } = await failRenewal();
  await payCash(till, orderId, '60');
  expect(await till.call('billing.endsOnWriteOff', { orderId })).toBe(false);
  await till.call('invoices.writeOff', { id: orderId, owed: 375 });
  expect(gym.standing(till, member).membership.renewsOn).toBe('2027-03-10');
});

test('a pause that writes its invoices off gives free periods, and books no sale', async () => {
  const till = await gym.openGym();
  const member = await gym.signUp(till);
  await dashboardOf(till).subscriptions.update(gym.subscriptionsAt(till)[0].id, {
    pause_collection: { behavior: 'mark_uncollectible' },
  });
  await gym.goTo(till, '2027-02-11');
  expect(gym.standing(till, member).membership.renewsOn).toBe('2027-03-10');
  expect(balances(till.db).sales).toBe(-6000);
});

test.each([
  [2000, { write_offs: 2000 }, [6375, 4375]],
  [6375, { refunds: 6000 }, [6375]],
])(
  'a credit note of %i in the dashboard leaves nothing owed once Stripe is paid',
  async (amount, books, charged) => {
    const { till, member, orderId } = await failRenewal();
    till.simulator.creditInvoice(orderId, amount);
    await gym.goTo(till, '2027-02-20');
    expect([findOrder(till.db, orderId).owed, gym.standing(till, member).is]).toEqual([0, 'in']);
    expect(balances(till.db)).toMatchObject(books);
    expect(balances(till.db).other_tenders).toBeUndefined();
    expect(gym.chargedAt(till)).toEqual(charged);
  },
);

test.each([
  ['voidInvoice', {}, 'refunds', 6000, 'in'],
  ['markUncollectible', {}, 'write_offs', 6375, 'expired'],
  ['pay', { paid_out_of_band: true }, 'other_tenders', 6375, 'in'],
])('%s in the dashboard settles the order', async (action, params, account, amount, is) => {
  const { till, member, orderId } = await failRenewal();
  await dashboardOf(till).invoices[action](orderId, params);
  await gym.catchUp(till);
  expect(findOrder(till.db, orderId).owed).toBe(0);
  expect(balances(till.db)[account]).toBe(amount);
  expect(gym.standing(till, member).is).toBe(is);
});

test('a renewal that was refunded or disputed while the desk was shut is booked with both', async () => {
  const till = await gym.openGym();
  await gym.signUp(till);
  till.close();
  till.clock.skip(Date.parse('2027-03-11') - till.clock.trueNow());
  const [, february, march] = till.simulator.records().charges;
  await dashboardOf(till).refunds.create({ charge: february.id, amount: 1000 });
  till.simulator.openDispute(march.id);
  await till.start();
  // By now Stripe has dropped the events of both renewals.
  await gym.goTo(till, '2027-04-09');
  await till.call('reconciliation.run');
  expect(balances(till.db)).toMatchObject({ sales: -18_000, refunds: 1000, disputes: 6375 });
});

test('two registers that both hear of a renewal book it once, under one number', async () => {
  const till = await gym.openGym();
  const member = await gym.signUp(till);
  const other = await joinTill(till, 'sk_test_other');
  till.simulator.setDecline(member.cardId, 'insufficient_funds');
  await gym.goTo(till, '2027-02-11');
  till.simulator.setDecline(member.cardId, null);
  await gym.goTo(till, '2027-03-11');
  // Fees follow their payments within minutes.
  await till.clock.advance(6 * MINUTE_MS);
  const numbers = gym.invoicesAt(till).map(({ number }) => number);
  const state = async (one) => ({
    numbers: gym.invoicesAt(till).map(({ id }) => findOrder(one.db, id).number),
    books: balances(one.db),
    sums: one.db.all(
      `SELECT measure, sum(amount) AS amount FROM report_sums
       WHERE span_ms = 900000 AND measure IN ('sale', 'tender', 'invoiced') GROUP BY measure`,
    ),
  });
  const before = await state(till);
  expect(await state(other)).toEqual(before);
  send(till, other);
  send(other, till);
  expect(before).toMatchObject({ numbers, books: { sales: -18_000 } });
  expect([await state(till), await state(other)]).toEqual([before, before]);
  expect([till.verify().ok, other.verify().ok]).toEqual([true, true]);
});

test('a restore undoes no cancellation, and shows a subscription whose membership is lost', async () => {
  const till = await gym.openGym();
  const kept = await gym.signUp(till);
  const backup = join(tempFolder(), 'backup.sqlite');
  await backUpShop(till.folder, backup, till.ports);
  await till.call('memberships.cancel', { id: kept.id, when: 'period_end' });
  await gym.signUp(till, { name: 'Lost' });
  till.close();
  await restoreShop(till.folder, backup, till.ports);
  await till.start();
  await gym.goTo(till, '2027-02-11');
  expect(gym.standing(till, kept).is).toBe('expired');
  expect(findOrder(till.db, gym.invoicesAt(till)[0].id)).toMatchObject({ total: 6375, owed: 0 });
  await resolve(till, /billing a membership that is not in the ledger/);
  expect(gym.subscriptionsAt(till).map(({ status }) => status)).toEqual(['canceled', 'canceled']);
});

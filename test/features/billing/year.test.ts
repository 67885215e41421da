import { expect, test } from 'vitest';
import { addDays } from '../../../src-main/base/days.ts';
import { detailsOf, findOrder } from '../../../src-main/features/sales/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { sum } from '../../../src-main/pricing/index.ts';
import { problemsAt } from '../../support/counter-view.ts';
import * as gym from '../../support/billing.ts';
import { payCash } from '../../support/selling.ts';
import { setOffline } from '../../support/stripe-side.ts';

test('after a year of renewals, failures, freezes and a week offline, the ledger equals Stripe’s invoices', async () => {
  const till = await gym.openGym('2027-01-31');
  const { simulator } = till;
  const plus = await gym.addPlan(till, 'Plus', '89.99');
  const weekly = await gym.addPlan(till, 'Weekly', '17.35', { interval: 'week' });
  const steady = await gym.signUp(till, { name: 'Steady' });
  await gym.goTo(till, '2027-02-10');
  const failing = await gym.signUp(till, { name: 'Failing' });
  const frozen = await gym.signUp(till, { name: 'Frozen' });
  const freeze = (from, lastDay) =>
    till.call('memberships.freeze', { id: frozen.id, from, lastDay });
  let summer;

  const diary = {
    '2027-03-09': () => simulator.setDecline(failing.cardId, 'insufficient_funds'),
    '2027-03-11': () => simulator.setDecline(failing.cardId, null),
    '2027-03-20': () => freeze('2027-03-21', '2027-04-03'),
    '2027-05-09': () => simulator.setDecline(failing.cardId, 'insufficient_funds'),
    '2027-05-12': () => payCash(till, gym.standing(till, failing).orderId),
    '2027-05-20': () => simulator.setDecline(failing.cardId, null),
    '2027-06-02': async () => (summer = await gym.signUp(till, { name: 'Summer', plan: weekly })),
    '2027-07-19': () => setOffline(till, true),
    // Stripe renews on the 24th without having heard of this.
    '2027-07-20': () => freeze('2027-07-20', '2027-07-29'),
    '2027-07-22': () =>
      expect(gym.standing(till, summer)).toMatchObject({ is: 'renewal_due', mayEnter: true }),
    '2027-07-26': () => setOffline(till, false),
    '2027-08-01': () => till.call('memberships.cancel', { id: summer.id, when: 'period_end' }),
    '2027-09-25': async () => {
      const change = { id: failing.id, variantId: plus };
      const { cost } = await till.call('billing.quoteChange', change);
      await till.call('billing.changePlan', { ...change, cost });
      await payCash(till);
    },
    '2027-11-09': () => simulator.setDecline(failing.cardId, 'lost_card'),
    // Stripe has given up by now, and has ended the subscription.
    '2027-11-28': async () => {
      expect(gym.standing(till, failing)).toMatchObject({ is: 'overdue', mayEnter: false });
      simulator.setDecline(failing.cardId, null);
      await payCash(till, gym.standing(till, failing).orderId);
    },
  };
  for (let days = 1; days <= 385; days++) {
    const day = addDays('2027-02-10', days);
    if (!diary[day] && days % 11 !== 0) continue;
    await gym.goTo(till, day);
    await diary[day]?.();
    await till.clock.advance();
  }

  const daysOf = (member) => gym.billsAt(till, member).map((bill) => bill.slice(5, 10));
  expect(daysOf(steady).join(' ')).toBe(
    '02-28 03-31 04-30 05-31 06-30 07-31 08-31 09-30 10-31 11-30 12-31 01-31 02-29',
  );
  expect(daysOf(failing).join(' ')).toBe(
    '03-10 04-10 05-10 06-10 07-10 08-10 09-10 10-10 11-10 12-10 01-10 02-10',
  );
  expect(daysOf(frozen).join(' ')).toBe(
    '03-10 04-24 05-24 06-24 07-24 09-03 10-03 11-03 12-03 01-03 02-03',
  );
  expect(daysOf(summer).join(' ')).toBe('06-09 06-16 06-23 06-30 07-07 07-14 07-21 07-28');

  const invoices = gym.invoicesAt(till);
  const taxOf = (invoice) => sum(invoice.total_taxes.map(({ amount }) => amount));
  expect(
    invoices.map(({ id }) => {
      const order = findOrder(till.db, id);
      return [order.number, order.total, detailsOf(till.db, order).figures.taxes[0].amount, 'paid'];
    }),
  ).toEqual(invoices.map((each) => [each.number, each.total, taxOf(each), each.status]));
  expect(till.db.get('SELECT count(*) AS orders FROM orders').orders).toBe(44 + 5);

  // The desk sold three months at 60.00, a week at 17.35 and half a month's upgrade at 15.00.
  const [{ id: taxId }] = await till.call('shop.taxes');
  const books = balances(till.db);
  const tax = sum(invoices.map(taxOf));
  expect(books.sales).toBe(-(sum(invoices.map(({ total }) => total)) - tax + 18_000 + 1735 + 1500));
  expect(books[`tax:${taxId}`]).toBe(-(tax + 3 * 375 + 108 + 94));
  expect(books.stripe_balance + books.stripe_fees + (books.bank ?? 0)).toBe(
    sum(gym.chargedAt(till)),
  );
  expect(books.cash).toBe(6375 + 1594 + 9561);
  expect([books.receivables, books.unapplied]).toEqual([undefined, undefined]);
  expect([steady, failing, frozen, summer].map((one) => gym.standing(till, one).is)).toEqual([
    'in',
    'in',
    'in',
    'expired',
  ]);
  expect(await problemsAt(till)).toEqual([]);
  expect(till.verify().ok).toBe(true);
}, 60_000);

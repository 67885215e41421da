import assert from 'node:assert/strict';
import { DAY_MS } from '../../src-main/base/clock.ts';
import { addDays } from '../../src-main/base/days.ts';
import { membershipsWhere } from '../../src-main/features/memberships/index.ts';
import { shopDay } from '../../src-main/features/shop/index.ts';
import { detailsOf, findOrder } from '../../src-main/features/sales/index.ts';
import { sum } from '../../src-main/pricing/index.ts';
import { addPlan, invoicesAt, subscriptionsAt } from '../support/billing.ts';
import { billOf, click } from './counter-moves.ts';

export async function offerPlans(day) {
  day.plans.push(
    await addPlan(day.till, 'Weekly', '16', { interval: 'week' }),
    await addPlan(day.till, 'Monthly', '80', { joiningFee: '16' }),
  );
}

const isLive = ({ status }) => status !== 'canceled';

function withMembership(name, weight, run) {
  return {
    name,
    weight: (_screen, day) => (day.counts.signUps ? weight : 0),
    async run(day) {
      const membership = day.dice.pick(membershipsWhere(day.till.db, 'NOT refunded ORDER BY id'));
      if (membership) await run(day, membership);
    },
  };
}

export const MEMBERSHIP_MOVES = [
  {
    name: 'sign a member up',
    weight: ({ sale, payment }) => (sale || payment ? 0 : 15),
    async run(day) {
      const customerId = await day.press('customers.add', { name: 'Member' });
      if (!customerId) return;
      await day.press('cart.add', { variantId: day.dice.pick(day.plans) });
      const line = (await day.press('cart.get'))?.sale?.lines[0];
      if (!line) return;
      await day.press('cart.setMembers', { lineId: line.id, memberIds: [customerId] });
      const [cart, cards] = [await day.press('cart.get'), await day.press('savedCards.onSale')];
      if (!cart?.sale || !cards) return;
      day.count('signUps');
      const bill = billOf(cart.sale);
      await day.press('savedCards.saveWithPayment', { ...bill, wording: cards.wording });
      await click(day, 'payments.start', bill);
    },
  },
  {
    // Otherwise a sign-up whose first steps failed could never be paid for.
    name: 'say who a plan is for',
    weight: ({ sale, payment }) => (!payment && unnamedPlan(sale) ? 300 : 0),
    run: (day) => nameMember(day),
  },
  withMembership('freeze or resume a membership', 2, async (day, { id }) => {
    const from = shopDay(day.till.db, day.clock.now());
    if (day.dice.chance(0.3)) await click(day, 'memberships.resume', { id });
    else await click(day, 'memberships.freeze', { id, from, lastDay: addDays(from, 2) });
  }),
  withMembership('cancel or keep a membership', 1, (day, { id, cancelled }) =>
    cancelled
      ? click(day, 'memberships.keep', { id })
      : click(day, 'memberships.cancel', { id, when: day.dice.pick(['now', 'period_end']) }),
  ),
  withMembership('change a plan', 1, async (day, { id }) => {
    const change = { id, variantId: day.dice.pick(day.plans) };
    const quote = await day.press('billing.quoteChange', change);
    if (quote) await click(day, 'billing.changePlan', { ...change, cost: quote.cost });
  }),
  withMembership('a member’s bank changes its mind', 2, (day, membership) => {
    const card = subscriptionsAt(day, membership).at(-1)?.default_payment_method;
    if (card) day.simulator.setDecline(card, day.dice.pick(['insufficient_funds', null]));
  }),
  withMembership('the desk is shut for a week', 3, (day) => day.skip(7 * DAY_MS)),
];

function unnamedPlan(sale) {
  return sale?.lines.find(({ grants }) => grants?.memberIds.length === 0);
}

export async function nameMember(day) {
  const line = unnamedPlan((await day.press('cart.get'))?.sale);
  const customerId = line && (await day.press('customers.add', { name: 'Member' }));
  if (customerId) await day.press('cart.setMembers', { lineId: line.id, memberIds: [customerId] });
}

/** With the trouble over, Stripe bills just what the ledger renews. Then billing stops, so that the books can close. */
export async function finishMemberships(day) {
  const { till, clock } = day;
  for (const membership of membershipsWhere(till.db, 'TRUE')) {
    const { id, renewsOn, overdue } = membership;
    const billing = subscriptionsAt(day, membership).filter((one) => isLive(one) && !one.cancel_at);
    const isWanted = renewsOn !== null && (await till.call('billing.of', { id })).card !== null;
    // Stripe may have given up on one that is overdue.
    const allowed = isWanted ? [1, overdue ? 0 : 1] : [0];
    assert.ok(
      allowed.includes(billing.length),
      `Membership ${id} is billed ${billing.length} times`,
    );
    if (renewsOn) await till.call('memberships.cancel', { id, when: 'period_end' });
  }
  for (const { key, actions } of await till.call('attention.list'))
    if (key.startsWith('stray-subscription:'))
      await till.call('attention.resolve', { key, action: actions[0].label });
  await clock.advance();
  assert.deepEqual(
    subscriptionsAt(day).filter((one) => isLive(one) && !one.cancel_at),
    [],
    'Stripe bills a membership unseen',
  );
}

/** No day is billed twice, the days sold at the desk least of all, and each paid bill is one order. */
export function renewalsMatchStripe(day) {
  const { db } = day.till;
  for (const membership of membershipsWhere(db, 'TRUE')) {
    const billed = invoicesAt(day, membership).filter(({ status }) => status !== 'void');
    const grant = db.get(
      `SELECT fact ->> '$.plan.terms.interval' AS every FROM membership_facts
       WHERE membership_id = ? ORDER BY stamp`,
      membership.id,
    );
    let free = addDays(membership.startsOn, grant.every === 'week' ? 7 : 28);
    for (const { id, lines, status } of billed) {
      const { start, end } = lines.data[0].period;
      if (status === 'draft') continue;
      assert.ok(shopDay(db, start * 1000) >= free, `${id} bills days that were already billed`);
      free = shopDay(db, end * 1000);
    }
  }
  for (const invoice of invoicesAt(day)) {
    if (invoice.status !== 'paid' || (invoice.amount_paid_off_stripe && day.wasRestored)) continue;
    const order = findOrder(db, invoice.id);
    const taxes = order ? detailsOf(db, order).figures.taxes : [];
    assert.deepEqual(
      [order?.total, sum(taxes.map(({ amount }) => amount))],
      [invoice.total, sum(invoice.total_taxes.map(({ amount }) => amount))],
      `${invoice.id} differs from its order`,
    );
  }
}

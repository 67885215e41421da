import { daysBetween } from '../../base/days.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import {
  type Membership,
  type Period,
  addSpan,
  changePlan,
  factsOf,
  frozenDays,
  membershipsWhere,
  nextPeriod,
  payPeriod,
  requireChangeable,
  requireMembership,
} from '../memberships/index.ts';
import { type SoldPlan, requirePlan } from '../plans/index.ts';
import { returnedOn } from '../returns/index.ts';
import { type Figures, nextReceiptNumber, openBill } from '../sales/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { chargeFor } from './charges.ts';
import { renewalBooked } from './events.ts';
import type { Needs } from './needs.ts';
import { billedOf, unsettledRenewals } from './queries.ts';
import { periodText, startGrace } from './renewals.ts';
import { latest } from './schedule.ts';

/** Makes an invoice that is due today, and puts it on the counter. */
function billAtDesk(needs: Needs, tx: Tx, payerId: string, figures: Figures): string {
  const orderId = tx.newId();
  const number = nextReceiptNumber(tx);
  needs.checkout.recordFigures(tx, orderId, figures, { number, customerId: payerId });
  needs.invoices.issue(tx, { orderId, days: 0 });
  openBill(tx, orderId);
  return orderId;
}

function refuseStale(db: Db, total: number, seen: number): void {
  if (total !== seen)
    throw new Refusal('stale_bill', `The cost is now ${formatMoney(total, requireShop(db))}.`);
}

/** The period that the desk can be paid for: none while Stripe may bill it, or while one is owed. */
export function deskPeriod(db: Db, membership: Membership, today: string): Period | null {
  const { id, plan } = membership;
  const { cardId, seen } = billedOf(db, id);
  const next = nextPeriod(membership);
  if (!next || cardId || seen?.isLive || unsettledRenewals(db, id).length > 0) return null;
  if (plan.price === 0 || plan.terms.kind !== 'recurring') return null;
  // Somebody who comes back after a whole period away starts afresh.
  if (next.renewsOn > today) return next;
  return { from: today, renewsOn: addSpan(today, { count: 1, unit: plan.terms.interval }) };
}

export function renewAtDesk(needs: Needs, tx: Tx, id: string, from: string): void {
  const { db } = tx;
  const membership = requireMembership(db, id);
  const period = deskPeriod(db, membership, shopDay(db, tx.now));
  if (period?.from !== from)
    throw new Refusal('stale_bill', 'That period is already billed. Look at the membership again.');
  const figures = chargeFor(db, membership, periodText(db, period), membership.plan.price);
  const orderId = billAtDesk(needs, tx, membership.payerId, figures);
  tx.append(renewalBooked, orderId, { membershipId: id, period, isUnwanted: false });
  tx.changed('billing');
}

/** Those that are due and known to have no card. One brought from elsewhere may still be billed there. */
export function lapsed(db: Db, today: string): Membership[] {
  return membershipsWhere(db, 'renews_on <= ? AND overdue_since IS NULL', today).filter(
    ({ id }) => {
      const { cardId, cardSet, seen } = billedOf(db, id);
      return cardSet !== null && !cardId && !seen?.isLive;
    },
  );
}

/** Starts the grace period of each. Nothing is owed until somebody asks to renew. */
export function noteLapses(tx: Tx): void {
  for (const membership of lapsed(tx.db, shopDay(tx.db, tx.now))) {
    const { id, plan } = membership;
    const period = nextPeriod(membership);
    if (!period) continue;
    const key = `due:${period.from}:${billedOf(tx.db, id).cardSet}`;
    if (plan.price === 0) payPeriod(tx, id, { key, orderId: null, ...period });
    else startGrace(tx, id, { key, orderId: null, dueOn: period.from });
  }
}

/** What a plan charges for some days that end on `until`, by the length of its period there. */
function worth({ price, terms }: SoldPlan, days: number, until: string, anchorDay: number): number {
  if (terms.kind !== 'recurring') return 0;
  const start = addSpan(until, { count: -1, unit: terms.interval }, anchorDay);
  const whole = BigInt(daysBetween(start, until));
  return Number((2n * BigInt(price) * BigInt(days) + whole) / (2n * whole));
}

/** The plan that the latest period began on, and each since, unless its bill was voided or refunded. */
function plansPaidFor(db: Db, membershipId: string): SoldPlan[] {
  const periods = new Set<string>();
  let [present, paidFor]: [SoldPlan[], SoldPlan[]] = [[], []];
  for (const fact of factsOf(db, membershipId)) {
    if (fact.is === 'granted' || fact.is === 'plan_changed') present = [fact.plan];
    if (fact.is === 'plan_changed' && !(fact.billId && returnedOn(db, fact.billId) > 0))
      paidFor = [...paidFor, fact.plan];
    // Two registers can each tell of the same period.
    if ((fact.is === 'granted' || fact.is === 'period_paid') && !periods.has(fact.key)) {
      periods.add(fact.key);
      paidFor = present;
    }
  }
  return paidFor;
}

export interface PlanQuote {
  readonly plan: SoldPlan;
  readonly daysLeft: number;
  readonly today: Figures;
  readonly renewsOn: string;
  readonly renewalTotal: number;
}

/** The days left cost what the new plan is dearer than any that was paid for them, and earn nothing. */
export function quoteChange(db: Db, now: number, id: string, variantId: string): PlanQuote {
  const plan = requirePlan(db, variantId);
  const membership = requireChangeable({ db, now }, id, plan);
  const { startsOn, freezes, anchorDay, isOnTrial, taxExempt } = membership;
  if (membership.overdue)
    throw new Refusal('overdue', 'Collect the overdue renewal before changing the plan.');
  const from = latest(shopDay(db, now), startsOn);
  const renewsOn = membership.renewsOn ?? from;
  const daysLeft = Math.max(0, daysBetween(from, renewsOn) - frozenDays(freezes, from, renewsOn));
  const worthOf = (each: SoldPlan): number => worth(each, daysLeft, renewsOn, anchorDay);
  const more = worthOf(plan) - Math.max(0, ...plansPaidFor(db, id).map(worthOf));
  const what = `Change of plan, ${periodText(db, { from, renewsOn })}`;
  return {
    plan,
    daysLeft,
    today: chargeFor(db, { plan, taxExempt }, what, isOnTrial ? 0 : Math.max(0, more)),
    renewsOn,
    renewalTotal: chargeFor(db, { plan, taxExempt }, '', plan.price).total,
  };
}

/** Answers whether there is now a bill on the counter. */
export function moveToPlan(
  needs: Needs,
  tx: Tx,
  { id, variantId, cost }: { id: string; variantId: string; cost: number },
): boolean {
  const { plan, today } = quoteChange(tx.db, tx.now, id, variantId);
  refuseStale(tx.db, today.total, cost);
  const { payerId } = requireMembership(tx.db, id);
  changePlan(tx, id, plan, cost > 0 ? billAtDesk(needs, tx, payerId, today) : undefined);
  return cost > 0;
}

import { addDays, daysBetween, formatDay } from '../../base/days.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { findCustomer } from '../customers/index.ts';
import type { SoldPlan } from '../plans/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { membershipEvents } from './events.ts';
import { type Membership, isOver } from './membership.ts';
import { keptIds, refuseSecondRecurring, requirePeople } from './people.ts';
import { liveMemberships, membershipsPaidBy, requireMembership } from './queries.ts';

const MAX_FREEZE_DAYS = 366;

function requireLive(tx: Tx, id: string): { membership: Membership; today: string } {
  const [membership, today] = [requireMembership(tx.db, id), shopDay(tx.db, tx.now)];
  if (isOver(membership, today)) throw new Refusal('ended', 'This membership has already ended.');
  return { membership, today };
}

export function canFreeze({ kind, paidUntil }: Membership): boolean {
  return kind !== 'pass' && paidUntil !== null;
}

function badDays(message: string): Refusal {
  return new Refusal('bad_range', message);
}

/** Both days are frozen. Answers the freeze's id. */
export function freeze(tx: Tx, id: string, days: { from: string; lastDay: string }): string {
  const { membership, today } = requireLive(tx, id);
  const { from, lastDay } = days;
  const { startsOn, endsOn, freezes, plan } = membership;
  const shown = (day: string): string => formatDay(day, requireShop(tx.db));
  if (!canFreeze(membership))
    throw new Refusal('cannot_freeze', `${plan.name} has no paid time that a freeze could save.`);
  if (membership.overdue)
    throw new Refusal('overdue', 'Collect the overdue renewal before freezing this membership.');
  if (lastDay < from) throw badDays('The freeze cannot end before it starts.');
  if (from < today) throw badDays('A freeze cannot start in the past.');
  if (from < startsOn) throw badDays(`The membership only starts on ${shown(startsOn)}.`);
  if (daysBetween(from, lastDay) >= MAX_FREEZE_DAYS || daysBetween(today, from) > MAX_FREEZE_DAYS)
    throw badDays('A freeze must start within a year, and can last a year at most.');
  if (endsOn !== null && from >= endsOn)
    throw badDays(`The membership’s last day is ${shown(addDays(endsOn, -1))}, before the freeze.`);
  const clash = freezes.find((other) => other.from <= lastDay && from <= other.lastDay);
  if (clash) {
    throw new Refusal(
      'overlap',
      `That overlaps the freeze from ${shown(clash.from)} to ${shown(clash.lastDay)}.`,
    );
  }
  const freezeId = tx.newId();
  tx.append(membershipEvents.frozen, id, { id: freezeId, from, lastDay });
  return freezeId;
}

/** Ends a freeze, so that today is not frozen. One that has not begun is called off. By default, the next. */
export function resume(tx: Tx, id: string, freezeId?: string): void {
  const { membership, today } = requireLive(tx, id);
  const pending = membership.freezes.filter(({ lastDay }) => lastDay >= today);
  const chosen = pending.find((other) => other.id === (freezeId ?? other.id));
  if (!chosen) throw new Refusal('not_frozen', 'That freeze is already over.');
  // Two registers may each have frozen today.
  const ending = chosen.from <= today ? pending.filter(({ from }) => from <= today) : [chosen];
  for (const other of ending) tx.append(membershipEvents.resumed, id, { id: other.id, on: today });
}

export function cancel(tx: Tx, id: string, when: 'now' | 'period_end'): void {
  const { membership, today } = requireLive(tx, id);
  if (when === 'period_end' && membership.renewsOn === null)
    throw new Refusal('not_renewing', 'This membership is not going to renew.');
  tx.append(membershipEvents.cancelled, id, { when, on: today });
}

/** Calls off a cancellation that has not taken effect. */
export function keep(tx: Tx, id: string): void {
  const { membership } = requireLive(tx, id);
  const { cancelled, payerId, memberIds, endsOn } = membership;
  if (!cancelled || !endsOn)
    throw new Refusal('not_cancelled', 'This membership is not cancelled.');
  if (findCustomer(tx.db, payerId)?.isErased)
    throw new Refusal('erased', 'Its payer has been erased, so it cannot renew.');
  refuseSecondRecurring(tx.db, memberIds, endsOn);
  tx.append(membershipEvents.kept, id, {});
}

/** The membership, provided that it can move to this plan. */
export function requireChangeable(
  tx: Pick<Tx, 'db' | 'now'>,
  id: string,
  plan: SoldPlan,
): Membership {
  const membership = requireMembership(tx.db, id);
  if (membership.renewsOn === null || plan.terms.kind !== 'recurring')
    throw new Refusal(
      'not_renewing',
      'Only a membership that renews can move, to a plan that does.',
    );
  if (plan.variantId === membership.plan.variantId && plan.price === membership.plan.price)
    throw new Refusal('same_plan', `They are already on ${plan.name}.`);
  requirePeople(tx.db, plan, membership.memberIds);
  return membership;
}

/** The paid-until day stays. A change that starts a new period pays for it with `payPeriod`. */
export function changePlan(tx: Tx, id: string, plan: SoldPlan, billId?: string): void {
  requireChangeable(tx, id, plan);
  tx.append(membershipEvents.plan_changed, id, { plan, ...(billId && { billId }) });
}

export function setMembers(tx: Tx, id: string, ids: readonly string[]): void {
  const { membership, today } = requireLive(tx, id);
  const memberIds = requirePeople(tx.db, membership.plan, ids);
  const before = keptIds(tx.db, membership.memberIds);
  const added = memberIds.filter((memberId) => !before.includes(memberId));
  if (membership.kind === 'recurring') refuseSecondRecurring(tx.db, added, today);
  if (added.length > 0 || memberIds.length < before.length)
    tx.append(membershipEvents.members_changed, id, { memberIds });
}

/** Nobody is billed for or as an erased customer. Their family keeps what is already paid for. */
export function leaveMemberships(tx: Tx, ids: readonly string[]): void {
  const [customerId = ''] = ids;
  const today = shopDay(tx.db, tx.now);
  for (const { id, memberIds } of liveMemberships(tx.db, customerId, today)) {
    const others = memberIds.filter((memberId) => !ids.includes(memberId));
    if (others.length === 0) cancel(tx, id, 'now');
    else tx.append(membershipEvents.members_changed, id, { memberIds: others });
  }
  for (const { id, renewsOn } of membershipsPaidBy(tx.db, customerId, today))
    if (renewsOn !== null) cancel(tx, id, 'period_end');
}

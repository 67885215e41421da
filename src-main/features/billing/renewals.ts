import { addDays, formatDay } from '../../base/days.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import {
  type Membership,
  type Period,
  addSpan,
  cancel,
  dropRenewal,
  failRenewal,
  findMembership,
  nextPeriod,
  payPeriod,
} from '../memberships/index.ts';
import { findOrder, isFromStripe, isMoney, tendersOf } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { renewalSettled } from './events.ts';
import { findRenewal, graceDays } from './queries.ts';

export function periodText(db: Db, { from, renewsOn }: Period): string {
  const shop = requireShop(db);
  return `${formatDay(from, shop)} to ${formatDay(addDays(renewsOn, -1), shop)}`;
}

export function startGrace(
  tx: Tx,
  membershipId: string,
  failure: { key: string; orderId: string | null; dueOn: string },
): void {
  const graceUntil = addDays(failure.dueOn, graceDays(tx.db));
  failRenewal(tx, membershipId, { ...failure, graceUntil });
}

/** Ends the grace period of a renewal that fell due with no card to bill, and so has no order. */
export function endLapse(tx: Tx, membershipId: string): void {
  const overdue = findMembership(tx.db, membershipId)?.overdue;
  if (overdue?.orderId === null) dropRenewal(tx, membershipId, overdue.key);
}

/**
 * A subscription that began or moved on a short month's last day has forgotten the 29th to 31st.
 * Giving the days up to that one puts the next bill there, and Stripe keeps to it from then on.
 */
function upToAnchor(membership: Membership | undefined, period: Period): Period {
  const next = membership && nextPeriod(membership);
  const isSame =
    next?.from === period.from && next.renewsOn.slice(0, 7) === period.renewsOn.slice(0, 7);
  const isMonth = period.renewsOn === addSpan(period.from, { count: 1, unit: 'month' });
  return isSame && isMonth ? next : period;
}

/** Whether giving up on this order would end a membership: nothing is paid of it, or of a later period. */
export function endsOnWriteOff(db: Db, orderId: string): boolean {
  const renewal = findRenewal(db, orderId);
  const renewsOn = renewal && findMembership(db, renewal.membershipId)?.renewsOn;
  if (!renewsOn || !renewal.period || renewsOn >= renewal.period.renewsOn) return false;
  return !tendersOf(db, orderId).some(isMoney);
}

/**
 * Gives the period once its order owes nothing. A void one is a period for free, as it is at Stripe,
 * unless the membership is ending or it was rung up at the desk. One that is written off unpaid ends
 * the membership: Stripe can write off by itself, and would let a dead card in month after month.
 */
export function settleRenewal(tx: Tx, orderId: string): void {
  const { db } = tx;
  const renewal = findRenewal(db, orderId);
  if (!renewal || (findOrder(db, orderId)?.owed ?? 1) > 0) return;
  const { membershipId, period, isSettled } = renewal;
  const tenders = tendersOf(db, orderId);
  const isPaid = tenders.some(isMoney);
  if (!isSettled) tx.append(renewalSettled, orderId, {});
  // One that was written off can be paid after all.
  else if (!isPaid) return;
  tx.changed('billing');
  if (!period) return;
  if (!isFromStripe(orderId) && tenders.every(({ method }) => method === 'credit_note')) return;
  const membership = findMembership(db, membershipId);
  const isWrittenOff = tenders.some(({ method }) => method === 'write_off');
  const isEnding = Boolean(membership?.endsOn) || (isWrittenOff && endsOnWriteOff(db, orderId));
  if (!isPaid && (isEnding || isWrittenOff)) dropRenewal(tx, membershipId, orderId);
  else payPeriod(tx, membershipId, { key: orderId, orderId, ...upToAnchor(membership, period) });
  // A paid period revives a membership that a refund had ended. It must not renew again.
  if (isEnding && findMembership(db, membershipId)?.renewsOn)
    cancel(tx, membershipId, 'period_end');
  endLapse(tx, membershipId);
}

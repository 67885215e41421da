import { addDays, daysBetween } from '../../base/days.ts';
import type { Db } from '../../ledger/index.ts';
import { shopDay } from '../shop/index.ts';
import { freezeOn, thawed } from './calendar.ts';
import { type Membership, isOver } from './membership.ts';
import { liveMemberships, pastMemberships } from './queries.ts';

/** Longer than a station is ever offline. After it, silence from Stripe means that nobody is billing. */
const UNHEARD_DAYS = 60;

export type Verdict =
  | { readonly is: 'in'; readonly mayEnter: true; readonly usesClass: boolean }
  /** Nothing has been heard of the renewal yet. To be let in and flagged. */
  | { readonly is: 'renewal_due'; readonly mayEnter: true; readonly dueOn: string }
  /** They may enter up to and including `graceUntil`. The order is the one that owes. */
  | {
      readonly is: 'overdue';
      readonly mayEnter: boolean;
      readonly dueOn: string;
      readonly graceUntil: string;
      readonly orderId: string | null;
    }
  | { readonly is: 'frozen'; readonly mayEnter: false; readonly resumesOn: string }
  | { readonly is: 'not_started'; readonly mayEnter: false; readonly startsOn: string }
  | { readonly is: 'no_classes'; readonly mayEnter: false }
  /** `since` is the first day that it did not cover. */
  | { readonly is: 'expired'; readonly mayEnter: false; readonly since: string };

export type Standing =
  | (Verdict & { readonly membership: Membership })
  | { readonly is: 'none'; readonly mayEnter: false; readonly membership: null };

/** What one membership says of a day. */
export function verdictOn(membership: Membership, today: string): Verdict {
  const { startsOn, endsOn, paidUntil, renewsOn, freezes, overdue, classes } = membership;
  if (isOver(membership, today)) return { is: 'expired', mayEnter: false, since: endsOn ?? today };
  if (today < startsOn) return { is: 'not_started', mayEnter: false, startsOn };
  const isFrozen = freezeOn(freezes, today) !== undefined;
  if (overdue && !(isFrozen && today <= overdue.graceUntil)) {
    const { dueOn, graceUntil, orderId } = overdue;
    return { is: 'overdue', mayEnter: today <= graceUntil, dueOn, graceUntil, orderId };
  }
  if (isFrozen) return { is: 'frozen', mayEnter: false, resumesOn: thawed(freezes, today) };
  if (classes?.left === 0) return { is: 'no_classes', mayEnter: false };
  if (paidUntil === null || today <= paidUntil)
    return { is: 'in', mayEnter: true, usesClass: classes !== null };
  if (renewsOn !== null && renewsOn <= today && daysBetween(renewsOn, today) <= UNHEARD_DAYS)
    return { is: 'renewal_due', mayEnter: true, dueOn: renewsOn };
  return { is: 'expired', mayEnter: false, since: addDays(paidUntil, 1) };
}

const BEST_FIRST = [
  'in',
  'renewal_due',
  'overdue',
  'frozen',
  'not_started',
  'no_classes',
  'expired',
];

/** A class is spent only when nothing else lets them in. */
function rank(verdict: Verdict): number {
  if (verdict.is === 'in' && verdict.usesClass) return BEST_FIRST.length;
  return BEST_FIRST.indexOf(verdict.is) + (verdict.mayEnter ? 0 : BEST_FIRST.length);
}

function soonestToEnd(a: Membership, b: Membership): number {
  return (a.endsOn ?? '9').localeCompare(b.endsOn ?? '9');
}

/** The one rule for who may come in, by which membership, and otherwise why not. */
export function standingOf(db: Db, customerId: string, nowMs: number): Standing {
  const today = shopDay(db, nowMs);
  const judged = (membership: Membership): Verdict & { membership: Membership } => ({
    ...verdictOn(membership, today),
    membership,
  });
  const [best] = liveMemberships(db, customerId, today)
    .map(judged)
    .toSorted((a, b) => rank(a) - rank(b) || soonestToEnd(a.membership, b.membership));
  if (best && best.is !== 'no_classes') return best;
  const [last] = pastMemberships(db, customerId, today, 1);
  // A pack that was used up long ago is not why a later membership has stopped working.
  if (best && (!last || last.kind === 'pass' || last.joinedOn <= best.membership.joinedOn))
    return best;
  return last ? judged(last) : { is: 'none', mayEnter: false, membership: null };
}

/** The packs that a class can be taken from today, the first to expire first. */
export function usablePacks(db: Db, customerId: string, nowMs: number): Membership[] {
  const today = shopDay(db, nowMs);
  return liveMemberships(db, customerId, today)
    .filter((membership) => membership.classes && verdictOn(membership, today).mayEnter)
    .toSorted(soonestToEnd);
}

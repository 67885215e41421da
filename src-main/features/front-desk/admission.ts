import { MINUTE_MS } from '../../base/clock.ts';
import type { Db } from '../../ledger/index.ts';
import { type Standing, standingOf } from '../memberships/index.ts';
import { shopDay } from '../shop/index.ts';
import type { Obstacle } from './events.ts';
import { isRefunded, isSpare } from './passes.ts';
import { type Visit, visitsOf } from './queries.ts';
import { waiverCheck } from './waiver.ts';

/** A scan this soon after a check-in is the same visit. */
const SAME_VISIT_MS = 60 * MINUTE_MS;

/** Who is at the desk. A guest has a host or a day pass, and with a pass needs no name. */
export interface Arrival {
  readonly customerId: string | null;
  readonly hostId?: string;
  readonly passId?: string;
}

export interface Admission {
  readonly standing: Standing;
  /** Null when they may come in. */
  readonly obstacle: Obstacle | null;
  /** What would let them in, the waiver aside. */
  readonly by: 'membership' | 'host' | 'pass' | null;
  /** The visit that they are on already. */
  readonly current: Visit | null;
}

const NO_STANDING: Standing = { is: 'none', mayEnter: false, membership: null };

/** Only a membership with no count brings guests, or one class would let in a crowd. */
export function mayBringGuests(standing: Standing): boolean {
  return standing.mayEnter && ['recurring', 'term'].includes(standing.membership.kind);
}

export function flagOf({ is }: Standing): Visit['flag'] {
  return is === 'renewal_due' || is === 'overdue' ? is : null;
}

function wayIn(db: Db, arrival: Arrival, standing: Standing, nowMs: number): Admission['by'] {
  const { hostId, passId } = arrival;
  // A guest who is covered anyway uses up nothing. One with a class pack keeps their class.
  if (standing.mayEnter && !standing.membership.classes) return 'membership';
  if (passId) return isSpare(db, passId, nowMs) ? 'pass' : null;
  if (hostId) return mayBringGuests(standingOf(db, hostId, nowMs)) ? 'host' : null;
  return standing.mayEnter ? 'membership' : null;
}

/** A visit stands while what let them in does. Using the last class does not end it, but a refund does. */
function isUnderWay(db: Db, visit: Visit, standing: Standing, nowMs: number): boolean {
  if (visit.passId && isRefunded(db, visit.passId)) return false;
  const isToday = visit.day === shopDay(db, nowMs);
  // A guest has no membership to come back in on, so their visit lasts the day.
  if (isToday && (visit.passId || visit.hostId) && !standing.mayEnter) return true;
  if (Math.abs(nowMs - visit.at) >= SAME_VISIT_MS) return false;
  return !visit.membershipId || standing.mayEnter || standing.is === 'no_classes';
}

/** Reads only. The membership comes before the waiver, since nobody signs before they have joined. */
export function admissionOf(db: Db, arrival: Arrival, nowMs: number): Admission {
  const { customerId } = arrival;
  const standing = customerId ? standingOf(db, customerId, nowMs) : NO_STANDING;
  const [last] = customerId ? visitsOf(db, customerId, 0, 1) : [];
  const current = last && isUnderWay(db, last, standing, nowMs) ? last : null;
  const by = wayIn(db, arrival, standing, nowMs);
  if (by === null)
    return { standing, current, by, obstacle: standing.mayEnter ? 'none' : standing.is };
  const isUnsigned = waiverCheck(db, customerId, nowMs)?.isMet === false;
  return { standing, current, by, obstacle: isUnsigned ? 'waiver' : null };
}

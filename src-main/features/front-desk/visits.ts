import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { requireCustomer } from '../customers/index.ts';
import { giveClassBack, spendClass } from '../memberships/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { type Admission, type Arrival, admissionOf, flagOf } from './admission.ts';
import {
  type VisitFacts,
  visitClassAdded,
  visitOverridden,
  visitRecorded,
  visitUndone,
} from './events.ts';
import { findVisit } from './queries.ts';

export interface Attempt {
  /** Absent when they were refused. */
  readonly visitId?: string;
  /** They were in already, and nothing was recorded. */
  readonly isRepeat: boolean;
}

const clocks = new Map<string, Intl.DateTimeFormat>();

function hourAt(timeMs: number, timeZone: string): number {
  const clock =
    clocks.get(timeZone) ??
    new Intl.DateTimeFormat('en', { timeZone, hour: 'numeric', hourCycle: 'h23' });
  clocks.set(timeZone, clock);
  return Number(clock.format(timeMs));
}

/** The class, if one is needed, is spent under the visit's id, which is how an undo finds it. */
function beginVisit(tx: Tx, arrival: Arrival, { standing, by }: Admission): VisitFacts {
  const { customerId, hostId = null, passId = null } = arrival;
  const visitId = tx.newId();
  const own = by === 'membership' ? standing : null;
  const pack = customerId && own?.membership?.classes ? spendClass(tx, customerId, visitId) : null;
  tx.changed('frontDesk');
  return {
    visitId,
    customerId,
    day: shopDay(tx.db, tx.now),
    hour: hourAt(tx.now, requireShop(tx.db).timeZone),
    membershipId: (pack ?? own?.membership)?.id ?? null,
    hostId: by === 'host' ? hostId : null,
    passId: by === 'pass' ? passId : null,
    classesLeft: pack?.classes?.left ?? null,
    flag: own && flagOf(own),
  };
}

function recordVisit(tx: Tx, facts: VisitFacts): Attempt {
  tx.append(visitRecorded, facts.customerId ?? facts.visitId, facts);
  return { visitId: facts.visitId, isRepeat: false };
}

/** A guest is refused outright when there is nothing to be a guest on, or a name is needed. */
function refuseStranded({ customerId, hostId, passId }: Arrival, admission: Admission): void {
  if (passId && !admission.by)
    throw new Refusal('pass_used', 'That day pass has been used or refunded, or is not for today.');
  if (hostId && !admission.by)
    throw new Refusal('no_host', 'Only a member who may come in today can bring a guest.');
  if (!customerId && admission.obstacle)
    throw new Refusal('needs_name', 'Guests sign the waiver too, so choose or add them by name.');
}

/** Someone who is turned away is an answer, not an error, and leaves no record. */
export function checkIn(tx: Tx, arrival: Arrival): Attempt {
  const admission = admissionOf(tx.db, arrival, tx.now);
  if (admission.current) return { visitId: admission.current.id, isRepeat: true };
  refuseStranded(arrival, admission);
  if (admission.obstacle) return { isRepeat: false };
  return recordVisit(tx, beginVisit(tx, arrival, admission));
}

export function letIn(tx: Tx, arrival: Arrival & { customerId: string }, reason: string): Attempt {
  const admission = admissionOf(tx.db, arrival, tx.now);
  const despite = admission.obstacle;
  if (admission.current || !despite) return checkIn(tx, arrival);
  const facts = beginVisit(tx, arrival, admission);
  tx.append(visitOverridden, arrival.customerId, { ...facts, despite }, { reason });
  return { visitId: facts.visitId, isRepeat: false };
}

/** Takes a class from someone who is in: for the visit itself, or else as a visit of its own. */
export function takeClass(tx: Tx, id: string): Attempt {
  const { id: customerId, label } = requireCustomer(tx.db, id);
  const admission = admissionOf(tx.db, { customerId }, tx.now);
  const { current } = admission;
  if (!current) throw new Refusal('not_in', `Check ${label} in first.`);
  const isForThisVisit = current.classesLeft === null;
  const facts = beginVisit(tx, { customerId }, { ...admission, by: null });
  const visitId = isForThisVisit ? current.id : facts.visitId;
  const pack = spendClass(tx, customerId, visitId);
  const classesLeft = pack.classes?.left ?? 0;
  if (!isForThisVisit) return recordVisit(tx, { ...facts, membershipId: pack.id, classesLeft });
  tx.append(visitClassAdded, customerId, { visitId, classesLeft });
  return { visitId, isRepeat: false };
}

/** Gives back its class or day pass. A second undo does nothing. */
export function undoVisit(tx: Tx, visitId: string): void {
  const visit = findVisit(tx.db, visitId);
  if (!visit) return;
  tx.append(visitUndone, visit.customerId ?? visitId, { visitId });
  giveClassBack(tx, visitId);
  tx.changed('frontDesk');
}

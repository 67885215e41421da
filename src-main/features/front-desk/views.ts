import type { Db } from '../../ledger/index.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import { type Customer, findCustomer, idsOfCustomer } from '../customers/index.ts';
import { type Standing, liveMemberships, summaryOf, usablePacks } from '../memberships/index.ts';
import { purchasesOf } from '../sales/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { type Admission, type Arrival, admissionOf, flagOf, mayBringGuests } from './admission.ts';
import { type Fix, SIGN, fixFor } from './fixes.ts';
import { type Visit, findVisit, monthOf } from './queries.ts';
import { type WaiverCheck, waiverCheck } from './waiver.ts';
import { OBSTACLE_WORDS, cautionOf, entryOf, guestWords } from './wording.ts';

/** Whom the desk is showing, and which of their visits. */
export interface Subject extends Arrival {
  readonly visitId?: string;
}

export interface Figures {
  readonly visits: number;
  readonly guests: number;
  readonly classes: { readonly left: number; readonly total: number } | null;
  readonly waiver: WaiverCheck | null;
  readonly owes: number;
}

interface Outcome {
  /** `ready` is someone who may come in and has not been checked in. */
  readonly is: 'in' | 'refused' | 'ready';
  readonly headline: string;
  readonly detail: string;
  readonly caution: string | null;
  readonly fix: Fix | null;
}

export interface DeskView extends Outcome {
  readonly subject: Subject;
  /** Null for a guest who gave no name. */
  readonly customer: Customer | null;
  readonly visit: { readonly id: string; readonly at: number; readonly usedClass: boolean } | null;
  readonly figures: Figures | null;
  readonly mayUseClass: boolean;
  readonly mayBringGuest: boolean;
}

export function standingWords(db: Db, standing: Standing): string {
  const { membership } = standing;
  if (!membership) return OBSTACLE_WORDS.none;
  return `${membership.plan.name} · ${summaryOf(membership, standing, requireShop(db))}`;
}

function figuresOf(db: Db, customerId: string, nowMs: number): Figures {
  const today = shopDay(db, nowMs);
  const packs = liveMemberships(db, customerId, today).flatMap(({ classes }) => classes ?? []);
  // A pack that is used up would only swell the total of the one that followed it.
  const counted = packs.some(({ left }) => left > 0)
    ? packs.filter(({ left }) => left > 0)
    : packs.slice(-1);
  const [left, total] = [sum(counted.map((it) => it.left)), sum(counted.map((it) => it.total))];
  return {
    ...monthOf(db, customerId, today),
    classes: packs.length > 0 ? { left, total } : null,
    waiver: waiverCheck(db, customerId, nowMs),
    owes: purchasesOf(db, idsOfCustomer(db, customerId)).owed,
  };
}

function outcomeOf(
  db: Db,
  subject: Subject,
  { standing, obstacle, by }: Admission,
  visit: Visit | null,
  nowMs: number,
): Outcome {
  const money = (amount: number): string => formatMoney(amount, requireShop(db));
  const fix = (): Fix | null =>
    obstacle === 'waiver' ? SIGN : fixFor(db, standing, shopDay(db, nowMs), money);
  const own = standing.membership ? standingWords(db, standing) : 'They have no plan or pass.';
  if (visit) {
    // The list of visits keeps the flag. The answer drops it once the renewal is paid.
    const caution = cautionOf({ ...visit, flag: visit.flag && flagOf(standing) });
    const isGuest = visit.hostId !== null || visit.passId !== null;
    const isOnIt = standing.is !== 'no_classes' && (visit.despite || standing.mayEnter);
    const detail = isOnIt && !isGuest ? own : entryOf(db, visit) || own;
    return { is: 'in', headline: 'Checked in', detail, caution, fix: caution ? fix() : null };
  }
  const detail = (by !== 'membership' && by && guestWords(db, subject)) || own;
  if (!obstacle)
    return { is: 'ready', headline: 'Ready to check in', detail, caution: null, fix: null };
  const caution =
    (obstacle === 'waiver' && waiverCheck(db, subject.customerId, nowMs)?.why) || null;
  return { is: 'refused', headline: OBSTACLE_WORDS[obstacle], detail, caution, fix: fix() };
}

/** How things stand now. It changes nothing, so the screen can ask again after a fix or an undo. */
export function deskView(db: Db, subject: Subject, nowMs: number): DeskView {
  const customer = findCustomer(db, subject.customerId) ?? null;
  const admission = admissionOf(db, subject, nowMs);
  const named = findVisit(db, subject.visitId ?? '');
  // A screen left open overnight must not go on saying that they are in.
  const visit = named?.day === shopDay(db, nowMs) ? named : admission.current;
  const member = customer && !customer.isErased ? customer : null;
  const isHere = member !== null && admission.current !== null;
  return {
    ...outcomeOf(db, subject, admission, visit, nowMs),
    subject,
    customer,
    visit: visit && { id: visit.id, at: visit.at, usedClass: visit.classesLeft !== null },
    figures: member && figuresOf(db, member.id, nowMs),
    mayUseClass: isHere && usablePacks(db, member.id, nowMs).length > 0,
    mayBringGuest: isHere && mayBringGuests(admission.standing),
  };
}

export interface VisitRow {
  readonly id: string;
  readonly at: number;
  readonly customer: Customer | null;
  readonly entry: string;
  readonly caution: string | null;
  readonly reason: string;
}

export function visitRow(db: Db, visit: Visit): VisitRow {
  const { id, at, reason } = visit;
  const customer = findCustomer(db, visit.customerId) ?? null;
  return { id, at, customer, entry: entryOf(db, visit), caution: cautionOf(visit), reason };
}

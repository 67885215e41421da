import { Refusal } from '../../base/refusal.ts';
import { type Db, eventById } from '../../ledger/index.ts';
import type { Role } from '../permissions.ts';
import { personEdited } from './events.ts';

const DEFAULT_IDLE_MINUTES = 5;
const NAMELESS = 'Former staff';

export interface Person {
  readonly id: string;
  readonly name: string;
  readonly role: Role;
  readonly active: boolean;
  readonly isErased: boolean;
}

interface Row {
  readonly id: string;
  readonly role: Role;
  readonly active: number;
  readonly name_event: string | null;
  readonly pin_event: string | null;
}

function rowOf(db: Db, id: string): Row | undefined {
  return db.get<Row>('SELECT * FROM staff WHERE id = ?', id);
}

function personOf(db: Db, { id, role, active, name_event: event }: Row): Person {
  const name = event && eventById(db, personEdited, event).personal?.name;
  return { id, name: name || NAMELESS, role, active: active === 1, isErased: !name };
}

export function everyone(db: Db): Person[] {
  return db
    .all<Row>('SELECT * FROM staff')
    .map((row) => personOf(db, row))
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }));
}

export function activeStaff(db: Db): Person[] {
  return everyone(db).filter(({ active }) => active);
}

export function hasStaff(db: Db): boolean {
  return db.get('SELECT 1 FROM staff LIMIT 1') !== undefined;
}

export function findPerson(db: Db, id: string): Person | null {
  const row = rowOf(db, id);
  return row ? personOf(db, row) : null;
}

export function requireActive(db: Db, id: string): Person {
  const person = findPerson(db, id);
  if (!person?.active) throw new Refusal('not_found', 'That person is not on the staff.');
  return person;
}

/** Null for someone who has been removed. Every call asks this, so it reads no name. */
export function roleOf(db: Db, id: string): Role | null {
  const row = rowOf(db, id);
  return row?.active ? row.role : null;
}

/** The name for an event's `staff`. Null when the event was nobody's. */
export function staffName(db: Db, id: string | null): string | null {
  return id === null ? null : (findPerson(db, id)?.name ?? NAMELESS);
}

/** Changes with every new PIN, and tells nothing of it. */
export function pinEventOf(db: Db, id: string): string | null {
  return rowOf(db, id)?.pin_event ?? null;
}

export function pinHashOf(db: Db, id: string): string | null {
  const event = pinEventOf(db, id);
  return (event && eventById(db, personEdited, event).personal?.pinHash) || null;
}

export function rulesOf(db: Db): { idleMinutes: number; recoveryDigest: string | null } {
  const row = db.get<{ idle_minutes: number | null; recovery_digest: string | null }>(
    'SELECT idle_minutes, recovery_digest FROM staff_rules',
  );
  return {
    idleMinutes: row?.idle_minutes ?? DEFAULT_IDLE_MINUTES,
    recoveryDigest: row?.recovery_digest ?? null,
  };
}

export function isApprovalUsed(db: Db, id: string): boolean {
  return db.get('SELECT 1 FROM used_approvals WHERE id = ?', id) !== undefined;
}

import { hash } from 'node:crypto';
import type { Db } from './database.ts';

/** An event as it is stored and as it travels between stations. */
export interface StoredEvent {
  readonly id: string;
  readonly station: string;
  readonly seq: number;
  readonly hlc: number;
  readonly at: number;
  readonly staff: string | null;
  readonly type: string;
  readonly version: number;
  readonly subject: string;
  readonly payload: string;
  readonly personalDigest: string | null;
  readonly hash: string;
  readonly personalSalt: string | null;
  readonly personalBody: string | null;
}

export const SELECT_EVENTS = `
  SELECT id, station, seq, hlc, at, staff, type, version, subject, payload, hash,
         personal_digest AS personalDigest, salt AS personalSalt, body AS personalBody
  FROM events LEFT JOIN personal_details ON event_id = id`;

export interface ChainHead {
  readonly seq: number;
  readonly hash: string;
}

export const EMPTY_CHAIN: ChainHead = { seq: 0, hash: '' };

const TICKS_PER_MS = 1024;
/** A little later, ticks pass 2^53 and adding one stops working. Only a wrong clock gets there. */
const LATEST_WALL_MS = Date.UTC(2200, 0, 1);

function sha256(parts: readonly unknown[]): string {
  return hash('sha256', JSON.stringify(parts));
}

export function digestOfPersonal(salt: string, body: string): string {
  return sha256([salt, body]);
}

export function hashOfEvent(previousHash: string, event: Omit<StoredEvent, 'hash'>): string {
  const { id, station, seq, hlc, at, staff, type, version, subject, payload } = event;
  return sha256([
    previousHash,
    id,
    station,
    seq,
    hlc,
    at,
    staff,
    type,
    version,
    subject,
    payload,
    event.personalDigest,
  ]);
}

/** What is wrong with an event that should follow `head`, or null. */
export function flawInLink(head: ChainHead, event: StoredEvent): string | null {
  if (event.seq !== head.seq + 1) return `follows number ${head.seq}, so events are missing`;
  if (event.hash !== hashOfEvent(head.hash, event)) return 'does not match its hash';
  const { personalSalt: salt, personalBody: body } = event;
  if (body !== null && digestOfPersonal(salt ?? '', body) !== event.personalDigest) {
    return 'has personal details that do not match their digest';
  }
  return null;
}

/** A chain as it stood at this number, or its head if it is shorter. */
export function linkAt(db: Db, station: string, seq: number): ChainHead {
  return (
    db.get<ChainHead>(
      'SELECT seq, hash FROM events WHERE station = ? AND seq <= ? ORDER BY seq DESC LIMIT 1',
      station,
      seq,
    ) ?? EMPTY_CHAIN
  );
}

export function headOf(db: Db, station: string): ChainHead {
  return linkAt(db, station, Number.MAX_SAFE_INTEGER);
}

/** The next events of these chains, in the order that this station learned of them. */
export function eventsAfter(
  db: Db,
  from: readonly { readonly station: string; readonly seq: number }[],
  limit: number,
): StoredEvent[] {
  return db.all<StoredEvent>(
    `${SELECT_EVENTS} WHERE position IN (
       SELECT e.position FROM json_each(?) run CROSS JOIN events e
       ON e.station = run.value ->> 'station' AND e.seq > run.value ->> 'seq' AND e.seq <= (run.value ->> 'seq') + ?
       ORDER BY e.position LIMIT ?
     ) ORDER BY position`,
    JSON.stringify(from),
    limit,
    limit,
  );
}

/** Hybrid logical time: the wall clock where that is ahead, and never a step back. */
export function nextLogicalTime(last: number, nowMs: number): number {
  return Math.max(last + 1, Math.min(nowMs, LATEST_WALL_MS) * TICKS_PER_MS);
}

/** Each chain's last event. It hops from one to the next through the index, and never scans the log. */
export function lastEvents(db: Db): Pick<StoredEvent, 'station' | 'seq' | 'hlc'>[] {
  return db.all(`
    WITH RECURSIVE stations (id) AS (
      SELECT min(station) FROM events
      UNION ALL
      SELECT (SELECT min(station) FROM events WHERE station > stations.id) FROM stations WHERE id IS NOT NULL
    )
    SELECT station, seq, hlc FROM events WHERE position IN (
      SELECT (SELECT position FROM events WHERE station = stations.id ORDER BY seq DESC LIMIT 1) FROM stations)`);
}

/** The last number held, by station. */
export function headsOf(db: Db): Record<string, number> {
  return Object.fromEntries(lastEvents(db).map(({ station, seq }) => [station, seq]));
}

export function stampOf({ hlc, station }: StoredEvent): string {
  return `${hlc.toString(36).padStart(11, '0')}.${station}`;
}

export function stationOf(stamp: string): string {
  return stamp.slice(stamp.indexOf('.') + 1);
}

import { SELECT_EVENTS, type StoredEvent, stampOf } from './chain.ts';
import { type Db, isStorageFailure } from './database.ts';
import { isErased, personalErased } from './erasure.ts';
import type { EventType, Follower, LedgerEvent } from './events.ts';
import { type Posting, postEntry } from './journal.ts';
import type { Migration } from './migrations.ts';
import { LEDGER_MIGRATIONS, LEDGER_PROJECTIONS } from './tables.ts';

const SELECT_APPLIED = `${SELECT_EVENTS} WHERE id NOT IN (SELECT p.event_id FROM parked_events p)`;

/** Keeps sums of the journal's lines. A line that is displaced comes again with its sign turned. */
export type JournalFollower = (db: Db, posting: Posting) => void;

/** What one feature keeps in the ledger. */
export interface Storage {
  readonly migrations?: readonly Migration[];
  readonly events?: readonly EventType[];
  readonly follows?: readonly Follower[];
  readonly followsJournal?: JournalFollower;
  /** Its tables that follow from the events alone. `verify` rebuilds and compares these. */
  readonly projections?: readonly string[];
  /** What to announce when another station's event, of those it declares or follows, arrives. */
  readonly topics?: readonly string[];
}

export interface Schema {
  readonly migrations: readonly Migration[];
  readonly projections: readonly string[];
  readonly journalFollowers: readonly JournalFollower[];
  readonly types: readonly EventType[];
  typeOf(event: { readonly type: string; readonly version: number }): EventType | undefined;
  followersOf(type: EventType): readonly Follower[];
  topicsOf(type: EventType): readonly string[];
}

export function joinStorage(parts: readonly Storage[]): Schema {
  const events: EventType[] = [personalErased, ...parts.flatMap((part) => part.events ?? [])];
  const types = new Map(events.map((event) => [`${event.type}@${event.version}`, event]));
  if (types.size !== events.length) throw new Error('An event type is declared twice');
  const followers = Map.groupBy(
    parts.flatMap((part) => part.follows ?? []),
    ({ of }) => of,
  );
  const topics = new Map<EventType, string[]>();
  for (const part of parts)
    for (const type of [...(part.events ?? []), ...(part.follows ?? []).map(({ of }) => of)])
      topics.set(type, [...(topics.get(type) ?? []), ...(part.topics ?? [])]);
  return {
    migrations: [...LEDGER_MIGRATIONS, ...parts.flatMap((part) => part.migrations ?? [])],
    projections: [...LEDGER_PROJECTIONS, ...parts.flatMap((part) => part.projections ?? [])],
    journalFollowers: parts.flatMap((part) => part.followsJournal ?? []),
    types: events,
    typeOf: ({ type, version }) => types.get(`${type}@${version}`),
    followersOf: (type) => followers.get(type) ?? [],
    topicsOf: (type) => topics.get(type) ?? [],
  };
}

function readEvent(type: EventType, stored: StoredEvent): LedgerEvent {
  const { id, station, at, staff, subject, personalBody } = stored;
  return {
    id,
    station,
    at,
    staff,
    subject,
    stamp: stampOf(stored),
    payload: type.payload.parse(JSON.parse(stored.payload)),
    personal: personalBody === null ? null : type.personal?.parse(JSON.parse(personalBody)),
  };
}

function project(db: Db, schema: Schema, type: EventType, stored: StoredEvent): void {
  const event = readEvent(type, stored);
  type.apply(db, event);
  for (const follower of schema.followersOf(type)) follower.apply(db, event);
  for (const posting of type.post ? postEntry(db, event, type.post(event)) : [])
    for (const follower of schema.journalFollowers) follower(db, posting);
}

/** Answers false, with nothing changed, if the event is at fault and not the file or the disk. */
function tryToProject(db: Db, schema: Schema, type: EventType, stored: StoredEvent): boolean {
  try {
    db.transaction(() => project(db, schema, type, stored));
    return true;
  } catch (error) {
    if (isStorageFailure(error)) throw error;
    return false;
  }
}

/**
 * Adds an event to the log and the tables. One from a newer version is parked until the upgrade,
 * and with `mayPark` so is one that this version fails to apply.
 */
export function storeEvent(db: Db, schema: Schema, given: StoredEvent, mayPark = false): void {
  const erased = given.personalBody !== null && isErased(db, given.subject);
  const event = erased ? { ...given, personalSalt: null, personalBody: null } : given;
  db.run(
    `INSERT INTO events (id, station, seq, hlc, at, staff, type, version, subject, payload, personal_digest, hash)
     VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    event.id,
    event.station,
    event.seq,
    event.hlc,
    event.at,
    event.staff,
    event.type,
    event.version,
    event.subject,
    event.payload,
    event.personalDigest,
    event.hash,
  );
  if (event.personalBody !== null) {
    db.run(
      'INSERT INTO personal_details (event_id, salt, body) VALUES (?, ?, ?)',
      event.id,
      event.personalSalt,
      event.personalBody,
    );
  }
  const type = schema.typeOf(event);
  if (type && !mayPark) project(db, schema, type, event);
  else if (!type || !tryToProject(db, schema, type, event))
    db.run('INSERT INTO parked_events (event_id) VALUES (?)', event.id);
}

export function applyParkedEvents(db: Db, schema: Schema): void {
  const parked = db.all<StoredEvent>(
    `${SELECT_EVENTS} WHERE id IN (SELECT p.event_id FROM parked_events p) ORDER BY position`,
  );
  if (parked.length === 0) return;
  db.transaction(() => {
    for (const event of parked) {
      const type = schema.typeOf(event);
      const readable = isErased(db, event.subject) ? { ...event, personalBody: null } : event;
      if (type && tryToProject(db, schema, type, readable))
        db.run('DELETE FROM parked_events WHERE event_id = ?', event.id);
    }
  });
}

export function isParked(db: Db, eventId: string): boolean {
  return db.get('SELECT 1 FROM parked_events WHERE event_id = ?', eventId) !== undefined;
}

export function parkedCount(db: Db): number {
  return db.get<{ count: number }>('SELECT count(*) AS count FROM parked_events')?.count ?? 0;
}

/** A subject's events in logical order, each with its type. */
export function historyOf(
  db: Db,
  schema: Schema,
  subject: string,
): { type: EventType; event: LedgerEvent }[] {
  return db
    .all<StoredEvent>(`${SELECT_APPLIED} AND subject = ? ORDER BY hlc, station`, subject)
    .flatMap((stored) => {
      const type = schema.typeOf(stored);
      return type ? [{ type, event: readEvent(type, stored) }] : [];
    });
}

/** A page of the events of these types, newest first: anyone's, or one person's. */
export function latestEvents(
  db: Db,
  types: readonly EventType[],
  { staff, offset, limit }: { staff: string | undefined; offset: number; limit: number },
): { type: EventType; event: LedgerEvent }[] {
  const names = types.map(({ type }) => type);
  return db
    .all<StoredEvent>(
      `${SELECT_APPLIED} AND position IN (
         SELECT position FROM events
         WHERE ${staff === undefined ? '' : 'staff = ? AND'} type IN (${names.map(() => '?').join(', ')})
         ORDER BY hlc DESC, position DESC LIMIT ? OFFSET ?
       ) ORDER BY hlc DESC, position DESC`,
      ...(staff === undefined ? names : [staff, ...names]),
      limit,
      offset,
    )
    .flatMap((stored) => {
      const type = types.find(
        (each) => each.type === stored.type && each.version === stored.version,
      );
      return type ? [{ type, event: readEvent(type, stored) }] : [];
    });
}

/** The event with this id, which the caller's own table says is of this type. */
export function eventById<Payload, Personal>(
  db: Db,
  type: EventType<Payload, Personal>,
  id: string,
): LedgerEvent<Payload, Personal> {
  const stored = db.get<StoredEvent>(`${SELECT_EVENTS} WHERE id = ? AND type = ?`, id, type.type);
  if (!stored) throw new Error(`No ${type.type} event ${id}`);
  return readEvent(type, stored) as LedgerEvent<Payload, Personal>;
}

/** A subject's events of one type, in logical order. */
export function eventsAbout<Payload, Personal>(
  db: Db,
  type: EventType<Payload, Personal>,
  subject: string,
): LedgerEvent<Payload, Personal>[] {
  return db
    .all<StoredEvent>(
      `${SELECT_APPLIED} AND subject = ? AND +type = ? AND version = ? ORDER BY hlc, station`,
      subject,
      type.type,
      type.version,
    )
    .map((stored) => readEvent(type, stored) as LedgerEvent<Payload, Personal>);
}

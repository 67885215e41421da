import { join } from 'node:path';
import { v7 as uuidv7 } from 'uuid';
import type { RandomBytes } from '../base/backoff.ts';
import { type Cancel, type Clock, SECOND_MS } from '../base/clock.ts';
import { Refusal } from '../base/refusal.ts';
import {
  type ChainHead,
  type StoredEvent,
  digestOfPersonal,
  hashOfEvent,
  headOf,
  headsOf,
  lastEvents,
  nextLogicalTime,
} from './chain.ts';
import { type Db, type OpenSqlite, isStorageFailure } from './database.ts';
import { type Disk, DiskGuard } from './disk-guard.ts';
import { personalErased } from './erasure.ts';
import { type Schema, applyParkedEvents, storeEvent } from './event-log.ts';
import type { EventType } from './events.ts';
import { type Identity, identity, startNewChain } from './identity.ts';
import { openForWriting } from './migrations.ts';
import { type Received, receiveEvents } from './receiving.ts';

export function ledgerPath(folder: string): string {
  return join(folder, 'ledger.sqlite');
}

/** One transaction: its events, table changes and queued work commit together or not at all. */
export interface Tx {
  readonly db: Db;
  readonly now: number;
  readonly identity: Identity;
  newId(): string;
  append<Payload, Personal>(
    type: EventType<Payload, Personal>,
    subject: string,
    payload: NoInfer<Payload>,
    personal?: NoInfer<Personal>,
  ): void;
  /** Queues outside work. Jobs of one subject run in the order they were queued. */
  enqueue(kind: string, subject: string): void;
  /** Names the parts of the API whose answers change once this commits. */
  changed(...topics: string[]): void;
}

export interface LedgerOptions {
  readonly folder: string;
  readonly schema: Schema;
  readonly clock: Clock;
  readonly disk: Disk;
  readonly randomBytes: RandomBytes;
  readonly openSqlite: OpenSqlite;
  currentStaff(): string | null;
  onChanged(topics: readonly string[]): void;
}

type AppendListener = (tx: Tx, subject: string, payload: never) => void;
type WriteListener = (tx: Tx, subjects: readonly string[]) => void;

/** The one writer of a shop's database. */
export class Ledger {
  readonly db: Db;
  readonly schema: Schema;
  readonly identity: Identity;
  readonly disk: DiskGuard;
  readonly #options: LedgerOptions;
  readonly #writeListeners: WriteListener[] = [];
  readonly #commitListeners: (() => void)[] = [];
  readonly #appendListeners = new Map<EventType, AppendListener[]>();
  #logicalTime: number;
  /** Remembered only within a transaction, which may yet be rolled back. */
  #head: ChainHead | null = null;
  #cancelScrub: Cancel | null = null;
  #backdatedTo: number | null = null;

  constructor(options: LedgerOptions) {
    const { folder, schema } = options;
    this.#options = options;
    this.schema = schema;
    this.db = openForWriting(ledgerPath(folder), schema.migrations, options.openSqlite);
    try {
      this.identity = identity.read(this.db) ?? startNewChain(this.db, options.randomBytes);
      this.#logicalTime = Math.max(0, ...lastEvents(this.db).map(({ hlc }) => hlc));
      applyParkedEvents(this.db, schema);
    } catch (error) {
      this.db.close();
      throw error;
    }
    this.disk = new DiskGuard(this.db, folder, options.disk, () => options.onChanged(['disk']));
    this.disk.check();
  }

  newId(): string {
    return uuidv7({ msecs: this.#now, random: this.#options.randomBytes(16) });
  }

  /** In whose name new work is written. */
  get staff(): string | null {
    return this.#options.currentStaff();
  }

  /** The listener runs last in the transaction of all new work, given the subjects of its events. */
  onWrite(listener: WriteListener): void {
    this.#writeListeners.push(listener);
  }

  /** The listener runs in the same transaction, straight after this station appends such an event. */
  onAppend<Payload, Personal>(
    type: EventType<Payload, Personal>,
    listener: (tx: Tx, subject: string, payload: Payload) => void,
  ): void {
    this.#appendListeners.set(type, [...(this.#appendListeners.get(type) ?? []), listener]);
  }

  /** The listener runs after each commit that added to this station's chain. */
  afterOwnEvents(listener: () => void): void {
    this.#commitListeners.push(listener);
  }

  /** Becomes the register of this letter, in one transaction with the work. */
  takeLetter(register: string, work: () => void): void {
    this.write(({ db }) => {
      identity.write(db, { ...this.identity, register });
      work();
    });
    Object.assign(this.identity, { register });
  }

  heads(): Record<string, number> {
    return headsOf(this.db);
  }

  /** New work, in the name of whoever is signed in. Refused while the disk is full. */
  write<T>(work: (tx: Tx) => T, staff = this.staff): T {
    return this.disk.begin(() => this.#commit(work, staff, this.#writeListeners));
  }

  /** Writes down what has already happened outside, on the reserve space if need be. */
  record<T>(work: (tx: Tx) => T, staff: string | null = null): T {
    return this.disk.finish(() => this.#commit(work, staff, []));
  }

  /** Makes a past for a new shop: all the work's writes commit as one, each at the time last set. */
  backdate(work: (setTime: (timeMs: number) => void) => void): void {
    try {
      this.write(() => work((timeMs) => (this.#backdatedTo = timeMs)));
    } finally {
      this.#backdatedTo = null;
    }
  }

  /**
   * Merges other stations' events for about `sliceMs`, as one transaction. Each station's must come
   * in its own order. The caller announces the topics.
   */
  receiveSome(events: readonly StoredEvent[], sliceMs: number): Received {
    const { db, schema } = this;
    const attempt = (isWary: boolean): Received =>
      db.transaction(() => db.batch(() => receiveEvents(db, schema, events, { sliceMs, isWary })));
    const received = this.disk.begin(() => {
      try {
        return attempt(false);
      } catch (error) {
        if (isStorageFailure(error)) throw error;
        return attempt(true);
      }
    });
    const taken = events.slice(0, received.taken);
    for (const { hlc } of taken) this.#logicalTime = Math.max(this.#logicalTime, hlc);
    if (taken.some(({ type }) => type === personalErased.type)) this.#scrubLog();
    return received;
  }

  /** Merges and announces them all. It stops with a refusal at one that breaks its chain. */
  receive(events: readonly StoredEvent[]): void {
    const { topics, broken } = this.receiveSome(events, Infinity);
    if (topics.length > 0) this.#options.onChanged(topics);
    if (!broken) return;
    const { event, flaw } = broken;
    throw new Refusal('broken_chain', `Event ${event.seq} of station ${event.station} ${flaw}.`);
  }

  /** Erases a subject's personal details, from the write-ahead log too. */
  erase(subject: string): void {
    this.write((tx) => tx.append(personalErased, subject, {}));
  }

  close(): void {
    this.#cancelScrub?.();
    this.db.close();
  }

  get #now(): number {
    return this.#backdatedTo ?? this.#options.clock.now();
  }

  /** Empties the write-ahead log. Sales must not wait for a backup that is reading it, so then it tries later. */
  #scrubLog(): void {
    const { sqlite } = this.db;
    this.#cancelScrub?.();
    const patienceMs = Number(sqlite.pragma('busy_timeout', { simple: true }));
    sqlite.pragma('busy_timeout = 0');
    try {
      if (sqlite.pragma('wal_checkpoint(TRUNCATE)', { simple: true }) === 0) return;
    } catch {
      // The erasure is committed. A full disk only delays the rest.
    } finally {
      sqlite.pragma(`busy_timeout = ${patienceMs}`);
    }
    this.#cancelScrub = this.#options.clock.after(10 * SECOND_MS, () => this.#scrubLog());
  }

  #commit<T>(work: (tx: Tx) => T, staff: string | null, listeners: readonly WriteListener[]): T {
    const { db } = this;
    if (db.sqlite.inTransaction && this.#backdatedTo === null)
      throw new Error('A transaction is already open: pass it on');
    const now = this.#now;
    const topics = new Set<string>();
    const subjects: string[] = [];
    let hasErased = false;
    const tx: Tx = {
      db,
      now,
      identity: this.identity,
      newId: () => this.newId(),
      append: (type, subject, payload, personal) => {
        subjects.push(subject);
        hasErased ||= type.type === personalErased.type;
        this.#append(type, { subject, payload, personal, staff, now });
        for (const listener of this.#appendListeners.get(type) ?? [])
          listener(tx, subject, payload as never);
      },
      enqueue(kind, subject) {
        db.run('INSERT INTO outbox (kind, subject) VALUES (?, ?)', kind, subject);
        topics.add('outbox');
      },
      changed: (...names) => names.forEach((name) => topics.add(name)),
    };
    const result = db.transaction(() => {
      try {
        const value = work(tx);
        for (const listener of listeners) listener(tx, subjects);
        return value;
      } finally {
        this.#head = null;
      }
    });
    if (hasErased) this.#scrubLog();
    if (topics.size > 0) this.#options.onChanged([...topics]);
    if (subjects.length > 0) for (const listener of this.#commitListeners) listener();
    return result;
  }

  #append(
    type: EventType,
    fact: {
      subject: string;
      payload: unknown;
      personal: unknown;
      staff: string | null;
      now: number;
    },
  ): void {
    if (!this.schema.typeOf(type)) throw new Error(`No feature declares the event ${type.type}`);
    const head = this.#head ?? headOf(this.db, this.identity.stationId);
    const body = fact.personal === undefined ? null : JSON.stringify(fact.personal);
    const salt = body === null ? null : this.#options.randomBytes(16).toString('hex');
    this.#logicalTime = nextLogicalTime(this.#logicalTime, fact.now);
    const event = {
      id: this.newId(),
      station: this.identity.stationId,
      seq: head.seq + 1,
      hlc: this.#logicalTime,
      at: fact.now,
      staff: fact.staff,
      type: type.type,
      version: type.version,
      subject: fact.subject,
      // Parsing drops undeclared fields, which could otherwise be sealed into the chain for good.
      payload: JSON.stringify(type.payload.parse(fact.payload)),
      personalDigest: salt === null || body === null ? null : digestOfPersonal(salt, body),
      personalSalt: salt,
      personalBody: body,
    };
    const sealed = Object.assign(event, { hash: hashOfEvent(head.hash, event) });
    this.#head = null;
    storeEvent(this.db, this.schema, sealed);
    this.#head = sealed;
  }
}

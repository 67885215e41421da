import { hash } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { SELECT_EVENTS, type StoredEvent, hashOfEvent, headOf, linkAt } from './chain.ts';
import type { Db, SqlValue } from './database.ts';
import { type Schema, isParked, storeEvent } from './event-log.ts';

const PAGE = 100;
const LOG_TABLES = ['events', 'personal_details', 'parked_events'];

/** Two copies of a station wrote different events after this number. */
export interface Fork {
  readonly station: string;
  readonly seq: number;
}

/**
 * The chain that the events after a fork move to. Null if there are none here. It is named after
 * the first of them, so every station that holds them makes the same chain.
 */
export function graftOf(db: Db, { station, seq }: Fork): string | null {
  const first = linkAt(db, station, seq + 1);
  return first.seq > seq ? hash('sha256', first.hash).slice(0, 16) : null;
}

/**
 * Builds a ledger again in an empty file, with the events after each fork as a chain of their own.
 * Nothing else in an event changes. The tables depend on who wrote what, so they are rebuilt too.
 */
export class Regraft {
  readonly #from: Db;
  readonly #to: Db;
  readonly #schema: Schema;
  readonly #forks: readonly Fork[];
  #position = 0;

  constructor(from: Db, to: Db, schema: Schema, forks: readonly Fork[]) {
    this.#from = from;
    this.#to = to;
    this.#schema = schema;
    this.#forks = forks;
  }

  /** Copies the events so far, a few at a time, so that the station can go on selling. */
  async catchUp(stop?: AbortSignal): Promise<void> {
    while (this.#to.transaction(() => this.#copyPage())) {
      await nextTurn();
      stop?.throwIfAborted();
    }
  }

  /** Once nothing writes to the old file: the last events, and all that is this station's alone. */
  async finish(): Promise<void> {
    await this.catchUp();
    const [from, to] = [this.#from, this.#to];
    const rebuilt = new Set([...LOG_TABLES, ...this.#schema.projections]);
    const tables = from.all<{ name: string }>(
      `SELECT name FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name NOT LIKE 'sqlite%'`,
    );
    to.transaction(() => {
      for (const { name } of tables.filter((table) => !rebuilt.has(table.name))) {
        to.run(`DELETE FROM ${name}`);
        for (const row of from.each<Record<string, SqlValue>>(`SELECT * FROM ${name}`)) {
          const values = Object.values(row);
          to.run(`INSERT INTO ${name} VALUES (${values.map(() => '?').join()})`, ...values);
        }
      }
    });
  }

  #copyPage(): boolean {
    const from = this.#from;
    const upTo = this.#position + PAGE;
    const sql = `${SELECT_EVENTS} WHERE position > ? AND position <= ? ORDER BY position`;
    const events = from.all<StoredEvent>(sql, this.#position, upTo);
    for (const event of events)
      storeEvent(this.#to, this.#schema, this.#moved(event), isParked(from, event.id));
    // Positions have no gaps, since no event is ever deleted.
    this.#position += events.length;
    return events.length === PAGE;
  }

  #moved(event: StoredEvent): StoredEvent {
    const fork = this.#forks.find(
      ({ station, seq }) => station === event.station && seq < event.seq,
    );
    const station = fork && graftOf(this.#from, fork);
    if (!fork || !station) return event;
    const moved = { ...event, station, seq: event.seq - fork.seq };
    return { ...moved, hash: hashOfEvent(headOf(this.#to, station).hash, moved) };
  }
}

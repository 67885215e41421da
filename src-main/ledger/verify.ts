import {
  type ChainHead,
  EMPTY_CHAIN,
  SELECT_EVENTS,
  type StoredEvent,
  flawInLink,
} from './chain.ts';
import { Db, type SqlValue, isDamage, openSqlite } from './database.ts';
import { isErased } from './erasure.ts';
import { type Schema, isParked, storeEvent } from './event-log.ts';
import { migrate } from './migrations.ts';

export type Verdict =
  | { readonly ok: true; readonly events: number; readonly entries: number }
  | { readonly ok: false; readonly problem: string };

type Row = Readonly<Record<string, SqlValue>>;

function nameOf(event: StoredEvent): string {
  return `Event ${event.seq} of station ${event.station} (${event.type}, ${event.id})`;
}

function flawInFile(db: Db): string | null {
  let result: unknown;
  try {
    result = db.sqlite.pragma('integrity_check(1)', { simple: true });
  } catch (error) {
    if (!isDamage(error)) throw error;
    result = 'some of its pages cannot be read.';
  }
  return result === 'ok' ? null : `The database file is damaged: ${String(result)}`;
}

function flawInChains(db: Db): string | null {
  const heads = new Map<string, ChainHead>();
  for (const event of db.each<StoredEvent>(`${SELECT_EVENTS} ORDER BY position`)) {
    const flaw = flawInLink(heads.get(event.station) ?? EMPTY_CHAIN, event);
    if (flaw) return `${nameOf(event)} ${flaw}.`;
    if (
      event.personalDigest !== null &&
      (event.personalBody === null) !== isErased(db, event.subject)
    ) {
      return event.personalBody === null
        ? `${nameOf(event)} has lost personal details that were never erased.`
        : `${nameOf(event)} still has personal details that were erased.`;
    }
    heads.set(event.station, event);
  }
  return null;
}

function flawInJournal(db: Db): string | null {
  const entry = db.get<{ entry: string; balance: number }>(
    'SELECT entry, sum(amount) AS balance FROM journal_lines GROUP BY entry HAVING balance <> 0 LIMIT 1',
  );
  return entry ? `Journal entry ${entry.entry} is out of balance by ${entry.balance}.` : null;
}

/** A table's rows in an order that is the same everywhere. `rowref` is local, so it is left out. */
export function comparableRows(db: Db, table: string): IterableIterator<Row> {
  const columns = db
    .all<{ name: string }>(`SELECT name FROM pragma_table_info(?) WHERE name <> 'rowref'`, table)
    .map((column) => `"${column.name}"`)
    .join(', ');
  return db.each<Row>(`SELECT ${columns} FROM ${table} ORDER BY ${columns}`);
}

function flawInTable(db: Db, rebuilt: Db, table: string): string | null {
  const [stored, expected] = [comparableRows(db, table), comparableRows(rebuilt, table)];
  const keyOf = (row: Row): string => String(Object.values(row)[0]);
  try {
    for (;;) {
      const row: Row | undefined = stored.next().value;
      const wanted: Row | undefined = expected.next().value;
      if (wanted && (!row || keyOf(row) > keyOf(wanted)))
        return `Table ${table} lacks row ${keyOf(wanted)}.`;
      if (!row) return null;
      if (!wanted || keyOf(row) < keyOf(wanted))
        return `Table ${table} has row ${keyOf(row)}, which no event made.`;
      const column = Object.keys(row).find((name) => row[name] !== wanted[name]);
      if (column) {
        return `Table ${table}, row ${keyOf(row)}: ${column} is ${row[column]}, but the events give ${wanted[column]}.`;
      }
    }
  } finally {
    stored.return?.();
    expected.return?.();
  }
}

function flawInProjections(db: Db, schema: Schema): string | null {
  // An empty name is a temporary database on disk, so that a large shop needs little memory.
  const rebuilt = new Db(openSqlite('', {}));
  try {
    migrate(rebuilt, 0, schema.migrations);
    rebuilt.sqlite.exec('BEGIN');
    for (const event of db.each<StoredEvent>(`${SELECT_EVENTS} ORDER BY position`)) {
      try {
        storeEvent(rebuilt, schema, event, isParked(db, event.id));
      } catch (error) {
        return `${nameOf(event)} cannot be applied: ${String(error)}`;
      }
    }
    for (const table of schema.projections) {
      const flaw = flawInTable(db, rebuilt, table);
      if (flaw) return flaw;
    }
    return null;
  } finally {
    rebuilt.close();
  }
}

/** Checks the file, the hash chains, the journal's balance, and that the tables equal a rebuild. */
export function verifyLedger(db: Db, schema: Schema): Verdict {
  const problem =
    flawInFile(db) ?? flawInChains(db) ?? flawInJournal(db) ?? flawInProjections(db, schema);
  if (problem) return { ok: false, problem };
  const count = (table: string): number =>
    db.get<{ count: number }>(`SELECT count(*) AS count FROM ${table}`)?.count ?? 0;
  return { ok: true, events: count('events'), entries: count('journal_entries') };
}

import Sqlite from 'better-sqlite3';
import { Refusal, systemCodeOf } from '../base/refusal.ts';
import { type Deferred, merged } from './backlog.ts';

export type SqlValue = string | number | null;
export type OpenSqlite = (path: string, options: Sqlite.Options) => Sqlite.Database;

export const openSqlite: OpenSqlite = (path, options) => new Sqlite(path, options);

/**
 * SQLite plans a statement afresh at every run once its planner has looked at a bound value, which
 * costs five times a look-up. `+?` hides the value from the planner, and still uses the index.
 */
function plannedOnce(sql: string): string {
  return sql.replace(/'[^']*'|--.*|\?/g, (token) => (token === '?' ? '+?' : token));
}

/**
 * A cache fills in time and stays full, so the counter's is small: the system's own is behind it.
 * An import writes to its indexes at random, and alone it has the computer to itself.
 */
const CACHE_MB = { the_counter: 16, an_import: 64, an_import_alone: 256 } as const;

/** A connection that prepares and plans each statement once. Row types are the caller's word. */
export class Db {
  readonly sqlite: Sqlite.Database;
  readonly #statements = new Map<string, Sqlite.Statement<SqlValue[]>>();
  readonly #upserts = new Map<string, string>();
  readonly #transaction: Sqlite.Transaction<(work: () => unknown) => unknown>;
  #backlog: Deferred[] | null = null;

  constructor(sqlite: Sqlite.Database) {
    this.sqlite = sqlite;
    this.#transaction = sqlite.transaction((work: () => unknown) => work());
  }

  get<Row>(sql: string, ...values: SqlValue[]): Row | undefined {
    return this.#prepared(sql).get(...values) as Row | undefined;
  }

  all<Row>(sql: string, ...values: SqlValue[]): Row[] {
    return this.#prepared(sql).all(...values) as Row[];
  }

  /** Streams rows. The connection cannot write until the loop ends. */
  each<Row>(sql: string, ...values: SqlValue[]): IterableIterator<Row> {
    return this.sqlite.prepare<SqlValue[], Row>(sql).iterate(...values);
  }

  /** Answers how many rows changed. */
  run(sql: string, ...values: SqlValue[]): number {
    return this.#prepared(sql).run(...values).changes;
  }

  /** Answers the new row's rowid, or null if the statement ignored it. */
  insert(sql: string, ...values: SqlValue[]): number | null {
    const { changes, lastInsertRowid } = this.#prepared(sql).run(...values);
    return changes === 0 ? null : Number(lastInsertRowid);
  }

  /** Inserts a row, or sets the given columns where its first column, the key, is already there. */
  upsert(table: string, row: Readonly<Record<string, SqlValue>>): void {
    const columns = Object.keys(row);
    const shape = `${table} ${columns.join()}`;
    let sql = this.#upserts.get(shape);
    if (!sql) {
      const [key, ...rest] = columns;
      sql = `INSERT INTO ${table} (${key}, ${rest.join(', ')}) VALUES (?${', ?'.repeat(rest.length)})
       ON CONFLICT (${key}) DO UPDATE SET ${rest.map((name) => `${name} = excluded.${name}`).join(', ')}`;
      this.#upserts.set(shape, sql);
    }
    this.run(sql, ...Object.values(row));
  }

  transaction<T>(work: () => T): T {
    const length = this.#backlog?.length ?? 0;
    try {
      return this.#transaction.immediate(work) as T;
    } catch (error) {
      this.#backlog?.splice(length);
      throw error;
    }
  }

  /** Writes to a sum or a search index: at once, or at the end of the batch that is under way. */
  defer(write: Deferred): void {
    if (this.#backlog) this.#backlog.push(write);
    else this.run(write.sql, ...write.keys, ...(write.amounts ?? []));
  }

  /**
   * Applies many events inside a transaction, writing each sum once and the search indexes together.
   * The work must read neither, and if it throws the transaction must be rolled back.
   */
  batch<T>(work: () => T): T {
    if (this.#backlog) return work();
    const backlog: Deferred[] = (this.#backlog = []);
    try {
      const result = work();
      this.#backlog = null;
      for (const write of merged(backlog)) this.defer(write);
      return result;
    } finally {
      this.#backlog = null;
    }
  }

  sizeCacheFor(work: keyof typeof CACHE_MB): void {
    this.sqlite.pragma(`cache_size = -${CACHE_MB[work] * 1024}`);
  }

  close(): void {
    this.sqlite.close();
  }

  #prepared(sql: string): Sqlite.Statement<SqlValue[]> {
    let statement = this.#statements.get(sql);
    if (!statement) {
      statement = this.sqlite.prepare<SqlValue[]>(plannedOnce(sql));
      this.#statements.set(sql, statement);
    }
    return statement;
  }
}

export function damaged(path: string, cause?: unknown): Refusal {
  return new Refusal(
    'corrupt_database',
    `${path} is damaged or is not a Holdfast database. It has been left as it is. Restore a backup with "holdfast restore".`,
    { cause },
  );
}

export function isDamage(error: unknown): boolean {
  return /^SQLITE_(NOTADB|CORRUPT)/.test(systemCodeOf(error));
}

/** Whether the file or the disk is at fault, and not what was asked of it. */
export function isStorageFailure(error: unknown): boolean {
  return /^SQLITE_(?!CONSTRAINT|MISMATCH|TOOBIG|RANGE|ERROR$)/.test(systemCodeOf(error));
}

/** Names the cause when SQLite cannot read a file. Other errors pass through. */
export function explainUnreadable(error: unknown, path: string): unknown {
  const code = systemCodeOf(error);
  if (isDamage(error)) return damaged(path, error);
  if (/^SQLITE_(CANTOPEN|IOERR|FULL|READONLY)/.test(code)) {
    return new Refusal(
      'unreadable_database',
      `${path} cannot be opened. Check that its disk is connected, has free space and can be written to.`,
      { cause: error },
    );
  }
  return error;
}

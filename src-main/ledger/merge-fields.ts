import type { Db, SqlValue } from './database.ts';

type Fields = Readonly<Record<string, SqlValue | undefined>>;

/** Stored as stamp → columns, since one edit usually sets many. Sorted, so stations agree on the text. */
function packStamps(stamps: ReadonlyMap<string, string>): string {
  const byStamp = Map.groupBy([...stamps.keys()].toSorted(), (column) => stamps.get(column));
  return JSON.stringify([...byStamp]);
}

function unpackStamps(text: string): Map<string, string> {
  const byStamp = JSON.parse(text) as [string, string[]][];
  return new Map(byStamp.flatMap(([stamp, columns]) => columns.map((column) => [column, stamp])));
}

/** By the columns as they were given. Rows are many, and their sets of columns few. */
const sortedColumns = new Map<string, string>();

/** What `mergeFields` would store for a row that is new, for a caller that inserts it whole. */
export function firstStamps(stamp: string, fields: Fields): string {
  const columns = Object.keys(fields).filter((column) => fields[column] !== undefined);
  if (columns.length === 0) return '[]';
  const key = columns.join();
  let sorted = sortedColumns.get(key);
  if (!sorted) sortedColumns.set(key, (sorted = JSON.stringify(columns.toSorted())));
  return `[[${JSON.stringify(stamp)},${sorted}]]`;
}

/**
 * Applies an edit to the row with this id, field by field, so that events can arrive in any order.
 * The `latest` edit of a field wins, or for facts that cannot change, the `earliest` report.
 * The table needs `id` and `stamps` columns, and a default for every other.
 */
export function mergeFields(
  db: Db,
  table: string,
  id: string,
  stamp: string,
  fields: Fields,
  winner: 'latest' | 'earliest' = 'latest',
): void {
  const row = db.get<{ stamps: string }>(`SELECT stamps FROM ${table} WHERE id = ?`, id);
  const won: Record<string, SqlValue> = {};
  if (!row) {
    for (const [column, value] of Object.entries(fields))
      if (value !== undefined) won[column] = value;
    return db.upsert(table, { id, stamps: firstStamps(stamp, won), ...won });
  }
  const stamps = unpackStamps(row.stamps);
  for (const [column, value] of Object.entries(fields)) {
    const held = stamps.get(column);
    if (value === undefined) continue;
    if (held !== undefined && (winner === 'latest' ? held > stamp : held < stamp)) continue;
    stamps.set(column, stamp);
    won[column] = value;
  }
  const changes = { stamps: packStamps(stamps), ...won };
  // Not an upsert: that checks NOT NULL on the columns which lost, before it finds the row.
  const settings = Object.keys(changes).map((column) => `${column} = ?`);
  db.run(`UPDATE ${table} SET ${settings.join(', ')} WHERE id = ?`, ...Object.values(changes), id);
}

/** The fields of `next` that differ from `current`: an edit claims only what it changes. */
export function changedFields<T extends object>(
  current: Partial<T> | undefined,
  next: T,
): Partial<T> {
  const changed: Partial<T> = {};
  for (const key of Object.keys(next) as (keyof T)[]) {
    if (JSON.stringify(current?.[key]) !== JSON.stringify(next[key])) changed[key] = next[key];
  }
  return changed;
}

export function asFlag(value: boolean | undefined): number | undefined {
  return value === undefined ? undefined : Number(value);
}

export function asJson(value: unknown): string | undefined {
  return value === undefined ? undefined : JSON.stringify(value);
}

/** A write that can wait. Those with the same statement and `keys` have their `amounts` added up. */
export interface Deferred {
  readonly sql: string;
  readonly keys: readonly (string | number | null)[];
  /** Bound after the keys. With none, the write is never merged with another. */
  readonly amounts?: readonly number[];
}

/** The fewest writes that do the same, in the order that each first came. Sums of nothing are left out. */
export function merged(backlog: readonly Deferred[]): Deferred[] {
  const writes: Deferred[] = [];
  const sums = new Map<string, Map<string, number[]>>();
  for (const write of backlog) {
    const { sql, keys, amounts } = write;
    if (!amounts) {
      writes.push(write);
      continue;
    }
    let rows = sums.get(sql);
    if (!rows) sums.set(sql, (rows = new Map<string, number[]>()));
    const key = keys.join('\0');
    const held = rows.get(key);
    if (held) amounts.forEach((amount, index) => (held[index] = (held[index] ?? 0) + amount));
    else {
      const first = [...amounts];
      rows.set(key, first);
      writes.push({ sql, keys, amounts: first });
    }
  }
  return writes.filter(({ amounts }) => amounts?.some((amount) => amount !== 0) ?? true);
}

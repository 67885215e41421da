import type { Account, Db, SqlValue } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import type { Fact, Measure } from './facts.ts';

export interface Sum {
  readonly amount: number;
  readonly count: number;
}

export interface TallyRow extends Sum {
  readonly measure: Measure;
  readonly key: string;
}

/** Facts, summed by measure and key. */
export class Tally {
  readonly #sums = new Map<Measure, Map<string, TallyRow>>();

  constructor(rows: Iterable<TallyRow>) {
    for (const { measure, key, amount, count } of rows) {
      const sums = this.#sums.get(measure) ?? new Map<string, TallyRow>();
      const held = this.of(measure, key);
      sums.set(key, { measure, key, amount: held.amount + amount, count: held.count + count });
      this.#sums.set(measure, sums);
    }
  }

  of(measure: Measure, key = ''): Sum {
    const { amount = 0, count = 0 } = this.#sums.get(measure)?.get(key) ?? {};
    return { amount, count };
  }

  /** The keys that any of these measures has. */
  keys(...measures: Measure[]): string[] {
    const keys = measures.flatMap((measure) => [...(this.#sums.get(measure)?.keys() ?? [])]);
    return [...new Set(keys)].toSorted();
  }

  total(measure: Measure): Sum {
    const rows = [...(this.#sums.get(measure)?.values() ?? [])];
    return { amount: sum(rows.map((row) => row.amount)), count: sum(rows.map((row) => row.count)) };
  }

  debits(account: Account): number {
    return this.of('account', account).amount;
  }

  credits(account: Account): number {
    // Not a plain minus, which would make −0 of nothing.
    return 0 - this.debits(account);
  }
}

/** A table of sums, whose rows are grouped by the columns that `scope` declares. */
export function tallyTable(
  table: string,
  scope: Readonly<Record<string, 'TEXT' | 'INTEGER'>>,
): { sql: string; add(db: Db, within: readonly SqlValue[], facts: readonly Fact[]): void } {
  const keys = [...Object.keys(scope), 'measure', 'key'];
  const add = `
    INSERT INTO ${table} VALUES (?, ?${', ?'.repeat(keys.length)})
    ON CONFLICT DO UPDATE SET amount = amount + excluded.amount, count = count + excluded.count`;
  const columns = Object.entries(scope).map(([name, type]) => `${name} ${type} NOT NULL`);
  return {
    // No row is left at zero: a line posted and then displaced must leave no more than one never posted.
    sql: `
      CREATE TABLE ${table} (
        ${columns.join(', ')},
        measure TEXT NOT NULL,
        key TEXT NOT NULL,
        amount INTEGER NOT NULL,
        count INTEGER NOT NULL,
        PRIMARY KEY (${keys.join(', ')})
      ) STRICT, WITHOUT ROWID;
      CREATE TRIGGER ${table}_drop_zeros AFTER UPDATE ON ${table} WHEN new.amount = 0 AND new.count = 0
        BEGIN DELETE FROM ${table} WHERE ${keys.map((key) => `${key} = new.${key}`).join(' AND ')}; END;`,
    add(db, within, facts) {
      for (const [measure, key, amount, count] of facts)
        if (amount !== 0 || count !== 0)
          db.defer({ sql: add, keys: [...within, measure, key], amounts: [amount, count] });
    },
  };
}

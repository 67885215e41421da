import { z } from 'zod';
import { SECOND_MS } from '../base/clock.ts';
import { type Tx, localValue } from '../ledger/index.ts';
import type { Restoration } from './feature.ts';

const SERIES_EPOCH_MS = Date.UTC(2026, 0, 1);
const START = { series: '', last: 0 };

export interface Numbering {
  readonly next: (tx: Tx) => string;
  /**
   * Keeps a restored shop from repeating a number issued since its backup. The replaced file knows
   * the last one. Without it nothing does, so a series named after this moment begins.
   */
  readonly skipIssued: (restoration: Restoration) => void;
}

/** This register's running numbers for one kind of document, such as `A-000123`. */
export function numbering(key: string, digits: number): Numbering {
  const saved = localValue(key, z.object({ series: z.string(), last: z.int() }));
  return {
    next(tx) {
      const { series, last } = saved.read(tx.db) ?? START;
      saved.write(tx.db, { series, last: last + 1 });
      return [tx.identity.register, series, String(last + 1).padStart(digits, '0')]
        .filter(Boolean)
        .join('-');
    },
    skipIssued({ db, replaced, isNewRegister, now }) {
      if (isNewRegister) return saved.clear(db);
      const restored = saved.read(db) ?? START;
      const latest = replaced && (saved.read(replaced) ?? START);
      if (latest && latest.last >= restored.last) return saved.write(db, latest);
      const series = Math.floor(Math.abs(now - SERIES_EPOCH_MS) / SECOND_MS)
        .toString(36)
        .toUpperCase();
      saved.write(db, { series, last: restored.last });
    },
  };
}

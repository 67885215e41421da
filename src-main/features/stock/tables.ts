import type { Storage } from '../../ledger/index.ts';
import { follows, stockCounted, stockDelivered, stockEdited, stockWasted } from './events.ts';

/** Which rows of `stock` each list shows. Each has an index of its own. */
export const LISTS = {
  all: 'tracked AND on_sale',
  low: 'tracked AND on_sale AND level <= coalesce(low_at, 0)',
  negative: 'tracked AND on_sale AND level < 0',
} as const;

export const storage: Storage = {
  topics: ['stock'],
  events: [stockEdited, stockDelivered, stockCounted, stockWasted],
  follows,
  projections: ['stock', 'stock_movements', 'stock_costs', 'stock_deliveries'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE stock (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          item_id TEXT NOT NULL,
          tracked INTEGER NOT NULL DEFAULT 0,
          -- The stamp at which tracking last began. The level is the sum of the movements from there.
          since TEXT,
          level INTEGER NOT NULL DEFAULT 0,
          low_at INTEGER,
          cost INTEGER,
          on_sale INTEGER NOT NULL DEFAULT 0,
          sort_name TEXT NOT NULL DEFAULT ''
        ) STRICT;
        CREATE INDEX stock_by_item ON stock (item_id);
        CREATE INDEX stock_by_name ON stock (sort_name, id, level, cost) WHERE ${LISTS.all};
        CREATE INDEX stock_that_is_low ON stock (sort_name, id) WHERE ${LISTS.low};
        CREATE INDEX stock_below_zero ON stock (sort_name, id) WHERE ${LISTS.negative};

        CREATE TABLE stock_movements (
          variant_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          event_id TEXT NOT NULL,
          subject TEXT NOT NULL,
          at INTEGER NOT NULL,
          staff TEXT,
          reason TEXT NOT NULL,
          change INTEGER NOT NULL,
          PRIMARY KEY (variant_id, stamp)
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX stock_movements_by_time ON stock_movements (at, reason, change);

        CREATE TABLE stock_costs (
          variant_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          cost INTEGER,
          PRIMARY KEY (variant_id, stamp)
        ) STRICT, WITHOUT ROWID;

        CREATE TABLE stock_deliveries (
          stamp TEXT PRIMARY KEY,
          id TEXT NOT NULL,
          event_id TEXT NOT NULL
        ) STRICT, WITHOUT ROWID;`,
    },
  ],
};

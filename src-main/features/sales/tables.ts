import type { Storage } from '../../ledger/index.ts';
import { customerNamed, saleCompleted, tenderReversed, tenderTaken } from './events.ts';
import { follows, saleResumed, saleSetAside } from './parking-events.ts';

export const storage: Storage = {
  topics: ['orders', 'cart'],
  events: [saleCompleted, customerNamed, tenderTaken, tenderReversed, saleSetAside, saleResumed],
  follows,
  projections: [
    'orders',
    'order_customers',
    'order_invoices',
    'tenders',
    'sales_aside',
    'sale_copies',
  ],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE orders (
          rowref INTEGER PRIMARY KEY,
          id TEXT NOT NULL UNIQUE,
          stamps TEXT NOT NULL,
          event_id TEXT,
          number TEXT,
          at INTEGER,
          total INTEGER,
          -- The total, less the tenders that stand.
          owed INTEGER NOT NULL DEFAULT 0,
          invoice TEXT,
          -- It was completed more than once, and its total is that of all.
          doubled INTEGER NOT NULL DEFAULT 0,
          summary TEXT,
          -- As it was named. The customer may have been merged into another since.
          customer_id TEXT,
          search_text TEXT NOT NULL DEFAULT ''
        ) STRICT;
        CREATE INDEX orders_by_time ON orders (at);
        CREATE INDEX orders_by_number ON orders (number);
        CREATE INDEX orders_unpaid ON orders (at) WHERE owed > 0 AND invoice IS NULL;
        CREATE INDEX orders_on_account ON orders (id) WHERE owed > 0 AND invoice IS NOT NULL;
        CREATE INDEX orders_overpaid ON orders (at) WHERE owed < 0;
        CREATE INDEX orders_doubled ON orders (at) WHERE doubled;
        -- With all that a check-in adds up, so that a regular's thousands of orders are not each fetched.
        CREATE INDEX orders_by_customer ON orders (customer_id, at, total, owed, id)
          WHERE customer_id IS NOT NULL;
        CREATE VIRTUAL TABLE orders_search USING fts5(
          search_text, content='orders', content_rowid='rowref', tokenize='ascii', prefix='1 2 3', columnsize=0
        );

        CREATE TABLE order_customers (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          customer_id TEXT
        ) STRICT, WITHOUT ROWID;

        -- Apart from the orders, since another register's invoice can be known before its order is.
        CREATE TABLE order_invoices (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          number TEXT
        ) STRICT;

        CREATE TABLE tenders (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          order_id TEXT,
          stamp TEXT,
          at INTEGER,
          method TEXT,
          label TEXT,
          amount INTEGER,
          tip INTEGER,
          change INTEGER,
          rounding INTEGER,
          payment_id TEXT,
          card_id TEXT,
          reference_in TEXT,
          reversed INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX tenders_by_order ON tenders (order_id, stamp);

        CREATE TABLE sales_aside (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          event_id TEXT,
          at INTEGER,
          customer_id TEXT,
          register TEXT,
          waiting INTEGER NOT NULL
        ) STRICT;
        CREATE INDEX sales_aside_by_customer ON sales_aside (customer_id) WHERE customer_id IS NOT NULL;
        CREATE INDEX sales_aside_still_waiting ON sales_aside (at) WHERE waiting;

        -- Each id that a sale has had as it went from register to register, the first included.
        CREATE TABLE sale_copies (
          id TEXT PRIMARY KEY,
          origin TEXT NOT NULL,
          -- Only on the first: more than one became an order.
          doubled INTEGER NOT NULL DEFAULT 0
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX sale_copies_by_origin ON sale_copies (origin);
        CREATE INDEX sale_copies_doubled ON sale_copies (id) WHERE doubled;`,
    },
  ],
};

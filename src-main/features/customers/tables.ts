import type { Storage } from '../../ledger/index.ts';
import { FIELDS } from './details.ts';
import {
  customerEdited,
  customerMerged,
  follows,
  stripeCustomerDeleted,
  stripeCustomerLinked,
} from './events.ts';

export const storage: Storage = {
  topics: ['customers', 'orders', 'cart'],
  events: [customerEdited, customerMerged, stripeCustomerLinked, stripeCustomerDeleted],
  follows,
  projections: ['customers', 'customer_merges', 'stripe_customers'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE customers (
          rowref INTEGER PRIMARY KEY,
          id TEXT NOT NULL UNIQUE,
          stamps TEXT NOT NULL DEFAULT '[]',
          -- The record that stands for this one: itself, until it is merged.
          kept_id TEXT NOT NULL,
          erased INTEGER NOT NULL,
          ${FIELDS.map((field) => `${field} TEXT NOT NULL DEFAULT '',`).join('\n')}
          sort_name TEXT NOT NULL DEFAULT '',
          email_key TEXT NOT NULL DEFAULT '',
          phone_key TEXT NOT NULL DEFAULT '',
          name_words TEXT NOT NULL DEFAULT '',
          other_words TEXT NOT NULL DEFAULT ''
        ) STRICT;
        CREATE INDEX customers_by_kept ON customers (kept_id);
        CREATE INDEX customers_by_name ON customers (sort_name, id, kept_id);
        CREATE INDEX customers_by_email ON customers (email_key);
        CREATE INDEX customers_by_phone ON customers (phone_key);
        CREATE INDEX customers_by_reference ON customers (reference);

        CREATE VIRTUAL TABLE customers_search USING fts5(
          name_words, other_words,
          content='customers', content_rowid='rowref', tokenize='ascii', prefix='1 2 3 4', columnsize=0
        );
        -- Without this, the index keeps an erased customer's words until it next merges its segments.
        INSERT INTO customers_search (customers_search, rank) VALUES ('secure-delete', 1);

        CREATE TABLE customer_merges (
          duplicate_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          into_id TEXT NOT NULL,
          PRIMARY KEY (duplicate_id, stamp)
        ) STRICT, WITHOUT ROWID;

        CREATE TABLE stripe_customers (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          customer_id TEXT,
          account_id TEXT,
          stamp TEXT,
          deleted INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX stripe_customers_by_customer ON stripe_customers (customer_id);

        -- This station's own work, like the outbox. It is empty but for a moment.
        CREATE TABLE customer_erasures_due (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;`,
    },
  ],
};

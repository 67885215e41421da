import type { Storage } from '../../ledger/index.ts';
import { categoryEdited, itemEdited } from './events.ts';

export const storage: Storage = {
  topics: ['catalog', 'cart'],
  events: [itemEdited, categoryEdited],
  projections: ['categories', 'items', 'variants', 'item_codes'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE categories (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          name TEXT NOT NULL DEFAULT '',
          colour TEXT NOT NULL DEFAULT 'grey',
          position INTEGER NOT NULL DEFAULT 0,
          active INTEGER NOT NULL DEFAULT 0
        ) STRICT;

        CREATE TABLE items (
          rowref INTEGER PRIMARY KEY,
          id TEXT NOT NULL UNIQUE,
          stamps TEXT NOT NULL,
          name TEXT NOT NULL DEFAULT '',
          category_id TEXT,
          unit TEXT NOT NULL DEFAULT 'each',
          tax_ids TEXT NOT NULL DEFAULT '[]',
          favourite INTEGER NOT NULL DEFAULT 0,
          active INTEGER NOT NULL DEFAULT 0,
          sort_name TEXT NOT NULL DEFAULT '',
          search_text TEXT NOT NULL DEFAULT ''
        ) STRICT;
        CREATE INDEX items_by_name ON items (active, sort_name);
        CREATE INDEX items_by_category ON items (category_id, active, sort_name);
        CREATE INDEX items_that_are_favourites ON items (favourite, active, sort_name) WHERE favourite = 1;
        -- Not kept by triggers, which would write the index out after every item of an import.
        CREATE VIRTUAL TABLE items_search USING fts5(
          search_text, content='items', content_rowid='rowref', tokenize='ascii', prefix='1 2 3', columnsize=0
        );

        CREATE TABLE variants (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          item_id TEXT NOT NULL REFERENCES items (id),
          name TEXT NOT NULL DEFAULT '',
          sku TEXT NOT NULL DEFAULT '',
          barcodes TEXT NOT NULL DEFAULT '[]',
          price INTEGER,
          position INTEGER NOT NULL DEFAULT 0,
          active INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX variants_by_item ON variants (item_id);

        CREATE TABLE item_codes (
          code TEXT NOT NULL,
          variant_id TEXT NOT NULL REFERENCES variants (id),
          PRIMARY KEY (code, variant_id)
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX item_codes_by_variant ON item_codes (variant_id);`,
    },
  ],
};

import { z } from 'zod';
import { type Db, type LedgerEvent, type Storage, defineEvent } from '../../ledger/index.ts';
import { applyItemEdit, itemEdit } from '../catalog/index.ts';
import { applyStockEdit, move, openStock, relist, stockEdit } from '../stock/index.ts';
import { importKind } from './shapes.ts';

/** What the file said of a variant, by which the next file's row is known, and known to be no news. */
const mark = z.object({ key: z.string(), print: z.string(), stock: z.int().nullable() });
export type Mark = z.infer<typeof mark>;

const importedItem = itemEdit.extend({
  id: z.string(),
  /** `difference` is what a newer count adds to a level that is already tracked. */
  stock: z.array(stockEdit.extend({ id: z.string(), difference: z.int().optional() })),
  marks: z.array(mark.extend({ id: z.string() })),
});
export type ImportedItem = z.infer<typeof importedItem>;

function applyItem(db: Db, event: LedgerEvent, imported: ImportedItem): void {
  const { id, item, variants } = imported;
  const isEdited = variants.length > 0 || Object.keys(item).length > 0;
  const isNew = isEdited && applyItemEdit(db, id, event.stamp, imported);
  let isListed = isNew;
  for (const stock of imported.stock) {
    const variant = variants.find((candidate) => candidate.id === stock.id);
    const listing =
      item.active && variant?.active
        ? { name: item.name ?? '', position: variant.position ?? 0 }
        : null;
    if (!isNew || !openStock(db, event, id, stock.id, stock, listing)) {
      applyStockEdit(db, event, id, stock.id, stock);
      isListed = false;
    }
    if (stock.difference) move(db, event, 'import', stock.id, stock.difference);
  }
  if (!isListed || imported.stock.length < variants.length) relist(db, id);
}

/** Many items in one event, since one each would cost more than the rows that they make. */
export const itemsImported = defineEvent({
  type: 'import.items',
  version: 1,
  payload: z.compile(z.object({ source: z.string(), items: z.array(importedItem) })),
  apply(db, event) {
    for (const item of event.payload.items) {
      applyItem(db, event, item);
      for (const { id, key, print, stock } of item.marks)
        db.run(
          `INSERT INTO import_marks (source, id, stamp, key, print, stock) VALUES (?, ?, ?, ?, ?, ?)
           ON CONFLICT DO UPDATE SET (stamp, key, print, stock) = (excluded.stamp, excluded.key, excluded.print, excluded.stock)
           WHERE excluded.stamp > stamp`,
          event.payload.source,
          id,
          event.stamp,
          key,
          print,
          stock,
        );
    }
  },
});

export const importFinished = defineEvent({
  type: 'import.finished',
  version: 1,
  payload: z.object({ kind: importKind, digest: z.string(), added: z.int(), changed: z.int() }),
  apply: (db, { stamp, payload }) =>
    void db.run(
      'INSERT INTO imports (kind, stamp, digest) VALUES (?, ?, ?)',
      payload.kind,
      stamp,
      payload.digest,
    ),
  describe: ({ kind, added, changed }) => `Import of ${kind}: ${added} added, ${changed} changed`,
});

export const storage: Storage = {
  topics: ['import', 'catalog'],
  events: [itemsImported, importFinished],
  projections: ['import_marks', 'imports'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE import_marks (
          source TEXT NOT NULL,
          id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          key TEXT NOT NULL,
          print TEXT NOT NULL,
          stock INTEGER,
          PRIMARY KEY (source, id)
        ) STRICT, WITHOUT ROWID;

        CREATE TABLE imports (
          kind TEXT NOT NULL,
          stamp TEXT NOT NULL,
          digest TEXT NOT NULL,
          PRIMARY KEY (kind, stamp)
        ) STRICT, WITHOUT ROWID;

        -- This station's own work, like the outbox: the steps of an import that are still to be taken.
        CREATE TABLE import_steps (number INTEGER PRIMARY KEY, step TEXT NOT NULL) STRICT;`,
    },
  ],
};

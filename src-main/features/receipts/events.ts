import { z } from 'zod';
import { recordId } from '../../base/text.ts';
import { type Db, type Storage, defineEvent } from '../../ledger/index.ts';

/** Which paper: `id` is the order's for a sale or a gift receipt, else the return's, the card's or the tender's. */
export const paperShape = {
  kind: z.enum(['sale', 'gift', 'return', 'slip', 'payment']),
  id: recordId,
};
export type Paper = z.infer<z.ZodObject<typeof paperShape>>;

export const PAPER_WORDS: Readonly<Record<Paper['kind'], string>> = {
  sale: 'Receipt',
  gift: 'Gift receipt',
  return: 'Return receipt',
  payment: 'Payment receipt',
  slip: 'Card slip',
};

/** Its subject is the order. It says that printing was asked for: paper gives no answer. */
export const receiptPrinted = defineEvent({
  type: 'receipt.printed',
  version: 1,
  payload: z.object({ ...paperShape, isCopy: z.boolean() }),
  apply: (db, { payload: { kind, id } }) =>
    void db.run('INSERT OR IGNORE INTO printed_papers (kind, id) VALUES (?, ?)', kind, id),
  describe: ({ kind, isCopy }) =>
    `${PAPER_WORDS[kind]} ${isCopy ? 'reprinted as a copy' : 'sent to print'}`,
});

export function wasPrinted(db: Db, { kind, id }: Paper): boolean {
  return db.get('SELECT 1 FROM printed_papers WHERE kind = ? AND id = ?', kind, id) !== undefined;
}

export const storage: Storage = {
  topics: ['orders'],
  events: [receiptPrinted],
  projections: ['printed_papers'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE printed_papers (
          kind TEXT NOT NULL,
          id TEXT NOT NULL,
          PRIMARY KEY (id, kind)
        ) STRICT, WITHOUT ROWID;`,
    },
  ],
};

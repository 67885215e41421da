import { z } from 'zod';
import {
  type Db,
  type LedgerEvent,
  type Storage,
  defineEvent,
  follow,
} from '../../ledger/index.ts';
import { saleCompleted, storedValue, tenderReversed, tenderTaken } from '../sales/index.ts';

// A balance is the sum of movements. The sale, tender or return behind each one posts the journal.

export type MovementCause = 'loaded' | 'spent' | 'put_back' | 'refunded' | 'returned';

function move(
  db: Db,
  { at, subject }: LedgerEvent,
  id: string,
  cardId: string,
  cause: MovementCause,
  amount: number,
): void {
  const isNew = db.run(
    'INSERT OR IGNORE INTO gift_card_movements (id, card_id, order_id, at, cause, amount) VALUES (?, ?, ?, ?, ?, ?)',
    `${cause}:${id}`,
    cardId,
    subject,
    at,
    cause,
    amount,
  );
  if (!isNew) return;
  db.run(
    `INSERT INTO gift_card_balances (card_id, balance) VALUES (?, ?)
     ON CONFLICT DO UPDATE SET balance = balance + excluded.balance`,
    cardId,
    amount,
  );
}

export const cardIssued = defineEvent({
  type: 'gift_card.issued',
  version: 1,
  payload: storedValue.extend({ code: z.string() }),
  apply: (db, { at, subject, payload: { cardId, kind, code } }) =>
    void db.run(
      'INSERT OR IGNORE INTO gift_cards (id, kind, code, order_id, issued_at) VALUES (?, ?, ?, ?, ?)',
      cardId,
      kind,
      code,
      subject,
      at,
    ),
});

/** A return pays onto the card, or with a negative amount takes back what its sale loaded. */
export const cardAdjusted = defineEvent({
  type: 'gift_card.adjusted',
  version: 1,
  payload: z.object({ cardId: z.string(), amount: z.int() }),
  apply(db, event) {
    const { cardId, amount } = event.payload;
    move(db, event, event.id, cardId, amount > 0 ? 'refunded' : 'returned', amount);
  },
});

/** Whoever sees a code can spend it, so each later showing is on record. */
export const codeShown = defineEvent({
  type: 'gift_card.code_shown',
  version: 1,
  payload: z.object({ cardId: z.string(), label: z.string() }),
  apply() {},
  describe: ({ label }) => `The code of ${label} was shown again`,
});

export const storage: Storage = {
  topics: ['giftCards', 'orders'],
  events: [cardIssued, cardAdjusted, codeShown],
  follows: [
    follow(saleCompleted, (db, event) => {
      for (const { id, loads, total } of event.payload.lines)
        if (loads) move(db, event, id, loads.cardId, 'loaded', total);
    }),
    follow(tenderTaken, (db, event) => {
      const { id, cardId, amount } = event.payload;
      if (cardId) move(db, event, id, cardId, 'spent', -amount);
    }),
    follow(tenderReversed, (db, event) => {
      const { id, cardId, amount } = event.payload;
      if (cardId) move(db, event, id, cardId, 'put_back', amount);
    }),
  ],
  projections: ['gift_cards', 'gift_card_movements', 'gift_card_balances'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE gift_cards (
          id TEXT PRIMARY KEY,
          kind TEXT NOT NULL,
          code TEXT NOT NULL,
          order_id TEXT NOT NULL,
          issued_at INTEGER NOT NULL
        ) STRICT;
        CREATE INDEX gift_cards_by_code ON gift_cards (code);
        CREATE INDEX gift_cards_by_order ON gift_cards (order_id);
        CREATE TABLE gift_card_movements (
          id TEXT PRIMARY KEY,
          card_id TEXT NOT NULL,
          order_id TEXT NOT NULL,
          at INTEGER NOT NULL,
          cause TEXT NOT NULL,
          amount INTEGER NOT NULL
        ) STRICT;
        CREATE INDEX gift_card_movements_by_card ON gift_card_movements (card_id);
        -- Apart from the cards, since a movement can be known before its card is.
        CREATE TABLE gift_card_balances (
          card_id TEXT PRIMARY KEY,
          balance INTEGER NOT NULL
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX gift_cards_overspent ON gift_card_balances (card_id) WHERE balance < 0;`,
    },
  ],
};

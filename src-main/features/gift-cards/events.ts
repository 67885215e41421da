import { z } from 'zod';
import {
  type Db,
  type LedgerEvent,
  type Storage,
  defineEvent,
  follow,
  mergeFields,
  transfer,
} from '../../ledger/index.ts';
import {
  TENDER_ACCOUNTS,
  saleCompleted,
  storedValue,
  tenderReversed,
  tenderTaken,
} from '../sales/index.ts';

// A balance is the sum of movements. The sale, tender or return behind each one posts the journal.

export type MovementCause =
  'loaded' | 'spent' | 'put_back' | 'refunded' | 'returned' | 'written_off';

function move(
  db: Db,
  { id: eventId, at, stamp, subject }: LedgerEvent,
  id: string,
  cardId: string,
  cause: MovementCause,
  amount: number,
): void {
  const fields = { card_id: cardId, order_id: subject, event_id: eventId, at, cause, amount };
  mergeFields(db, 'gift_card_movements', `${cause}:${id}`, stamp, fields, 'earliest');
  db.run(
    `INSERT OR REPLACE INTO gift_card_balances (card_id, balance)
     SELECT card_id, sum(amount) FROM gift_card_movements WHERE card_id = ?`,
    cardId,
  );
}

/** A sale that was finished twice gives its card two codes. Both work, and the earlier names it. */
export const cardIssued = defineEvent({
  type: 'gift_card.issued',
  version: 1,
  payload: storedValue.extend({ code: z.string() }),
  apply(db, { at, stamp, subject, payload: { cardId, kind, code } }) {
    const fields = { kind, code, order_id: subject, issued_at: at };
    mergeFields(db, 'gift_cards', cardId, stamp, fields, 'earliest');
    db.run('INSERT OR IGNORE INTO gift_card_codes (code, card_id) VALUES (?, ?)', code, cardId);
  },
});

/** The shop gives up what was spent beyond the card's balance. */
export const cardWrittenOff = defineEvent({
  type: 'gift_card.written_off',
  version: 1,
  payload: storedValue.extend({ label: z.string(), amount: z.int().positive() }),
  apply: (db, event) =>
    move(db, event, event.id, event.payload.cardId, 'written_off', event.payload.amount),
  post: ({ payload: { kind, amount } }) => transfer('write_offs', TENDER_ACCOUNTS[kind], amount),
  describe: ({ label, amount }, money) => `${money(amount)} overspent on ${label} written off`,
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
  events: [cardIssued, cardAdjusted, cardWrittenOff, codeShown],
  follows: [
    follow(saleCompleted, (db, event) => {
      for (const { id, loads, total } of event.payload.lines)
        if (loads) move(db, event, `${event.id}:${id}`, loads.cardId, 'loaded', total);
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
  projections: ['gift_cards', 'gift_card_codes', 'gift_card_movements', 'gift_card_balances'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE gift_cards (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          kind TEXT NOT NULL,
          code TEXT NOT NULL,
          order_id TEXT NOT NULL,
          issued_at INTEGER NOT NULL
        ) STRICT;
        CREATE INDEX gift_cards_by_order ON gift_cards (order_id);
        CREATE TABLE gift_card_codes (
          code TEXT NOT NULL,
          card_id TEXT NOT NULL,
          PRIMARY KEY (code, card_id)
        ) STRICT, WITHOUT ROWID;
        CREATE TABLE gift_card_movements (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          event_id TEXT NOT NULL,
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

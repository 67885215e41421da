import { z } from 'zod';
import { type Db, type Storage, defineEvent, eventById } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { TENDER_ACCOUNTS, lineShape, tenderShape } from '../sales/index.ts';

export const REASON_WORDS = {
  changed_mind: 'Changed their mind',
  wrong_item: 'Wrong size or item',
  faulty: 'Faulty or damaged',
  mistake: 'Rung up by mistake',
  goodwill: 'Goodwill',
  other: 'Other',
} as const;
export const reason = z.enum([
  'changed_mind',
  'wrong_item',
  'faulty',
  'mistake',
  'goodwill',
  'other',
]);

/** A share of a sold line, whose id it keeps. The quantity is 0 when only money goes back. */
const returnedLine = lineShape
  .pick({
    id: true,
    source: true,
    name: true,
    variantName: true,
    sku: true,
    unit: true,
    quantity: true,
    loads: true,
    feeFor: true,
  })
  .extend({ total: z.int(), taxAmounts: z.record(z.string(), z.int()), restock: z.boolean() });
export type ReturnedLine = z.infer<typeof returnedLine>;

/** Where money goes, and which of the sale's tenders it uses up. They differ for store credit. */
const payoutShape = tenderShape
  .pick({ method: true, label: true, amount: true, rounding: true, paymentId: true, cardId: true })
  .extend({
    tenderId: z.string(),
    /** Store credit that was spent at once, on the new goods of an exchange. */
    isExchange: z.boolean().optional(),
  });
export type Payout = z.infer<typeof payoutShape>;

const returnShape = z.object({
  id: z.string(),
  number: z.string(),
  reason,
  total: z.int(),
  lines: z.array(returnedLine),
  payouts: z.array(payoutShape),
});

export interface Return extends z.infer<typeof returnShape> {
  readonly orderId: string;
  readonly at: number;
  readonly note: string;
}

/** Its subject is the order that the goods were sold on. */
export const returnCompleted = defineEvent({
  type: 'return.completed',
  version: 1,
  payload: returnShape,
  personal: z.object({ note: z.string() }),
  apply: (db, { id: eventId, subject, stamp, payload: { id, number, total } }) =>
    void db.run(
      'INSERT INTO returns (id, order_id, event_id, stamp, number, total) VALUES (?, ?, ?, ?, ?, ?)',
      id,
      subject,
      eventId,
      stamp,
      number,
      total,
    ),
  post: ({ payload: { lines, payouts } }) => ({
    lines: [
      ...lines.flatMap(({ loads, total, taxAmounts }) => [
        [
          loads ? TENDER_ACCOUNTS[loads.kind] : 'refunds',
          total - sum(Object.values(taxAmounts)),
        ] as const,
        ...Object.entries(taxAmounts).map(([taxId, amount]) => [`tax:${taxId}`, amount] as const),
      ]),
      ...payouts.flatMap(({ method, amount, rounding }) => [
        [TENDER_ACCOUNTS[method], -amount - rounding] as const,
        ['rounding', rounding] as const,
      ]),
    ],
  }),
  describe: ({ number, total, reason: why }, money) =>
    `${money(total)} returned on ${number}. ${REASON_WORDS[why]}`,
});

function returnsWhere(db: Db, column: 'id' | 'order_id' | 'number', value: string): Return[] {
  return db
    .all<{ eventId: string }>(
      `SELECT event_id AS eventId FROM returns WHERE ${column} = ? ORDER BY stamp`,
      value,
    )
    .map(({ eventId }) => {
      const { payload, personal, subject, at } = eventById(db, returnCompleted, eventId);
      return { ...payload, orderId: subject, at, note: personal?.note ?? '' };
    });
}

export function returnsOn(db: Db, orderId: string): Return[] {
  return returnsWhere(db, 'order_id', orderId);
}

export function findReturn(db: Db, id: string): Return | undefined {
  return returnsWhere(db, 'id', id)[0];
}

export function returnByNumber(db: Db, number: string): Return | undefined {
  return returnsWhere(db, 'number', number)[0];
}

/** The order of the return with this number, typed in any case or, for this register, as its digits. */
export function orderOfReturn(db: Db, typed: string, register: string): string | undefined {
  const number = /^\d+$/.test(typed)
    ? `${register}-${typed.padStart(6, '0')}`
    : typed.toUpperCase();
  return returnByNumber(db, number)?.orderId;
}

export function returnedOn(db: Db, orderId: string): number {
  return (
    db.get<{ total: number }>(
      'SELECT total(total) AS total FROM returns WHERE order_id = ?',
      orderId,
    )?.total ?? 0
  );
}

export const storage: Storage = {
  topics: ['orders'],
  events: [returnCompleted],
  projections: ['returns'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE returns (
          id TEXT PRIMARY KEY,
          order_id TEXT NOT NULL,
          event_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          number TEXT NOT NULL,
          total INTEGER NOT NULL
        ) STRICT;
        CREATE INDEX returns_by_order ON returns (order_id);
        CREATE INDEX returns_by_number ON returns (number);`,
    },
  ],
};

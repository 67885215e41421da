import { z } from 'zod';
import {
  type Account,
  type Db,
  type EventType,
  type Storage,
  defineEvent,
  eventById,
  follow,
} from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { TENDER_ACCOUNTS, detailsOf, findOrder, saleCompleted } from '../sales/index.ts';
import { excessLines } from './excess.ts';
import {
  type Correction,
  type Payout,
  REASON_WORDS,
  type Return,
  type ReturnedLine,
  correctionShape,
  returnShape,
} from './shapes.ts';

function journalLines(
  lines: readonly ReturnedLine[],
  payouts: readonly Payout[],
): (readonly [Account, number])[] {
  return [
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
  ];
}

/** Kept as each event is applied, since Attention asks after every sale. */
function restateExcess(db: Db, orderId: string): void {
  const hasSeveral = db.get('SELECT 1 FROM returns WHERE order_id = ? LIMIT 1 OFFSET 1', orderId);
  if (!hasSeveral) return;
  const amount = sum(excessOn(db, orderId).map(({ total }) => total));
  if (amount > 0) db.upsert('over_refunded', { id: orderId, amount });
  else db.run('DELETE FROM over_refunded WHERE id = ?', orderId);
}

/** Its subject is the order that the goods were sold on. */
export const returnCompleted: EventType<
  z.infer<typeof returnShape>,
  { note: string }
> = defineEvent({
  type: 'return.completed',
  version: 1,
  payload: returnShape,
  personal: z.object({ note: z.string() }),
  apply(db, { id: eventId, subject, stamp, payload: { id, number, total } }) {
    db.run(
      'INSERT INTO returns (id, order_id, event_id, stamp, number, total) VALUES (?, ?, ?, ?, ?, ?)',
      id,
      subject,
      eventId,
      stamp,
      number,
      total,
    );
    restateExcess(db, subject);
  },
  post: ({ payload: { lines, payouts } }) => ({ lines: journalLines(lines, payouts) }),
  describe: ({ number, total, reason: why }, money) =>
    `${money(total)} returned on ${number}. ${REASON_WORDS[why]}`,
});

/** Reverses what was returned beyond what was sold. The returns themselves stay as they were made. */
export const returnCorrected: EventType<Correction> = defineEvent({
  type: 'return.corrected',
  version: 1,
  payload: correctionShape,
  apply(db, { id, subject, stamp, payload }) {
    db.run(
      'INSERT INTO return_corrections (order_id, stamp, event_id, total) VALUES (?, ?, ?, ?)',
      subject,
      stamp,
      id,
      payload.total,
    );
    restateExcess(db, subject);
  },
  post({ payload: { lines, recovered } }) {
    const payouts = recovered.map((part) => ({ ...part, method: part.by }));
    return { lines: journalLines(lines, payouts).map(([account, amount]) => [account, -amount]) };
  },
  describe({ total, recovered }, money) {
    const lost = recovered.filter(({ by, method }) => by === 'write_off' && method !== by);
    const loss = sum(lost.map(({ amount }) => amount));
    return `${money(total)} that was refunded twice put right${loss > 0 ? `, with ${money(loss)} written off` : ''}`;
  },
});

export function correctionsOn(db: Db, orderId: string): (Correction & { readonly at: number })[] {
  return db
    .all<{ eventId: string }>(
      'SELECT event_id AS eventId FROM return_corrections WHERE order_id = ? ORDER BY stamp',
      orderId,
    )
    .map(({ eventId }) => eventById(db, returnCorrected, eventId))
    .map(({ payload, at }) => ({ ...payload, at }));
}

export function excessOn(db: Db, orderId: string): ReturnedLine[] {
  const order = findOrder(db, orderId);
  if (!order) return [];
  return excessLines(
    detailsOf(db, order).figures,
    returnsOn(db, orderId).flatMap(({ lines }) => lines),
    correctionsOn(db, orderId).flatMap(({ lines }) => lines),
  );
}

export function returnsWhere(
  db: Db,
  column: 'id' | 'order_id' | 'number',
  value: string,
): Return[] {
  return db
    .all<{ eventId: string }>(
      `SELECT event_id AS eventId FROM returns WHERE ${column} = ? ORDER BY stamp`,
      value,
    )
    .map(({ eventId }) => {
      const { payload, personal, subject, at } = eventById(db, returnCompleted, eventId);
      return { ...payload, orderId: subject, eventId, at, note: personal?.note ?? '' };
    });
}

export function returnsOn(db: Db, orderId: string): Return[] {
  return returnsWhere(db, 'order_id', orderId);
}

export const storage: Storage = {
  topics: ['orders'],
  events: [returnCompleted, returnCorrected],
  follows: [follow(saleCompleted, (db, { subject }) => restateExcess(db, subject))],
  projections: ['returns', 'return_corrections', 'over_refunded'],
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
        CREATE INDEX returns_by_number ON returns (number);

        CREATE TABLE return_corrections (
          order_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          event_id TEXT NOT NULL,
          total INTEGER NOT NULL,
          PRIMARY KEY (order_id, stamp)
        ) STRICT, WITHOUT ROWID;

        -- Orders whose returns pass what was sold, until that is corrected.
        CREATE TABLE over_refunded (id TEXT PRIMARY KEY, amount INTEGER NOT NULL) STRICT, WITHOUT ROWID;`,
    },
  ],
};

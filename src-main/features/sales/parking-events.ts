import { z } from 'zod';
import { type Db, defineEvent, follow, mergeFields } from '../../ledger/index.ts';
import { contentsShape, notesShape } from './draft.ts';
import { saleCompleted } from './events.ts';

/** Marks a parked sale, once more than one of its copies has become an order. */
function restateCopies(db: Db, orderId: string): void {
  db.run(
    `UPDATE sale_copies SET doubled = (
       SELECT count(*) > 1 FROM sale_copies copies CROSS JOIN orders USING (id)
       WHERE copies.origin = sale_copies.id
     ) WHERE id = (SELECT origin FROM sale_copies WHERE id = ?)`,
    orderId,
  );
}

/** A finished sale is not parked, whatever a register that had not heard did with it later. */
function restateWaiting(db: Db, orderId: string): void {
  db.run(
    'UPDATE sales_aside SET waiting = 0 WHERE id = ? AND EXISTS (SELECT 1 FROM orders WHERE id = ?)',
    orderId,
    orderId,
  );
}

export const saleSetAside = defineEvent({
  type: 'sale.set_aside',
  version: 1,
  payload: contentsShape.extend({ customerId: z.string().nullable(), register: z.string() }),
  personal: notesShape,
  apply(db, { id, subject, stamp, at, payload }) {
    mergeFields(db, 'sales_aside', subject, stamp, {
      event_id: id,
      at,
      customer_id: payload.customerId,
      register: payload.register,
      waiting: 1,
    });
    restateWaiting(db, subject);
  },
  describe: () => 'Parked',
});

export const saleResumed = defineEvent({
  type: 'sale.resumed',
  version: 1,
  /** `copy` when another register carries on with it. `origin` is the id that the sale first had. */
  payload: z.object({ copy: z.object({ orderId: z.string(), origin: z.string() }).optional() }),
  apply(db, { subject, stamp, payload: { copy } }) {
    mergeFields(db, 'sales_aside', subject, stamp, { waiting: 0 });
    if (!copy) return;
    for (const id of [copy.origin, copy.orderId])
      db.run('INSERT OR IGNORE INTO sale_copies (id, origin) VALUES (?, ?)', id, copy.origin);
    restateCopies(db, copy.origin);
  },
  describe: ({ copy }) =>
    copy ? 'Brought back on another register' : 'Brought back to the counter',
});

export const follows = [
  follow(saleCompleted, (db, { subject }) => {
    restateWaiting(db, subject);
    restateCopies(db, subject);
  }),
];

import { z } from 'zod';
import { type Storage, defineEvent, follow } from '../../ledger/index.ts';
import { thousandths } from '../../pricing/index.ts';
import { itemEdited } from '../catalog/index.ts';
import { returnCompleted, returnCorrected } from '../returns/index.ts';
import { saleCompleted } from '../sales/index.ts';
import { applyStockEdit, move, relist } from './rows.ts';

// Every quantity here is in thousandths of the item's unit.

const settings = z.object({
  tracked: z.boolean(),
  /** The level at or below which it counts as low. */
  lowAt: z.int().nullable(),
  /** Of one unit, in minor units. */
  cost: z.int().nullable(),
});
export type Settings = z.infer<typeof settings>;

/** Switching tracking on starts the level afresh, from `opening` or zero. */
export const stockEdit = settings.partial().extend({ opening: z.int().optional() });
export type StockEdit = z.infer<typeof stockEdit>;

/** Its subject is a variant. */
export const stockEdited = defineEvent({
  type: 'stock.edited',
  version: 1,
  payload: stockEdit.extend({ itemId: z.string() }),
  apply(db, event) {
    applyStockEdit(db, event, event.payload.itemId, event.subject, event.payload);
    relist(db, event.payload.itemId);
  },
});

export const stockDelivered = defineEvent({
  type: 'stock.delivered',
  version: 1,
  payload: z.object({
    lines: z.array(
      z.object({ variantId: z.string(), quantity: z.int(), cost: z.int().nullable() }),
    ),
  }),
  personal: z.object({ note: z.string() }),
  apply(db, event) {
    const { id, subject, stamp, payload } = event;
    db.run(
      'INSERT INTO stock_deliveries (stamp, id, event_id) VALUES (?, ?, ?)',
      stamp,
      subject,
      id,
    );
    for (const line of payload.lines) move(db, event, 'delivery', line.variantId, line.quantity);
  },
});

/** What moves the level is the difference found, so that it adds up with other registers' sales. */
export const stockCounted = defineEvent({
  type: 'stock.counted',
  version: 1,
  payload: z.object({
    lines: z.array(z.object({ variantId: z.string(), counted: z.int(), difference: z.int() })),
  }),
  personal: z.object({ note: z.string() }),
  apply(db, event) {
    for (const line of event.payload.lines)
      move(db, event, 'count', line.variantId, line.difference);
  },
});

export const wasteCause = z.enum(['damaged', 'expired', 'lost', 'own_use']);

export const stockWasted = defineEvent({
  type: 'stock.wasted',
  version: 1,
  payload: z.object({ variantId: z.string(), quantity: z.int(), cause: wasteCause }),
  personal: z.object({ note: z.string() }),
  apply: (db, event) => move(db, event, 'waste', event.payload.variantId, -event.payload.quantity),
});

export const follows: Storage['follows'] = [
  follow(saleCompleted, (db, event) => {
    for (const { source, quantity } of event.payload.lines)
      if (source) move(db, event, 'sale', source.variantId, -thousandths(quantity));
  }),
  follow(returnCompleted, (db, event) => {
    for (const { source, quantity, restock } of event.payload.lines) {
      const units = restock ? thousandths(quantity) : 0;
      if (source && units > 0) move(db, event, 'return', source.variantId, units);
    }
  }),
  follow(returnCorrected, (db, event) => {
    for (const { source, quantity, restock } of event.payload.lines)
      if (source && restock) move(db, event, 'return', source.variantId, -thousandths(quantity));
  }),
  follow(itemEdited, (db, { subject }) => relist(db, subject)),
];

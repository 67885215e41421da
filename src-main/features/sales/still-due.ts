import { type Db, eventById } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { openDraft } from './draft.ts';
import type { Figures } from './events.ts';
import { figuresOf } from './figures.ts';
import { saleSetAside } from './parking-events.ts';
import { findOrder, tendersOf } from './queries.ts';

export interface UnfinishedSale extends Figures {
  readonly customerId: string | null;
  readonly note: string;
}

/** A sale that is on the counter or parked. */
export function unfinishedSale(db: Db, orderId: string): UnfinishedSale | null {
  const draft = openDraft(db);
  if (draft?.orderId === orderId) {
    const { contents, customerId, notes, collected } = draft;
    return collected ? null : { ...figuresOf(contents), customerId, note: notes.order };
  }
  const parked = db.get<{ eventId: string }>(
    'SELECT event_id AS eventId FROM sales_aside WHERE id = ? AND waiting',
    orderId,
  );
  if (!parked) return null;
  const { payload, personal } = eventById(db, saleSetAside, parked.eventId);
  return { ...figuresOf(payload), customerId: payload.customerId, note: personal?.order ?? '' };
}

/** What a sale is waiting to be paid, whether it is complete, on the counter or parked. */
export function stillDue(db: Db, orderId: string): number {
  const order = findOrder(db, orderId);
  if (order) return order.owed;
  const sale = unfinishedSale(db, orderId);
  return sale ? sale.total - sum(tendersOf(db, orderId).map(({ amount }) => amount)) : 0;
}

import type { Db } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { openDraft } from './draft.ts';
import type { Figures } from './events.ts';
import { figuresOf } from './figures.ts';
import { findOrder, tendersOf } from './queries.ts';
import { findParked } from './set-aside.ts';

export interface UnfinishedSale extends Figures {
  readonly customerId: string | null;
  readonly note: string;
}

/** A sale that is on the counter or parked. */
export function unfinishedSale(db: Db, orderId: string): UnfinishedSale | null {
  const onCounter = openDraft(db);
  const draft = onCounter?.orderId === orderId ? onCounter : findParked(db, orderId)?.draft;
  if (!draft || draft.collected) return null;
  return { ...figuresOf(draft.contents), customerId: draft.customerId, note: draft.notes.order };
}

/** What a sale is waiting to be paid, whether it is complete, on the counter or parked. */
export function stillDue(db: Db, orderId: string): number {
  const order = findOrder(db, orderId);
  if (order) return order.owed;
  const sale = unfinishedSale(db, orderId);
  return sale ? sale.total - sum(tendersOf(db, orderId).map(({ amount }) => amount)) : 0;
}

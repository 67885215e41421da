import { Refusal } from '../../base/refusal.ts';
import { type Db, type Tx, eventById, identity } from '../../ledger/index.ts';
import { refuseWhileHeld } from './cart.ts';
import { type Draft, NO_NOTES, asPersonal, openDraft, priceContents, saveDraft } from './draft.ts';
import { saleResumed, saleSetAside } from './parking-events.ts';
import { findOrder, tendersOf } from './queries.ts';

export interface SaleAside {
  readonly orderId: string;
  readonly at: number;
  readonly total: number;
  readonly summary: string;
  readonly note: string;
  readonly customerId: string | null;
  /** Null if this register parked it. */
  readonly parkedOn: string | null;
}

interface Parked {
  readonly draft: Draft;
  readonly register: string;
}

/** Frees the counter for the next customer. Tenders already taken stay with the sale or order. */
export function setAside(tx: Tx): void {
  const draft = openDraft(tx.db);
  if (!draft) return;
  refuseWhileHeld(draft);
  if (draft.collected) return leaveBill(tx, draft.orderId, draft.collected);
  const { orderId, contents, customerId, notes } = draft;
  const { register } = tx.identity;
  tx.append(saleSetAside, orderId, { ...contents, customerId, register }, asPersonal(notes));
  saveDraft(tx, null);
}

/** An order needs no parking. What was taken on it stays on screen, for its receipt. */
export function leaveBill(tx: Tx, orderId: string, collected: readonly string[]): void {
  const standing = tendersOf(tx.db, orderId).flatMap(({ id }) =>
    collected.includes(id) ? id : [],
  );
  if (standing.length > 0) saveDraft(tx, null, orderId, standing);
  else saveDraft(tx, null);
}

/** Makes an order's open balance the bill. Whatever is on the counter is set aside in its place. */
export function openBill(tx: Tx, orderId: string): void {
  const order = findOrder(tx.db, orderId);
  if (!order) throw new Refusal('not_found', 'There is no such order.');
  if (order.owed <= 0) throw new Refusal('already_paid', 'Nothing is left to pay on this.');
  if (openDraft(tx.db)?.orderId === orderId) return;
  setAside(tx);
  saveDraft(tx, {
    orderId,
    // Its lines and notes are read from the order, where they cannot change and can be erased.
    contents: { lines: [], discount: null, taxes: [], taxRounding: 'order' },
    notes: NO_NOTES,
    lastLineId: null,
    heldBy: null,
    customerId: order.customerId,
    collected: [],
  });
}

/** Brings a sale back. Whatever is on the counter is set aside in its place. */
export function resume(tx: Tx, orderId: string): void {
  const draft = unpark(tx, orderId);
  setAside(tx);
  saveDraft(tx, draft);
}

export function findParked(db: Db, orderId: string): Parked | null {
  const row = db.get<{ eventId: string }>(
    'SELECT event_id AS eventId FROM sales_aside WHERE id = ? AND waiting',
    orderId,
  );
  if (!row) return null;
  const { payload, personal } = eventById(db, saleSetAside, row.eventId);
  const { customerId, register, ...contents } = payload;
  const notes = personal ?? NO_NOTES;
  return {
    draft: { orderId, contents, customerId, notes, lastLineId: null, heldBy: null },
    register,
  };
}

export function parkedSale(db: Db, orderId: string): Parked {
  const parked = findParked(db, orderId);
  if (!parked)
    throw new Refusal('not_found', 'That sale is no longer parked. Somebody has brought it back.');
  return parked;
}

/** Takes a sale off the parked list, and leaves the counter alone. */
export function unpark(tx: Tx, orderId: string): Draft {
  const { draft } = parkedSale(tx.db, orderId);
  tx.append(saleResumed, orderId, {});
  return draft;
}

export function salesAside(db: Db): SaleAside[] {
  return db
    .all<{ id: string; eventId: string; at: number }>(
      'SELECT id, event_id AS eventId, at FROM sales_aside WHERE waiting ORDER BY at',
    )
    .map(({ id, eventId, at }) => {
      const { payload, personal } = eventById(db, saleSetAside, eventId);
      const summary = payload.lines
        .map((line) => line.name)
        .slice(0, 6)
        .join(', ');
      return {
        orderId: id,
        at,
        total: priceContents(payload).total,
        summary,
        note: personal?.order ?? '',
        customerId: payload.customerId,
        parkedOn: payload.register === identity.read(db)?.register ? null : payload.register,
      };
    });
}

export function isSetAside(db: Db, orderId: string): boolean {
  return db.get('SELECT 1 FROM sales_aside WHERE id = ? AND waiting', orderId) !== undefined;
}

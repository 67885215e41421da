import { Refusal } from '../../base/refusal.ts';
import { type Db, type Tx, hasPersonalDetails, personalErased } from '../../ledger/index.ts';
import { refuseWhileHeld } from './cart.ts';
import { NO_NOTES, counterCustomerId, openDraft, saveDraft, setCounterCustomer } from './draft.ts';
import { customerNamed } from './events.ts';
import { ORDER, type Order, findOrder } from './queries.ts';

// A sale keeps the id that it was given, so a customer is all the ids of their merged records.
const THEIRS = 'customer_id IN (SELECT value FROM json_each(?))';

/** Allowed after a part is paid, since the rest may be going on the customer's account. */
export function chooseCustomer(tx: Tx, customerId: string | null): void {
  const draft = openDraft(tx.db);
  refuseWhileHeld(draft);
  if (draft?.collected) nameCustomer(tx, draft.orderId, customerId);
  setCounterCustomer(tx, customerId);
}

/** For an order that was completed without one. Changing it later would move a debt. */
export function nameCustomer(tx: Tx, orderId: string, customerId: string | null): void {
  const order = findOrder(tx.db, orderId);
  if (!order) throw new Refusal('not_found', 'There is no such order.');
  if (order.customerId) throw new Refusal('has_customer', 'This order already has a customer.');
  if (customerId) tx.append(customerNamed, orderId, { customerId });
  if (openDraft(tx.db)?.orderId === orderId) setCounterCustomer(tx, customerId);
  tx.changed('orders');
}

/** An exchange is for whoever made the order, unless the counter already has a customer. */
export function keepCustomer(tx: Tx, orderId: string): void {
  const [draft, customerId] = [openDraft(tx.db), findOrder(tx.db, orderId)?.customerId];
  if (customerId && !counterCustomerId(tx.db) && !draft?.heldBy && !draft?.collected)
    setCounterCustomer(tx, customerId);
}

/** Takes an erased customer off the counter, with the notes typed for their sale. */
export function leaveCustomer(tx: Tx, ids: readonly string[]): void {
  if (!ids.includes(counterCustomerId(tx.db) ?? '')) return;
  const draft = openDraft(tx.db);
  // No order names them for this sale yet, but a tender's reference or a booking may be written down.
  if (draft && hasPersonalDetails(tx.db, draft.orderId))
    tx.append(personalErased, draft.orderId, {});
  saveDraft(tx, draft && { ...draft, customerId: null, notes: NO_NOTES });
}

/** Newest first. */
export function ordersOfCustomer(
  db: Db,
  ids: readonly string[],
  offset: number,
  limit: number,
): Order[] {
  return db.all<Order>(
    `SELECT ${ORDER} FROM orders WHERE ${THEIRS} ORDER BY at DESC, rowref DESC LIMIT ? OFFSET ?`,
    JSON.stringify(ids),
    limit,
    offset,
  );
}

/** The ids of their orders, and of the sales that were ever parked for them. */
export function salesNaming(db: Db, ids: readonly string[]): string[] {
  const list = JSON.stringify(ids);
  return db
    .all<{ id: string }>(
      `SELECT id FROM orders WHERE ${THEIRS}
       UNION SELECT id FROM sales_aside WHERE ${THEIRS}
         AND NOT EXISTS (SELECT 1 FROM orders WHERE orders.id = sales_aside.id)`,
      list,
      list,
    )
    .map(({ id }) => id);
}

export interface Purchases {
  readonly orders: number;
  /** Before any returns. */
  readonly bought: number;
  readonly owed: number;
}

export function purchasesOf(db: Db, ids: readonly string[]): Purchases {
  const row = db.get<Purchases>(
    `SELECT count(*) AS orders, coalesce(sum(total), 0) AS bought,
            coalesce(sum(max(owed, 0)), 0) AS owed
     FROM orders WHERE ${THEIRS}`,
    JSON.stringify(ids),
  );
  return row ?? { orders: 0, bought: 0, owed: 0 };
}

import { ALL_TIME } from '../../base/clock.ts';
import { matchQuery } from '../../base/search-text.ts';
import { type Db, eventById, eventsAbout } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { type Draft, NO_NOTES, type Notes, priceContents } from './draft.ts';
import { type Figures, type Tender, saleCompleted, tenderTaken } from './events.ts';
import { joinFigures } from './joined-figures.ts';

export interface Order {
  readonly id: string;
  readonly eventId: string;
  readonly number: string;
  readonly at: number;
  readonly total: number;
  readonly summary: string;
  readonly customerId: string | null;
  /** The total, less the tenders that stand. Below zero, it was overpaid. */
  readonly owed: number;
  /** The number of its invoice, if it has one. */
  readonly invoice: string | null;
}

export const ORDER =
  'id, event_id AS eventId, number, at, total, owed, invoice, summary, customer_id AS customerId';

const TENDER =
  'id, method, label, amount, tip, change, rounding, payment_id AS paymentId, card_id AS cardId';
const STANDING = 'FROM tenders WHERE order_id = ? AND NOT reversed ORDER BY stamp';

/** The tenders that stand, in the order they were taken. */
export function tendersOf(db: Db, orderId: string): Tender[] {
  return db.all<Tender>(`SELECT ${TENDER} ${STANDING}`, orderId);
}

/** Also one that has since been taken back. */
export function findTender(
  db: Db,
  id: string,
): { orderId: string; stamp: string; at: number } | undefined {
  return db.get(
    'SELECT order_id AS orderId, stamp, at FROM tenders WHERE id = ? AND at IS NOT NULL',
    id,
  );
}

export interface ShownTender extends Tender {
  readonly at: number;
  readonly stamp: string;
  readonly hasReference: boolean;
}

/** For showing only: a label with its reference must not find its way into an event. */
export function shownTenders(db: Db, orderId: string): ShownTender[] {
  return db
    .all<Tender & { at: number; stamp: string; referenceIn: string | null }>(
      `SELECT ${TENDER}, at, stamp, reference_in AS referenceIn ${STANDING}`,
      orderId,
    )
    .map(({ referenceIn, ...tender }) => {
      const reference = referenceIn && eventById(db, tenderTaken, referenceIn).personal?.reference;
      const label = reference ? `${tender.label} (${reference})` : tender.label;
      return { ...tender, label, hasReference: Boolean(reference) };
    });
}

function paidOn(db: Db, orderId: string): number {
  return sum(tendersOf(db, orderId).map((tender) => tender.amount));
}

export function dueOn(db: Db, draft: Draft): number {
  if (draft.collected) return findOrder(db, draft.orderId)?.owed ?? 0;
  return priceContents(draft.contents).total - paidOn(db, draft.orderId);
}

/** Only a completed sale is an order. */
export function findOrder(db: Db, id: string): Order | undefined {
  return db.get<Order>(`SELECT ${ORDER} FROM orders WHERE id = ?`, id);
}

export function orderByNumber(db: Db, number: string): Order | undefined {
  return db.get<Order>(`SELECT ${ORDER} FROM orders WHERE number = ?`, number);
}

export function detailsOf(db: Db, order: Order): { figures: Figures; notes: Notes } {
  const { payload, personal } = eventById(db, saleCompleted, order.eventId);
  const figures =
    payload.total === order.total
      ? payload
      : eventsAbout(db, saleCompleted, order.id)
          .map((event): Figures => event.payload)
          .reduce(joinFigures);
  return { figures, notes: personal ?? NO_NOTES };
}

/** Newest first. */
export function searchOrders(db: Db, typed: string, offset: number, limit: number): Order[] {
  const query = matchQuery(typed);
  if (query === null) {
    return db.all<Order>(
      `SELECT ${ORDER} FROM orders ORDER BY at DESC, rowref DESC LIMIT ? OFFSET ?`,
      limit,
      offset,
    );
  }
  return db.all<Order>(
    `SELECT ${ORDER} FROM orders_search CROSS JOIN orders ON rowref = orders_search.rowid
     WHERE orders_search MATCH ? ORDER BY orders_search.rowid DESC LIMIT ? OFFSET ?`,
    query,
    limit,
    offset,
  );
}

export function everyOrder(db: Db, period = ALL_TIME): IterableIterator<Order> {
  return db.each<Order>(
    `SELECT ${ORDER} FROM orders WHERE at >= ? AND at < ? ORDER BY at, rowref`,
    ...period,
  );
}

/** Orders that lost a tender after they were completed. An invoice is meant to owe. */
export function unpaidOrders(db: Db): Order[] {
  return db.all(`SELECT ${ORDER} FROM orders WHERE owed > 0 AND invoice IS NULL ORDER BY at`);
}

export function overpaidOrders(db: Db): Order[] {
  return db.all(`SELECT ${ORDER} FROM orders WHERE owed < 0 ORDER BY at`);
}

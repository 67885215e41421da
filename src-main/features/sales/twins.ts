import { type Db, eventsAbout } from '../../ledger/index.ts';
import { type Figures, saleCompleted } from './events.ts';
import { joinFigures } from './joined-figures.ts';
import { ORDER, type Order, detailsOf, findOrder } from './queries.ts';

/** One finishing of a sale, and the lines of its order that came of it. */
interface Finish {
  readonly orderId: string;
  readonly number: string;
  readonly lineIds: readonly string[];
}

/** The orders that came of one parked sale, oldest first. */
function ordersFrom(db: Db, origin: string): Order[] {
  return db.all<Order>(
    `SELECT ${ORDER} FROM orders WHERE id IN (SELECT id FROM sale_copies WHERE origin = ?)
     ORDER BY at, id`,
    origin,
  );
}

export function originOf(db: Db, orderId: string): string | undefined {
  return db.get<{ origin: string }>('SELECT origin FROM sale_copies WHERE id = ?', orderId)?.origin;
}

/** For a sale that is not finished here: the order that another register has made of it. */
export function finishedElsewhere(db: Db, orderId: string): Order | undefined {
  const origin = originOf(db, orderId);
  return origin === undefined || findOrder(db, orderId) ? undefined : ordersFrom(db, origin)[0];
}

function copiesOf(db: Db, origin: string): Finish[] {
  return ordersFrom(db, origin).map((order) => ({
    orderId: order.id,
    number: order.number,
    lineIds: detailsOf(db, order).figures.lines.map(({ id }) => id),
  }));
}

function completionsOf(db: Db, orderId: string): Finish[] {
  const sales = eventsAbout(db, saleCompleted, orderId).map(({ payload }) => payload);
  const { lines } = sales.map((sale): Figures => sale).reduce(joinFigures);
  const ids = lines.map(({ id }) => id);
  return sales.map(({ number, lines: own }) => ({
    orderId,
    number,
    lineIds: ids.splice(0, own.length),
  }));
}

/** Each time that a sale was finished again. */
export function repeatedSales(db: Db): { first: Finish; again: Finish }[] {
  const doubled = (table: string): string[] =>
    db.all<{ id: string }>(`SELECT id FROM ${table} WHERE doubled`).map(({ id }) => id);
  return [
    ...doubled('sale_copies').map((id) => copiesOf(db, id)),
    ...doubled('orders').map((id) => completionsOf(db, id)),
  ].flatMap(([first, ...others]) => (first ? others.map((again) => ({ first, again })) : []));
}

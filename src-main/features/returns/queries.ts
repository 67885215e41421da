import type { Db } from '../../ledger/index.ts';
import { correctionsOn, returnsOn, returnsWhere } from './events.ts';
import type { Return } from './shapes.ts';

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

/** An order's returns, and its corrections with their money negated, for summing. */
export function netReturnsOn(
  db: Db,
  orderId: string,
): Pick<Return, 'total' | 'lines' | 'payouts'>[] {
  const corrections = correctionsOn(db, orderId).map(({ total, lines, recovered }) => ({
    total: -total,
    lines: lines.map((line) => ({
      ...line,
      quantity: '0',
      total: -line.total,
      taxAmounts: Object.fromEntries(
        Object.entries(line.taxAmounts).map(([taxId, amount]) => [taxId, -amount]),
      ),
    })),
    payouts: recovered.map((part) => ({ ...part, amount: -part.amount, rounding: -part.rounding })),
  }));
  return [...returnsOn(db, orderId), ...corrections];
}

export function returnedOn(db: Db, orderId: string): number {
  return (
    db.get<{ total: number }>(
      `SELECT total(total) - (SELECT total(total) FROM return_corrections WHERE order_id = ?) AS total
       FROM returns WHERE order_id = ?`,
      orderId,
      orderId,
    )?.total ?? 0
  );
}

/** By how much the order's returns pass what was sold, until that is settled. */
export function overRefundedBy(db: Db, orderId: string): number {
  const sql = 'SELECT amount FROM over_refunded WHERE id = ?';
  return db.get<{ amount: number }>(sql, orderId)?.amount ?? 0;
}

export function overRefundedOrders(db: Db): string[] {
  return db.all<{ id: string }>('SELECT id FROM over_refunded').map(({ id }) => id);
}

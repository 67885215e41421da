import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import type { Tender } from '../sales/index.ts';

export interface Invoice {
  /** Its order's. */
  readonly id: string;
  readonly eventId: string;
  readonly addressedIn: string | null;
  readonly number: string;
  readonly orderNumber: string;
  /** As it was issued. That customer may since have been merged into another. */
  readonly customerId: string;
  readonly at: number;
  /** Days of the shop's, as `2026-03-31`. It is overdue from the day after `dueOn`. */
  readonly issuedOn: string;
  readonly dueOn: string;
  readonly total: number;
  /** Below zero, it was overpaid. */
  readonly owed: number;
  readonly voided: 0 | 1;
}

const INVOICE = `invoices.id, invoices.event_id AS eventId, invoices.number, orders.number AS orderNumber,
  invoices.customer_id AS customerId, invoices.at, issued_on AS issuedOn, due_on AS dueOn, total, owed, voided,
  addressed_in AS addressedIn`;
const EVERY = `SELECT ${INVOICE} FROM invoices CROSS JOIN orders USING (id) WHERE invoices.number IS NOT NULL`;

export function findInvoice(db: Db, orderId: string): Invoice | undefined {
  return db.get(`${EVERY} AND id = ?`, orderId);
}

export function everyInvoice(db: Db): IterableIterator<Invoice> {
  return db.each(`${EVERY} ORDER BY invoices.at, invoices.number`);
}

export function requireInvoice(db: Db, orderId: string): Invoice {
  const invoice = findInvoice(db, orderId);
  if (!invoice) throw new Refusal('not_found', 'There is no such invoice.');
  return invoice;
}

/** It starts from the index of orders on account, so settled invoices cost nothing. */
const OPEN = `FROM orders INDEXED BY orders_on_account CROSS JOIN invoices USING (id)
  WHERE owed > 0 AND invoice IS NOT NULL`;
const THEIRS = 'invoices.customer_id IN (SELECT value FROM json_each(?))';

export interface Filter {
  /** Only those that still owe, and were due before this day. Left out, settled ones too. */
  readonly dueBefore?: string;
  readonly customerIds?: readonly string[];
  /** With `customerIds`, either may match. */
  readonly numbers?: readonly string[];
}

export const EVER = '9999';

function matching({ customerIds, numbers }: Filter): [sql: string, values: string[]] {
  const tests = [
    [THEIRS, customerIds],
    ['invoices.number IN (SELECT value FROM json_each(?))', numbers],
  ] as const;
  const given = tests.filter(([, values]) => values);
  return [
    given.length === 0 ? '' : `AND (${given.map(([sql]) => sql).join(' OR ')})`,
    given.map(([, values]) => JSON.stringify(values)),
  ];
}

/** Open ones come longest due first, and otherwise the newest do. A limit of -1 is none. */
export function listInvoices(db: Db, filter: Filter, offset = 0, limit = -1): Invoice[] {
  const [sql, values] = matching(filter);
  if (filter.dueBefore === undefined)
    return db.all(
      `${EVERY} ${sql} ORDER BY invoices.at DESC, invoices.number DESC LIMIT ? OFFSET ?`,
      ...values,
      limit,
      offset,
    );
  return db.all(
    `SELECT ${INVOICE} ${OPEN} AND due_on < ? ${sql} ORDER BY due_on, invoices.number LIMIT ? OFFSET ?`,
    filter.dueBefore,
    ...values,
    limit,
    offset,
  );
}

export interface FallingDue {
  readonly dueOn: string;
  readonly amount: number;
  readonly count: number;
}

/** What is owed, by the day it is due: by one customer's records, or by everyone. */
export function fallingDue(db: Db, customerIds?: readonly string[]): FallingDue[] {
  const [sql, values] = matching({ customerIds });
  return db.all(
    `SELECT due_on AS dueOn, sum(owed) AS amount, count(*) AS count ${OPEN} ${sql} GROUP BY due_on`,
    ...values,
  );
}

export interface Reversal extends Pick<Tender, 'id' | 'method' | 'label' | 'amount' | 'paymentId'> {
  readonly orderId: string;
  readonly at: number;
}

const REVERSALS = `SELECT id, order_id AS orderId, at, method, label, amount, payment_id AS paymentId
  FROM invoice_reversals`;

export function reversalsOn(db: Db, orderId: string): Reversal[] {
  return db.all(`${REVERSALS} WHERE order_id = ?`, orderId);
}

export function reversalsOnOpenInvoices(db: Db): Reversal[] {
  return db.all(`${REVERSALS} WHERE (SELECT owed FROM orders WHERE id = order_id) > 0`);
}

/** Open invoices that were issued without the other registers' word on the credit limit, oldest first. */
export function uncheckedInvoices(db: Db): Invoice[] {
  return db.all(`${EVERY} AND unchecked AND owed > 0 ORDER BY invoices.at, invoices.number`);
}

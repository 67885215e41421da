import { Refusal } from '../../base/refusal.ts';
import type { Db, SqlValue } from '../../ledger/index.ts';
import { type CustomerDetails, FIELDS, labelOf } from './details.ts';

export interface Customer extends Readonly<CustomerDetails> {
  readonly id: string;
  /** What to call them, never empty: the name, company, email or phone, or "Erased customer". */
  readonly label: string;
  readonly isErased: boolean;
}

type Row = CustomerDetails & { id: string; erased: number };

const COLUMNS = `id, ${FIELDS.join(', ')}, erased`;
const SELECT = `SELECT ${COLUMNS} FROM customers`;
const KEPT_ID = '(SELECT kept_id FROM customers WHERE id = ?)';

function customerOf({ erased, ...row }: Row): Customer {
  const label = labelOf(row) || (erased ? 'Erased customer' : 'Unnamed customer');
  return { ...row, label, isErased: erased === 1 };
}

function customersWhere(db: Db, condition: string, ...values: SqlValue[]): Customer[] {
  return db.all<Row>(`${SELECT} WHERE ${condition}`, ...values).map(customerOf);
}

/** Follows merges, so the answer's id can differ from the one asked for. */
export function findCustomer(db: Db, id: string | null): Customer | undefined {
  return customersWhere(db, `id = ${KEPT_ID}`, id)[0];
}

/** A customer that new work can be done for. */
export function requireCustomer(db: Db, id: string): Customer {
  const customer = findCustomer(db, id);
  if (!customer) throw new Refusal('not_found', 'There is no such customer.');
  if (customer.isErased) throw new Refusal('erased', 'This customer has been erased.');
  return customer;
}

/** The records that were merged into this customer, as they were. */
export function duplicatesOf(db: Db, id: string): Customer[] {
  return customersWhere(db, `kept_id = ${KEPT_ID} AND id <> kept_id ORDER BY id`, id);
}

/** Every id that means this customer, the kept one first. What names a customer is looked up by these. */
export function idsOfCustomer(db: Db, id: string): string[] {
  const sql = `SELECT id, id <> kept_id AS merged FROM customers WHERE kept_id = ${KEPT_ID}`;
  // Nearly always one row, which is not worth setting up SQLite's sorter for.
  return db
    .all<{ id: string; merged: number }>(sql, id)
    .toSorted((a, b) => a.merged - b.merged || (a.id < b.id ? -1 : 1))
    .map((row) => row.id);
}

const LISTED = `sort_name > '' AND id = kept_id ORDER BY sort_name, id`;

export function listCustomers(db: Db, offset: number, limit: number): Customer[] {
  return customersWhere(db, `${LISTED} LIMIT ? OFFSET ?`, limit, offset);
}

export function* everyCustomer(db: Db): Generator<Customer> {
  for (const row of db.each<Row>(`${SELECT} WHERE ${LISTED}`)) yield customerOf(row);
}

/** A page of every record in the order of its ids, the merged and the erased ones too. */
export function customersAfter(
  db: Db,
  id: string,
  limit: number,
): (Customer & { keptId: string })[] {
  return db
    .all<Row & { keptId: string }>(
      `SELECT ${COLUMNS}, kept_id AS keptId FROM customers WHERE id > ? ORDER BY id LIMIT ?`,
      id,
      limit,
    )
    .map((row) => Object.assign(customerOf(row), { keptId: row.keptId }));
}

export interface StripeLink {
  readonly stripeId: string;
  readonly accountId: string;
}

/** The Stripe customers that stand for this one, the first to be linked first. A merge can bring more than one. */
export function stripeLinksOf(db: Db, id: string): StripeLink[] {
  return db.all<StripeLink>(
    `SELECT id AS stripeId, account_id AS accountId FROM stripe_customers
     WHERE customer_id IN (SELECT id FROM customers WHERE kept_id = ${KEPT_ID}) AND NOT deleted
     ORDER BY stamp`,
    id,
  );
}

/** Erased customers who are still in this Stripe account. */
export function erasedButLinked(db: Db, accountId: string): string[] {
  return db
    .all<{ id: string }>(
      `SELECT DISTINCT kept_id AS id FROM stripe_customers JOIN customers ON customers.id = customer_id
       WHERE account_id = ? AND NOT deleted AND erased`,
      accountId,
    )
    .map(({ id }) => id);
}

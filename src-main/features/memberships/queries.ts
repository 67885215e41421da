import { Refusal } from '../../base/refusal.ts';
import type { Db, SqlValue } from '../../ledger/index.ts';
import { idsOfCustomer } from '../customers/index.ts';
import type { Membership } from './membership.ts';

const THEIRS = 'IN (SELECT value FROM json_each(?))';

/** The condition is SQL on the `memberships` table, and may end in an order and a limit. */
export function membershipsWhere(db: Db, condition: string, ...values: SqlValue[]): Membership[] {
  return db
    .all<{ membership: string }>(`SELECT membership FROM memberships WHERE ${condition}`, ...values)
    .map(({ membership }) => JSON.parse(membership) as Membership);
}

export function findMembership(db: Db, id: string): Membership | undefined {
  return membershipsWhere(db, 'id = ?', id)[0];
}

export function requireMembership(db: Db, id: string): Membership {
  const membership = findMembership(db, id);
  if (!membership) throw new Refusal('not_found', 'There is no such membership.');
  return membership;
}

/** Those that cover the customer and are not over, oldest first. */
export function liveMemberships(db: Db, customerId: string, today: string): Membership[] {
  return membershipsWhere(
    db,
    `id IN (SELECT membership_id FROM membership_members WHERE customer_id ${THEIRS} AND ends_on > ?)
     ORDER BY joined_on, id`,
    JSON.stringify(idsOfCustomer(db, customerId)),
    today,
  );
}

/** The last to end come first. */
export function pastMemberships(
  db: Db,
  customerId: string,
  today: string,
  limit: number,
): Membership[] {
  // One look at the index for each of their records, so that years of day passes are never sorted.
  return idsOfCustomer(db, customerId)
    .flatMap((id) =>
      membershipsWhere(
        db,
        `id IN (SELECT membership_id FROM membership_members WHERE customer_id = ? AND ends_on <= ?
                ORDER BY ends_on DESC LIMIT ?)`,
        id,
        today,
        limit,
      ),
    )
    .toSorted((a, b) => (b.endsOn ?? '').localeCompare(a.endsOn ?? ''))
    .slice(0, limit);
}

/** Those that the customer pays for and are not over, whoever they cover. */
export function membershipsPaidBy(db: Db, customerId: string, today: string): Membership[] {
  return membershipsWhere(
    db,
    `payer_id ${THEIRS} AND ends_on > ? AND NOT refunded ORDER BY joined_on, id`,
    JSON.stringify(idsOfCustomer(db, customerId)),
    today,
  );
}

/** Those that an order began, added a term to, or is a renewal of. */
export function membershipsOnOrder(db: Db, orderId: string): Membership[] {
  return membershipsWhere(
    db,
    'id IN (SELECT membership_id FROM membership_facts WHERE order_id = ?) ORDER BY id',
    orderId,
  );
}

import type { Db } from '../../ledger/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import { findCustomer, idsOfCustomer } from '../customers/index.ts';

const RENEWING = 'customer_id IN (SELECT value FROM json_each(?)) AND renews';

/** Kept as each change is applied, since Attention asks after every sale. */
export function markDoubled(db: Db, customerId: string): void {
  // Their own record may not have arrived from another register yet.
  const ids = JSON.stringify([customerId, ...idsOfCustomer(db, customerId)]);
  db.run(
    `UPDATE membership_members
     SET doubled = (SELECT count(DISTINCT membership_id) > 1 FROM membership_members WHERE ${RENEWING})
     WHERE ${RENEWING}`,
    ids,
    ids,
  );
}

/** A parked sale, a merge or two registers apart can each get past the check at sign-up. */
export function doubledMemberships(db: Db): AttentionItem[] {
  return db
    .all<{ customerId: string; ids: string }>(
      `SELECT kept_id AS customerId, group_concat(membership_id ORDER BY membership_id) AS ids
       FROM membership_members CROSS JOIN customers ON customers.id = customer_id
       WHERE doubled GROUP BY kept_id`,
    )
    .map(({ customerId, ids }) => ({
      key: `doubled-membership:${customerId}:${ids}`,
      title: `${findCustomer(db, customerId)?.label} has more than one membership that renews`,
      detail: 'Each will be billed. Open their page in Customers, and cancel the one not wanted.',
      actions: [],
      acknowledge: 'Keep them all',
    }));
}

/** A check-in never waits for the hub, so two desks can each give away a pack's last class. */
export function overusedPacks(db: Db): AttentionItem[] {
  return db
    .all<{ id: string; payerId: string; overused: number }>(
      'SELECT id, payer_id AS payerId, overused FROM memberships WHERE overused',
    )
    .map(({ id, payerId, overused }) => ({
      key: `overused-pack:${id}:${overused}`,
      title: `${findCustomer(db, payerId)?.label} used ${overused} more ${overused === 1 ? 'class' : 'classes'} than their pack had`,
      detail:
        'Two desks each took a class before hearing from the other. Undo a check-in that was counted twice, or charge for the class at the counter.',
      actions: [],
      acknowledge: 'Let it go',
    }));
}

import type { Db } from '../../ledger/index.ts';

// A payment that is found at Stripe takes its intent's id. If its own register's record arrives
// after all, the two are one charge: that record answers for what was done under either id.
const EITHER = '(payments.id, payments.intent_id)';
const HAS_OWN_RECORD = `EXISTS (SELECT 1 FROM payments own WHERE own.intent_id = payments.id AND own.id <> payments.id)`;

const OWED = `payments.captured
  - (SELECT total(applied) FROM payments same WHERE same.id IN ${EITHER})
  + (SELECT total(amount) FROM card_credits WHERE payment_id IN ${EITHER})
  - (SELECT total(amount) FROM card_refunds WHERE payment_id IN ${EITHER} AND was_owed AND NOT failed)
  - (SELECT total(amount) FROM disputes WHERE payment_id IN ${EITHER} AND was_owed AND status IN ('open', 'lost'))
  - (SELECT total(amount) FROM cash_repayments WHERE payment_id IN ${EITHER})`;

const RESTATE = `UPDATE payments
  SET owed = CASE WHEN payments.captured IS NULL OR ${HAS_OWN_RECORD} THEN 0 ELSE ${OWED} END
  WHERE id = ?`;

/**
 * Stores what a payment owes back, so that finding the few that do reads none of the rest. It is
 * summed afresh after every event that bears on it, which makes their order irrelevant.
 */
export function restateOwed(db: Db, paymentId: string): void {
  db.run(RESTATE, paymentId);
  const own = db.get<{ id: string }>(
    'SELECT id FROM payments WHERE intent_id = ? AND id <> intent_id',
    paymentId,
  );
  if (own) db.run(RESTATE, own.id);
}

import type { Db } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import type { Dispute } from '../../stripe/index.ts';

export interface RefundRequest {
  readonly id: string;
  readonly amount: number;
}

/** Asked for, and neither seen at Stripe nor given up. */
export function openRefundRequests(db: Db, paymentId: string): RefundRequest[] {
  return db.all<RefundRequest>(
    `SELECT id, amount FROM refund_requests WHERE payment_id = ? AND dropped IS NULL AND NOT made
     ORDER BY rowid`,
    paymentId,
  );
}

export interface UnsentRefund extends RefundRequest {
  readonly paymentId: string;
  readonly station: string;
}

/** Open requests of every register that were made before a time. */
export function refundsUnsentSince(db: Db, timeMs: number): UnsentRefund[] {
  return db.all(
    `SELECT id, amount, payment_id AS paymentId, station FROM refund_requests
     WHERE dropped IS NULL AND NOT made AND at < ? ORDER BY at`,
    timeMs,
  );
}

export function whyLastRefundDropped(db: Db, paymentId: string): string | null {
  const sql =
    'SELECT dropped FROM refund_requests WHERE payment_id = ? ORDER BY rowid DESC LIMIT 1';
  return db.get<{ dropped: string | null }>(sql, paymentId)?.dropped ?? null;
}

interface Outflow {
  readonly id: string;
  readonly paymentId: string;
  readonly amount: number;
  readonly wasOwed: number;
}
export type CardRefund = Outflow & { readonly failed: number };
export type CardDispute = Outflow & Pick<Dispute, 'status' | 'respondBy'>;

const OUTFLOW = 'id, payment_id AS paymentId, amount, was_owed AS wasOwed';

/** With those made while it was known only by its intent. */
export function refundsOn(db: Db, paymentId: string): CardRefund[] {
  return db.all(
    `SELECT ${OUTFLOW}, failed FROM card_refunds
     WHERE payment_id IN (?, (SELECT intent_id FROM payments WHERE id = ?)) ORDER BY rowid`,
    paymentId,
    paymentId,
  );
}

export function refundsMadeElsewhere(db: Db): CardRefund[] {
  // The plus keeps SQLite from reading every refund in order to save itself a sort.
  return db.all(`SELECT ${OUTFLOW}, failed FROM card_refunds WHERE NOT was_owed ORDER BY +rowid`);
}

const DISPUTES = `SELECT ${OUTFLOW}, status, respond_by AS respondBy FROM disputes`;

export function disputesOn(db: Db, paymentId: string): CardDispute[] {
  return db.all(`${DISPUTES} WHERE payment_id = ? ORDER BY rowid`, paymentId);
}

export function disputesGoingAgainstUs(db: Db): CardDispute[] {
  return db.all(`${DISPUTES} WHERE status IN ('inquiry', 'open', 'lost') ORDER BY rowid`);
}

/** What has left a payment without a return: refunds made in Stripe's dashboard, and disputes. */
export function lostOn(db: Db, paymentId: string): number {
  const refunds = refundsOn(db, paymentId).filter(({ failed }) => !failed);
  const disputes = disputesOn(db, paymentId).filter(
    ({ status }) => status === 'open' || status === 'lost',
  );
  return sum(
    [...refunds, ...disputes].filter(({ wasOwed }) => !wasOwed).map(({ amount }) => amount),
  );
}

/** How much of a return's debt this refund, made elsewhere, was counted towards. */
export function creditMetBy(db: Db, refundId: string): number {
  return (
    db.get<{ met: number }>('SELECT -amount AS met FROM card_credits WHERE id = ?', refundId)
      ?.met ?? 0
  );
}

/** Whether a bank has taken back any of what paid an order: for now, or for good. */
export function disputeOnOrder(db: Db, orderId: string): 'disputed' | 'charged_back' | null {
  const statuses = db
    .all<{ status: string }>(
      `SELECT disputes.status FROM payments JOIN disputes ON payment_id = payments.id
       WHERE order_id = ? AND purpose = 'sale'`,
      orderId,
    )
    .map(({ status }) => status);
  if (statuses.includes('open')) return 'disputed';
  return statuses.includes('lost') ? 'charged_back' : null;
}

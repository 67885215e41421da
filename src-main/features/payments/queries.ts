import type { Db, SqlValue } from '../../ledger/index.ts';
import type { CardDetails, PaymentReference } from '../../stripe/index.ts';

/** Where the money is, as far as Stripe has told us. It only ever moves rightwards. */
export type PaymentStatus = 'new' | 'open' | 'held' | 'captured' | 'released';

export const CHANNEL_NAMES = ['reader', 'saved_card', 'link', 'renewal'] as const;
export type ChannelName = (typeof CHANNEL_NAMES)[number];

export interface Payment {
  readonly id: string;
  readonly orderId: string;
  /** The register that sees it through: the one that it was started on, unless another took it over. */
  readonly register: string;
  readonly startedOn: string;
  readonly accountId: string;
  readonly startedAt: number;
  readonly startedBy: string | null;
  /** What was asked for, without a tip. */
  readonly amount: number;
  readonly currency: string;
  readonly status: PaymentStatus;
  readonly channel: ChannelName;
  /** Asked for as a hold to keep, not as a tender. */
  readonly isDeposit: boolean;
  /**
   * What the shop wants of it: being taken at the `counter` or `away` from it, part of a `sale`,
   * kept as a `deposit`, or none of these.
   */
  readonly purpose: 'counter' | 'away' | 'sale' | 'deposit' | 'abandoned' | 'stray';
  readonly applied: number;
  readonly intentId: string | null;
  /** A card went to the bank and no decline has been seen since. */
  readonly inDoubt: boolean;
  readonly declinedChargeId: string | null;
  readonly declineCode: string | null;
  readonly chargeId: string | null;
  readonly authorized: number;
  readonly authorizedAt: number | null;
  readonly tip: number;
  readonly card: CardDetails | null;
  readonly captureBefore: number | null;
  readonly captured: number;
  readonly hasExpired: boolean;
}

type PaymentRow = Omit<Payment, 'card' | 'inDoubt' | 'isDeposit' | 'hasExpired'> & {
  card: string | null;
  inDoubt: number;
  isDeposit: number;
  hasExpired: number;
};

function paymentsWhere(db: Db, condition: string, ...values: SqlValue[]): Payment[] {
  return db
    .all<PaymentRow>(
      `SELECT id, order_id AS orderId, register, started_on AS startedOn, account_id AS accountId, started_at AS startedAt,
              started_by AS startedBy, amount, currency, channel, is_deposit AS isDeposit,
              purpose, applied, intent_id AS intentId, in_doubt AS inDoubt, declined_charge_id AS declinedChargeId,
              decline_code AS declineCode, charge_id AS chargeId, authorized, authorized_at AS authorizedAt, tip, card,
              capture_before AS captureBefore, coalesce(payments.captured, 0) AS captured,
              released IS 'expired' AS hasExpired,
              CASE WHEN payments.captured IS NOT NULL THEN 'captured' WHEN released IS NOT NULL THEN 'released'
                   WHEN charge_id IS NOT NULL THEN 'held' WHEN intent_id IS NOT NULL THEN 'open' ELSE 'new' END AS status
       FROM payments WHERE order_id IS NOT NULL AND ${condition} ORDER BY started_at`,
      ...values,
    )
    .map((row) => ({
      ...row,
      inDoubt: row.inDoubt === 1,
      isDeposit: row.isDeposit === 1,
      hasExpired: row.hasExpired === 1,
      card: row.card === null ? null : (JSON.parse(row.card) as CardDetails),
    }));
}

/** Payments found at Stripe drop out when their own register's record of them arrives after all. */
const STANDS = `NOT (purpose = 'stray' AND EXISTS (
  SELECT 1 FROM payments own WHERE own.intent_id = payments.intent_id AND own.id <> own.intent_id AND own.id <> payments.id
))`;

export function findPayment(db: Db, id: string): Payment | undefined {
  return paymentsWhere(db, 'id = ?', id)[0];
}

export function requirePayment(db: Db, id: string): Payment {
  const payment = findPayment(db, id);
  if (!payment) throw new Error(`No payment ${id}`);
  return payment;
}

export function paymentOfIntent(db: Db, intentId: string): Payment | undefined {
  return paymentsWhere(db, `intent_id = ? AND ${STANDS}`, intentId)[0];
}

export function paymentBy(db: Db, reference: PaymentReference): Payment | undefined {
  if ('paymentId' in reference) return findPayment(db, reference.paymentId);
  if ('intentId' in reference) return paymentOfIntent(db, reference.intentId);
  return paymentsWhere(db, 'charge_id = ?', reference.chargeId)[0];
}

export function paymentsOf(db: Db, orderId: string): Payment[] {
  return paymentsWhere(db, 'order_id = ?', orderId);
}

export function isSettled({ status }: Payment): boolean {
  return status === 'captured' || status === 'released';
}

/** No bank has approved it yet, and one still could. */
export function isUndecided({ status }: Payment): boolean {
  return status === 'new' || status === 'open';
}

/** The shop is still waiting for its money. */
export function isAwaited(payment: Payment): boolean {
  return isUndecided(payment) && (payment.purpose === 'counter' || payment.purpose === 'away');
}

export function unsettledPayments(db: Db): Payment[] {
  return paymentsWhere(db, `payments.captured IS NULL AND released IS NULL AND ${STANDS}`);
}

/** A register's latest payments that a card was approved on, and that no sale is meant to count on. */
export function latestGivenUp(db: Db, register: string): Payment[] {
  return paymentsWhere(
    db,
    `rowid IN (SELECT rowid FROM payments
       WHERE register = ? AND charge_id IS NOT NULL AND (released IS NOT NULL OR purpose IN ('abandoned', 'stray'))
       ORDER BY rowid DESC LIMIT 50)`,
    register,
  );
}

/** Holds found at Stripe that ran out before anybody said what they were for. */
export function expiredStrays(db: Db): Payment[] {
  return paymentsWhere(db, `purpose = 'stray' AND released = 'expired' AND ${STANDS}`);
}

/** A payment found at Stripe that may have paid for this sale already, and that nobody has dealt with. */
export function strayOn(db: Db, orderId: string): Payment | undefined {
  return paymentsWhere(db, `order_id = ? AND +purpose = 'stray' AND ${STANDS}`, orderId).find(
    ({ id, status }) => status === 'held' || owedOn(db, id) > 0,
  );
}

/** Approved payments whose intent was made at or after this time, by Stripe's clock. */
export function approvedSince(db: Db, accountId: string, timeMs: number): Payment[] {
  return paymentsWhere(
    db,
    'intent_created_at >= ? AND account_id = ? AND charge_id IS NOT NULL',
    timeMs,
    accountId,
  );
}

/**
 * A time by Stripe's clock from before this payment began. If Stripe had not been heard from, it is
 * when this register's last approved reader payment was made.
 */
export function stripeTimeBefore(db: Db, payment: Payment): number | null {
  const heard = db.get<{ at: number | null }>(
    'SELECT stripe_time AS at FROM payments WHERE id = ?',
    payment.id,
  );
  if (heard?.at) return heard.at;
  const row = db.get<{ at: number }>(
    `SELECT intent_created_at AS at FROM payments
     WHERE rowid < (SELECT rowid FROM payments WHERE id = ?) AND register = ? AND purpose = 'sale' AND id <> intent_id
       AND channel = 'reader'
     ORDER BY rowid DESC LIMIT 1`,
    payment.id,
    payment.register,
  );
  return row?.at ?? null;
}

/** Money taken from the card that pays for nothing, and has not gone back. */
export function owedOn(db: Db, paymentId: string): number {
  return db.get<{ owed: number }>('SELECT owed FROM payments WHERE id = ?', paymentId)?.owed ?? 0;
}

export function paymentsOwedBack(db: Db): Payment[] {
  return paymentsWhere(db, `owed > 0 AND ${STANDS}`);
}

/** More has gone back than the ledger knows to be owed. */
export function paymentsOverpaidBack(db: Db): Payment[] {
  return paymentsWhere(db, 'owed < 0');
}

export function heirOf(db: Db, register: string): string | undefined {
  return db.get<{ heir: string }>('SELECT heir FROM register_heirs WHERE id = ?', register)?.heir;
}

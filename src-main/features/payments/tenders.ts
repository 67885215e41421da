import type { Tx } from '../../ledger/index.ts';
import {
  type NewTender,
  discardCart,
  findOrder,
  isSetAside,
  openDraft,
  releaseCart,
  reverseTender,
  stillDue,
  tendersOf,
  unpark,
} from '../sales/index.ts';
import { paymentAbandoned, paymentApplied } from './events.ts';
import type { Needs } from './needs.ts';
import { type Payment, isSettled, requirePayment } from './queries.ts';
import { cardLabel } from './wording.ts';

export const SETTLE_JOB = 'payment.settle';

/** `total` of the payment as a tender. If that is less than was approved, the tip gives way first. */
export function tenderOf(payment: Payment, total: number): NewTender {
  const amount = Math.min(total, payment.authorized - payment.tip);
  const label = payment.card ? cardLabel(payment.card) : 'Card';
  return { method: 'card', label, amount, tip: total - amount, paymentId: payment.id };
}

export function markApplied(tx: Tx, payment: Payment, total: number): void {
  tx.append(paymentApplied, payment.orderId, { paymentId: payment.id, applied: total });
  tx.changed('payments', 'orders');
}

/** Puts the payment on its order, which completes if nothing is left to pay. */
export function applyToSale({ checkout }: Needs, tx: Tx, payment: Payment, total: number): void {
  markApplied(tx, payment, total);
  releaseCart(tx, payment.id);
  // Otherwise completing the sale queues the capture.
  if (payment.status === 'held' && findOrder(tx.db, payment.orderId))
    tx.enqueue(SETTLE_JOB, payment.id);
  checkout.takeTender(tx, payment.orderId, tenderOf(payment, total));
}

/** An approved payment counts only if that much is still due. Its sale may have been paid another way. */
export function offerToSale(needs: Needs, tx: Tx, payment: Payment): void {
  const { orderId, amount, status, captured, authorized } = payment;
  const due = stillDue(tx.db, orderId);
  if (due < amount) return abandon(tx, payment);
  const draft = openDraft(tx.db);
  const rival = draft?.orderId === orderId && !draft.collected ? draft.heldBy : null;
  // The cart goes when its sale completes, and with it the only way to cancel what holds it.
  if (due === amount && rival && rival !== payment.id) abandon(tx, requirePayment(tx.db, rival));
  const total = status === 'captured' ? captured : authorized;
  applyToSale(needs, tx, payment, total);
  // Nobody may come back for a parked sale, and its hold would run out uncaptured.
  if (isSetAside(tx.db, orderId) && tenderOf(payment, total).amount >= due)
    needs.checkout.record(tx, unpark(tx, orderId));
}

export function takeOffSale(tx: Tx, payment: Payment): void {
  if (payment.isDeposit) discardCart(tx, payment.id);
  else releaseCart(tx, payment.id);
  for (const tender of tendersOf(tx.db, payment.orderId)) {
    if (tender.paymentId === payment.id) reverseTender(tx, payment.orderId, tender);
  }
  tx.changed('payments', 'orders');
}

/** Frees the sale now. Whatever the card did is undone when Stripe can be reached. */
export function abandon(tx: Tx, payment: Payment): void {
  tx.append(paymentAbandoned, payment.orderId, { paymentId: payment.id });
  takeOffSale(tx, payment);
  if (!isSettled(payment)) tx.enqueue(SETTLE_JOB, payment.id);
}

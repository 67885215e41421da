import type { Job, Tx } from '../../ledger/index.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import {
  type Dispute,
  type Refund,
  createRefund,
  isRejection,
  refundsOf,
} from '../../stripe/index.ts';
import { requireShop } from '../shop/index.ts';
import {
  DISPUTE_STATUSES,
  creditCancelled,
  creditMet,
  creditReopened,
  disputeAdvanced,
  paymentCredited,
  refundDropped,
  refundFailed,
  refundMade,
  refundRequested,
} from './money-back-events.ts';
import {
  type RefundRequest,
  creditMetBy,
  disputesOn,
  openRefundRequests,
  refundsOn,
} from './money-back-queries.ts';
import type { Needs } from './needs.ts';
import { type Payment, owedOn, paymentsOf, requirePayment } from './queries.ts';
import type { RefundTurns } from './refund-turn.ts';

export const REFUND_JOB = 'payment.refund';

/** A return can be made before a dashboard refund is heard of. Together they must not pass what was paid. */
function capWhatIsOwed(
  tx: Tx,
  { id, orderId, purpose, captured }: Payment,
  refundId: string,
): void {
  const refunded = refundsOn(tx.db, id).filter(({ failed }) => !failed);
  const left = Math.max(0, captured - sum(refunded.map(({ amount }) => amount)));
  const amount = owedOn(tx.db, id) - left;
  if (purpose === 'sale' && amount > 0)
    tx.append(creditMet, orderId, { id: refundId, paymentId: id, amount });
}

/** Books a refund on a captured payment, once, whoever made it. */
export function observeRefund({ db, ledger, hub }: Needs, payment: Payment, refund: Refund): void {
  const known = refundsOn(db, payment.id).find(({ id }) => id === refund.id);
  if (known && (known.failed || !refund.failed)) return;
  // Stripe can tell of another register's refund before that register has told of the return.
  const isByRegister =
    hub.isShared && (refund.requestId !== null || payment.card?.isInterac === true);
  const wasOwed = known
    ? known.wasOwed === 1
    : isByRegister || owedOn(db, payment.id) >= refund.amount;
  const fact = { id: refund.id, paymentId: payment.id, amount: refund.amount, wasOwed };
  ledger.record((tx) => {
    if (!known) tx.append(refundMade, payment.orderId, { ...fact, requestId: refund.requestId });
    if (refund.failed) tx.append(refundFailed, payment.orderId, fact);
    else if (!wasOwed) capWhatIsOwed(tx, requirePayment(db, payment.id), refund.id);
    const met = refund.failed ? creditMetBy(db, refund.id) : 0;
    if (met > 0) tx.append(creditReopened, payment.orderId, { ...fact, amount: met });
    tx.changed('payments', 'orders');
  });
}

export function observeDispute({ db, ledger }: Needs, payment: Payment, dispute: Dispute): void {
  const known = disputesOn(db, payment.id).find(({ id }) => id === dispute.id);
  const stageOf = (status: Dispute['status'] | undefined): number =>
    status ? DISPUTE_STATUSES.indexOf(status) : -1;
  const [from, to, opening] = [stageOf(known?.status), stageOf(dispute.status), stageOf('open')];
  if (to <= from) return;
  const wasOwed = from >= opening ? known?.wasOwed === 1 : owedOn(db, payment.id) >= dispute.amount;
  const fact = {
    id: dispute.id,
    paymentId: payment.id,
    amount: dispute.amount,
    wasOwed,
    respondBy: dispute.respondBy,
  };
  ledger.record((tx) => {
    // One first seen already decided still had its money taken on the way.
    if (from < opening && to > opening)
      tx.append(disputeAdvanced, payment.orderId, { ...fact, status: 'open' });
    tx.append(disputeAdvanced, payment.orderId, { ...fact, status: dispute.status });
    tx.changed('payments', 'orders');
  });
}

export async function lookAtRefunds(needs: Needs, payment: Payment): Promise<void> {
  if (payment.intentId === null) return;
  const refunds = await refundsOf(needs.stripe, payment.intentId);
  for (const refund of refunds.toReversed()) observeRefund(needs, payment, refund);
}

/** What is owed back on a payment and not yet on its way. */
export function unrequested({ db }: Pick<Needs, 'db'>, paymentId: string): number {
  return owedOn(db, paymentId) - sum(openRefundRequests(db, paymentId).map(({ amount }) => amount));
}

export function requestRefund(tx: Tx, payment: Payment, amount: number): void {
  tx.append(refundRequested, payment.orderId, { id: tx.newId(), paymentId: payment.id, amount });
  tx.enqueue(REFUND_JOB, payment.id);
  tx.changed('payments', 'orders');
}

/** Owes part of a captured payment back, and queues the refund unless it needs the card at the reader. */
export function creditPayment(tx: Tx, payment: Payment, amount: number): void {
  tx.append(paymentCredited, payment.orderId, { id: tx.newId(), paymentId: payment.id, amount });
  tx.changed('payments');
  if (!payment.card?.isInterac) requestRefund(tx, payment, amount);
}

export function cancelCredit(tx: Tx, payment: Payment, amount: number): void {
  tx.append(creditCancelled, payment.orderId, { id: tx.newId(), paymentId: payment.id, amount });
}

/** Queues the refunds that an order's returns still owe to cards. */
export function requestWhatIsOwed(tx: Tx, orderId: string): void {
  for (const payment of paymentsOf(tx.db, orderId)) {
    const amount = unrequested(tx, payment.id);
    if (amount > 0 && payment.purpose === 'sale' && !payment.card?.isInterac)
      requestRefund(tx, payment, amount);
  }
}

export function refundJob(needs: Needs, turns: RefundTurns): Job {
  const { db, ledger, stripe, checkout } = needs;

  function drop(payment: Payment, id: string, reason: string, instead = 0): void {
    ledger.record((tx) => {
      tx.append(refundDropped, payment.orderId, { id, reason });
      if (instead > 0) requestRefund(tx, payment, instead);
      tx.changed('payments', 'orders');
    });
  }

  function isOpen(payment: Payment, request: RefundRequest): boolean {
    return openRefundRequests(db, payment.id).some(({ id }) => id === request.id);
  }

  async function send(payment: Payment, request: RefundRequest): Promise<void> {
    const { intentId, currency } = payment;
    const { id: requestId, amount } = request;
    if (intentId === null) return;
    turns.awaitEarlier(payment);
    const twice = checkout.overRefundOn(payment.orderId);
    const due = owedOn(db, payment.id) - twice;
    if (twice > 0 && amount > due)
      return drop(payment, requestId, 'Another register took the same goods back.', due);
    if (amount > owedOn(db, payment.id))
      return drop(payment, requestId, 'The money had already gone back another way.');
    const key = turns.keyFor(payment);
    try {
      const refund = await createRefund(stripe, { requestId, intentId, amount, currency }, key);
      observeRefund(needs, payment, refund);
    } catch (error) {
      if (!isRejection(error)) throw error;
      if (key && error.isKeyTaken) turns.lose(key);
      await lookAtRefunds(needs, payment);
      if (isOpen(payment, request)) drop(payment, requestId, error.message);
    }
  }

  return {
    describe: (paymentId) =>
      `refund ${formatMoney(owedOn(db, paymentId), requireShop(db))} to a card`,

    async run(paymentId) {
      const payment = requirePayment(db, paymentId);
      // Stripe forgets idempotency keys after a day, so look before resending.
      await lookAtRefunds(needs, payment);
      // Other registers' requests too: each has one key, whoever sends it.
      for (const request of openRefundRequests(db, paymentId))
        if (isOpen(payment, request)) await send(payment, request);
    },
  };
}

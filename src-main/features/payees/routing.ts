import { Refusal } from '../../base/refusal.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import type { Reversal, Routing } from '../../stripe/index.ts';
import {
  type Payment,
  type PaymentNeeds,
  isSettled,
  openRefundRequests,
  owedOn,
  paymentBy,
  paymentStarted,
  paymentsOf,
  refundRequested,
  refundsOn,
  requirePayment,
} from '../payments/index.ts';
import { netReturnsOn } from '../returns/index.ts';
import { detailsOf, findOrder, openSale, requireBill, tendersOf } from '../sales/index.ts';
import { keptOn } from './earnings.ts';
import { paymentRouted, reversalLimited, saleAssigned } from './events.ts';
import { feeOnPayment, shopPartOf, splitOf } from './fee.ts';
import {
  type Payee,
  type Route,
  assignmentOf,
  entriesOn,
  findPayee,
  reversalLimitOn,
  routeOf,
  sumOf,
  whyNotReady,
} from './queries.ts';

function notReady({ name }: Payee, why: string, advice = ''): Refusal {
  return new Refusal('payee_not_ready', `${name} cannot be paid through Stripe. ${why}${advice}`);
}

/** Makes the sale on the counter a payee's, on their present terms, or with null the shop's own. */
export function assignSale(
  { db, ledger, account }: PaymentNeeds,
  orderId: string,
  payee: Payee | null,
): void {
  requireBill(db, { orderId, due: openSale(db)?.due ?? 0 });
  const isBeingPaid = paymentsOf(db, orderId).some(
    (payment) => payment.purpose !== 'abandoned' && !isSettled(payment),
  );
  if (findOrder(db, orderId) || tendersOf(db, orderId).length > 0 || isBeingPaid) {
    throw new Refusal(
      'partly_paid',
      'Payment has begun on this sale. Take that back to change whose sale it is.',
    );
  }
  const why = payee && whyNotReady(payee, account.account?.id);
  if (why) throw notReady(payee, why);
  const to = payee?.rate ? { payeeId: payee.id, terms: payee.rate } : null;
  if (!to && !assignmentOf(db, orderId)) return;
  ledger.write((tx) => {
    tx.append(saleAssigned, orderId, { to });
    tx.changed('payees', 'cart');
  });
}

function routePayment(tx: Tx, payment: Payment): void {
  const { db } = tx;
  const { id: paymentId, orderId } = payment;
  const assigned = payment.isDeposit ? null : assignmentOf(db, orderId);
  const payee = assigned && findPayee(db, assigned.payeeId);
  if (!assigned || !payee) return;
  const [order, onCounter] = [findOrder(db, orderId), openSale(db)];
  const why = whyNotReady(payee, payment.accountId);
  if (why && !order && payment.purpose === 'counter')
    throw notReady(payee, why, ' Take cash, or make it the shop’s own sale under More.');
  const sale = order
    ? detailsOf(db, order).figures
    : onCounter?.orderId === orderId
      ? onCounter
      : null;
  // An order that is already made must stay payable. The shop takes the money and owes their share.
  if (why || !sale || payee.accountId === null) return;
  const split = splitOf(sale, assigned.terms, netReturnsOn(db, orderId));
  const fee = feeOnPayment(split, keptOn(db, orderId).paid, payment.amount);
  tx.append(paymentRouted, orderId, {
    paymentId,
    payeeId: payee.id,
    accountId: payee.accountId,
    fee,
  });
}

/**
 * What a refund may still take back. A refund that failed has had its part of the transfer reversed
 * all the same, so the one that replaces it must not reverse again.
 */
function reversalNow(db: Db, payment: Payment, route: Route, refunding: number): Reversal {
  const entries = entriesOn(db, payment.orderId).filter((it) => it.paymentId === payment.id);
  const standing = refundsOn(db, payment.id).filter(({ failed }) => !failed);
  const wanted = sum(standing.map(({ amount }) => amount)) + refunding;
  const reversesTransfer = route.outcome !== 'skipped' && sumOf(entries, 'reversal') < wanted;
  const feeLeft = route.outcome === 'sent' ? sumOf(entries, 'fee', 'fee_refund') : route.fee;
  return { reversesTransfer, refundsFee: reversesTransfer && feeLeft > 0 };
}

/** Settles, in the transaction that starts each payment or refund, what Connect will add to it. */
export function followPayments({ db, ledger }: PaymentNeeds): void {
  ledger.onAppend(paymentStarted, (tx, _orderId, { paymentId }) =>
    routePayment(tx, requirePayment(db, paymentId)),
  );
  ledger.onAppend(refundRequested, (tx, orderId, { id: requestId, paymentId }) => {
    const route = routeOf(db, paymentId);
    if (!route) return;
    const refunding = sum(openRefundRequests(db, paymentId).map(({ amount }) => amount));
    const payment = requirePayment(db, paymentId);
    const { reversesTransfer, refundsFee } = reversalNow(db, payment, route, refunding);
    if (!reversesTransfer || (route.fee > 0 && !refundsFee))
      tx.append(reversalLimited, orderId, { requestId, reversesTransfer });
  });
}

export function routingFrom(db: Db): Routing {
  return {
    destinationOf(reference) {
      const payment = paymentBy(db, reference);
      const route = payment && routeOf(db, payment.id);
      if (!payment || !route) return null;
      const { accountId, fee } = route;
      return {
        accountId,
        fee,
        currency: payment.currency,
        feeOn: (captured) => shopPartOf({ total: payment.amount, shop: fee }, captured),
      };
    },
    reversalOf(reference, requestId) {
      const payment = paymentBy(db, reference);
      const route = payment && routeOf(db, payment.id);
      if (!payment || !route) return null;
      if (requestId === null) return reversalNow(db, payment, route, owedOn(db, payment.id));
      const limit = reversalLimitOn(db, requestId);
      return limit
        ? { ...limit, refundsFee: false }
        : { reversesTransfer: true, refundsFee: route.fee > 0 };
    },
  };
}

import type { Db } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import { type AttentionItem, isAcknowledged } from '../attention/index.ts';
import { findOrder } from '../sales/index.ts';
import { formatMoment, requireShop } from '../shop/index.ts';
import { disputesGoingAgainstUs, refundsMadeElsewhere } from './money-back-queries.ts';
import {
  type Payment,
  findPayment,
  owedOn,
  paymentsOverpaidBack,
  requirePayment,
} from './queries.ts';
import { cardLabel } from './wording.ts';

// What happened to a payment outside Holdfast. These pile up over the years, so one that has been
// seen is dropped before any work goes into describing it.

/** How to name a payment to a person: by its order, or failing that by its card. */
export function about(
  db: Db,
  payment: Payment,
): { card: string; orderId: string | undefined; where: string } {
  const order = findOrder(db, payment.orderId);
  const card = payment.card ? cardLabel(payment.card) : 'a card';
  return { card, orderId: order?.id, where: order ? `order ${order.number}` : card };
}

export function disputeProblems(db: Db): AttentionItem[] {
  return disputesGoingAgainstUs(db).flatMap(({ id, paymentId, amount, status, respondBy }) => {
    const key = `dispute:${id}:${status}`;
    if (isAcknowledged(db, key)) return [];
    const { orderId, where } = about(db, requirePayment(db, paymentId));
    const money = formatMoney(amount, requireShop(db));
    const respond = `Send evidence through Stripe${respondBy ? ` by ${formatMoment(respondBy, requireShop(db))}` : ''}.`;
    const taken =
      status === 'open'
        ? 'Stripe has taken the money back until the bank decides.'
        : 'No money has moved yet.';
    return {
      key,
      title:
        status === 'lost'
          ? `The dispute over ${money} on ${where} was lost`
          : `${money} on ${where} is disputed`,
      detail:
        status === 'lost'
          ? 'The money stays with the cardholder, and the ledger shows it.'
          : `${taken} ${respond}`,
      orderId,
      actions: [],
      acknowledge: 'Mark as seen',
    };
  });
}

export function earlyRefundProblems(db: Db): AttentionItem[] {
  return paymentsOverpaidBack(db).map((payment) => {
    const excess = -owedOn(db, payment.id);
    const { orderId, where } = about(db, payment);
    const money = formatMoney(excess, requireShop(db));
    const found = findPayment(db, payment.intentId ?? '');
    const countsTwice = found && found.id !== payment.id && found.applied > 0;
    return {
      key: `paid-back:${payment.id}:${excess}`,
      title: `${money} on ${where} ${countsTwice ? 'is in the books twice, and was charged once' : 'was paid back with no return behind it'}`,
      detail: countsTwice
        ? 'It was recorded as a sale before the real one arrived. Refund the recorded one: nothing goes back to the card.'
        : 'Another register paid it back. This goes when that register syncs its return. If that is lost, make the return again: the card is not refunded twice. If it stays after a sync, two registers each paid it back, or one did before it had heard of the sale.',
      orderId,
      actions: [],
      acknowledge: 'Mark as seen',
    };
  });
}

export function outsideRefundProblems(db: Db): AttentionItem[] {
  return refundsMadeElsewhere(db).flatMap(({ id, paymentId, amount, failed }) => {
    const key = `refund:${id}:${failed ? 'failed' : 'made'}`;
    if (isAcknowledged(db, key)) return [];
    const { orderId, where } = about(db, requirePayment(db, paymentId));
    const money = formatMoney(amount, requireShop(db));
    return {
      key,
      title: failed
        ? `The refund of ${money} on ${where} failed`
        : `${money} on ${where} was refunded outside Holdfast`,
      detail: failed
        ? 'The money came back to the shop, so the customer has not had it. Pay them another way.'
        : 'The ledger has the refund, but not which goods came back or their tax.',
      orderId,
      actions: [],
      acknowledge: 'Mark as seen',
    };
  });
}

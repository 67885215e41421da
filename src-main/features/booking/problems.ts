import { formatMoney } from '../../pricing/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import { type Payment, type PaymentNeeds, abandon } from '../payments/index.ts';
import { findOrder, salesAside } from '../sales/index.ts';
import { formatMoment, requireShop } from '../shop/index.ts';
import { bookingCancelled } from './events.ts';
import {
  acceptedWhileParked,
  awaitingAnswer,
  awaitingCancellation,
  turnedDown,
} from './queries.ts';
import { bookingSystem } from './settings.ts';

export function bookingProblems({ db, ledger, outbox, payments }: PaymentNeeds): AttentionItem[] {
  const money = (amount: number): string => formatMoney(amount, requireShop(db));

  const unanswered = (payment: Payment): AttentionItem => ({
    key: `booking:${payment.id}`,
    title: `A sale with ${money(payment.amount)} approved is waiting for the booking system`,
    detail: `${payments.confirmer?.problem(payment.id) ?? 'Holdfast is asking.'} The payment counts once the order is accepted.`,
    actions: [
      { label: 'Ask now', isHarmless: true, run: () => outbox.hurry() },
      { label: 'Cancel the payment', run: () => ledger.write((tx) => abandon(tx, payment)) },
    ],
  });

  const untold = ({ id: paymentId, orderId, amount, startedAt }: Payment): AttentionItem => ({
    key: `booking-cancel:${paymentId}`,
    title: `The booking system was never told that a payment of ${money(amount)} fell through`,
    detail: `It was started on ${formatMoment(startedAt, requireShop(db))}. Cancel its booking by hand.`,
    actions: [
      {
        label: 'It is cancelled',
        run: () =>
          ledger.write((tx) => {
            tx.append(bookingCancelled, orderId, { paymentId });
            tx.changed('booking');
          }),
      },
    ],
  });

  const accepted = ({ id, orderId }: Payment): AttentionItem[] => {
    const order = findOrder(db, orderId);
    if (!order) return [];
    return [
      {
        key: `booking-accepted:${id}`,
        title: `The booking system accepted order ${order.number}, which was parked`,
        detail:
          'The sale is complete. Tell the customer, and hand over any goods that were waiting.',
        orderId,
        actions: [],
        acknowledge: 'Mark as seen',
      },
    ];
  };

  const refusedWhileParked = salesAside(db).flatMap(({ orderId, total }): AttentionItem[] => {
    const refusal = turnedDown(db, orderId);
    if (!refusal) return [];
    const fate = refusal.wasCharged ? 'could not be held and has to be refunded' : 'was cancelled';
    return [
      {
        key: `booking-refused:${refusal.paymentId}`,
        title: `The booking system turned down a parked sale of ${money(total)}`,
        detail: `${refusal.reason} Its payment ${fate}. The sale is still parked.`.trim(),
        actions: [],
        acknowledge: 'Mark as seen',
      },
    ];
  });

  return [
    ...awaitingAnswer(ledger)
      .filter(({ purpose }) => purpose === 'away')
      .map(unanswered),
    ...acceptedWhileParked(ledger).flatMap(accepted),
    ...refusedWhileParked,
    ...(bookingSystem.read(db) ? [] : awaitingCancellation(ledger).map(untold)),
  ];
}

import type { Tx } from '../../ledger/index.ts';
import type { Context } from '../feature.ts';
import { adjustCard, cardById, cardTender, issueCard } from '../gift-cards/index.ts';
import { creditPayment, paymentsOf } from '../payments/index.ts';
import { type StoredValue, type WithCheckout, nextReceiptNumber } from '../sales/index.ts';
import { returnCompleted } from './events.ts';
import { OWED } from './payouts.ts';
import { type Plan, planReturn, returnable } from './plan.ts';
import type { Return } from './shapes.ts';

export interface Completion extends Pick<Return, 'orderId' | 'reason' | 'note'> {
  /** An existing card to take the store credit, in place of a new one. */
  readonly onto: StoredValue | null;
  /** The open sale that an exchange pays towards. */
  readonly exchangeFor: string | null;
}

export interface Completed {
  readonly id: string;
  /** Store credit that was new or empty, so that the customer may have no slip for it. */
  readonly freshCardIds: readonly string[];
}

/** Books the return, moves its money and pays for the exchange, all in the caller's transaction. */
export function completeReturn(
  needs: Context & WithCheckout,
  tx: Tx,
  plan: Plan,
  completion: Completion,
): Completed {
  const { orderId, reason, note, exchangeFor } = completion;
  const credit: StoredValue = completion.onto ?? { kind: 'store_credit', cardId: tx.newId() };
  const payouts = plan.payouts.map((payout) => {
    if (payout.tenderId === OWED) return { ...payout, tenderId: tx.newId() };
    if (payout.method !== 'store_credit' || payout.cardId !== null) return payout;
    issueCard(tx, orderId, credit, needs.ports.randomBytes);
    return {
      ...payout,
      method: credit.kind,
      cardId: credit.cardId,
      label: payout.isExchange ? payout.label : cardById(tx.db, credit.cardId).label,
    };
  });

  const freshCardIds = [...new Set(payouts.flatMap(({ cardId }) => cardId ?? []))].filter(
    (cardId) => {
      const { kind, balance } = cardById(tx.db, cardId);
      return kind === 'store_credit' && balance === 0 && cardId !== completion.onto?.cardId;
    },
  );

  const id = tx.newId();
  const made = {
    id,
    number: nextReceiptNumber(tx),
    reason,
    total: plan.total,
    lines: [...plan.lines],
    payouts,
  };
  tx.append(returnCompleted, orderId, made, note ? { note } : undefined);
  for (const { loads, total } of plan.lines)
    if (loads) adjustCard(tx, orderId, loads.cardId, -total);
  const payments = paymentsOf(tx.db, orderId);
  for (const { tenderId, method, cardId, paymentId, amount } of payouts) {
    if (method === 'credit_note')
      needs.checkout.takeTender(tx, orderId, {
        id: tenderId,
        method,
        label: `Credit note ${made.number}`,
        amount,
      });
    const payment = payments.find((candidate) => candidate.id === paymentId);
    if (payment) creditPayment(tx, payment, amount);
    if (cardId) adjustCard(tx, orderId, cardId, amount);
  }
  // An exchange is store credit spent at once, so taking that tender back loses the customer nothing.
  if (exchangeFor !== null && plan.exchanged > 0) {
    needs.checkout.takeTender(tx, exchangeFor, {
      ...cardTender(cardById(tx.db, credit.cardId), plan.exchanged),
      label: `Exchange (${made.number})`,
    });
  }
  tx.changed('orders');
  return { id, freshCardIds };
}

/** Takes back all that is left of an order that should not have been made, or of some of its lines. */
export function returnEverything(
  needs: Context & WithCheckout,
  tx: Tx,
  orderId: string,
  { restock, note, lineIds }: { restock: boolean; note: string; lineIds?: readonly string[] },
): void {
  const state = returnable(tx.db, orderId);
  const lines = state.lines
    .filter(({ id, quantity }) => quantity !== '0' && (lineIds?.includes(id) ?? true))
    .map(({ id: lineId, quantity }) => ({ lineId, quantity, restock }));
  const plan = planReturn(tx.db, state, { lines }, 'original', 0);
  completeReturn(needs, tx, plan, {
    orderId,
    reason: 'mistake',
    note,
    onto: null,
    exchangeFor: null,
  });
}

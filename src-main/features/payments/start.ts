import type { Db, Ledger, Tx } from '../../ledger/index.ts';
import type { PaymentTag } from '../../stripe/index.ts';
import type { WithAccount } from '../account/index.ts';
import { releaseCart } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { paymentDeclined, paymentLeftCounter, paymentStarted, paymentSubmitted } from './events.ts';
import { type ChannelName, type Payment, requirePayment } from './queries.ts';

export interface NewPayment {
  readonly orderId: string;
  readonly amount: number;
  readonly channel: ChannelName;
  readonly isDeposit?: boolean;
}

export function openPayment(
  { account, stripe }: WithAccount,
  tx: Tx,
  { orderId, amount, channel, isDeposit = false }: NewPayment,
  purpose: 'counter' | 'away',
): Payment {
  const paymentId = tx.newId();
  tx.append(paymentStarted, orderId, {
    paymentId,
    register: tx.identity.register,
    accountId: account.account?.id ?? '',
    amount,
    currency: requireShop(tx.db).currency,
    channel,
    purpose,
    isDeposit,
    stripeTime: stripe.answeredAt ?? undefined,
  });
  tx.changed('payments', 'orders');
  return requirePayment(tx.db, paymentId);
}

/** Opens a payment that holds no cart. The caller queues the job that takes it to Stripe. */
export function startAway(needs: WithAccount, tx: Tx, payment: NewPayment): Payment {
  return openPayment(needs, tx, payment, 'away');
}

/** Frees the cart, and lets the payment go on without it. */
export function leaveCounter(tx: Tx, payment: Payment): void {
  tx.append(paymentLeftCounter, payment.orderId, { paymentId: payment.id });
  releaseCart(tx, payment.id);
  tx.changed('payments', 'orders');
}

/** Comes before any request that could move money. From then until Stripe says, the outcome is unknown. */
export function markSubmitted(ledger: Ledger, { id, orderId, startedBy }: Payment): void {
  ledger.record((tx) => tx.append(paymentSubmitted, orderId, { paymentId: id }), startedBy);
}

/** Stripe itself turned the attempt down, so no bank was asked and the intent shows no decline. */
export function markRefused(ledger: Ledger, payment: Payment, code: string): void {
  const { id: paymentId, orderId, declinedChargeId, startedBy } = payment;
  ledger.record((tx) => {
    tx.append(paymentDeclined, orderId, { paymentId, chargeId: declinedChargeId ?? '', code });
    tx.changed('payments');
  }, startedBy);
}

/** The same on any register, so that a request which is sent again asks for the same. */
export function tagFor(
  db: Db,
  { id, startedOn: register, orderId, isDeposit }: Payment,
): PaymentTag {
  return { shopId: requireShop(db).id, register, orderId, paymentId: id, isDeposit };
}

import type { Tx } from '../../ledger/index.ts';
import type { Intent } from '../../stripe/index.ts';
import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';
import { discardCart, openDraft } from '../sales/index.ts';
import { findShop } from '../shop/index.ts';
import {
  intentCreated,
  paymentAuthorized,
  paymentCaptured,
  paymentDeclined,
  paymentKept,
  paymentLeftCounter,
  paymentRecovered,
  paymentReleased,
} from './events.ts';
import type { Needs } from './needs.ts';
import {
  type Payment,
  findPayment,
  heirOf,
  isSettled,
  paymentOfIntent,
  requirePayment,
} from './queries.ts';
import { abandon, applyToSale, markApplied, offerToSale, takeOffSale } from './tenders.ts';

type Approval = Extract<Intent['state'], { is: 'held' | 'captured' }>;

/** Whether that is this register, or a revoked one whose place it has taken. */
export function answersFor({ db, ledger, hub }: Context & WithHub, register: string): boolean {
  const own = ledger.identity.register;
  return register === own || (hub.isRetired(register) && heirOf(db, register) === own);
}

/** Other systems, other shops and other registers can share the account. Theirs are left alone. */
export function isOurs(needs: Needs, tag: Intent['tag']): boolean {
  const { db, ledger } = needs;
  if (tag === null || tag.shopId !== findShop(db)?.id) return false;
  const known = findPayment(db, tag.paymentId);
  return known ? known.register === ledger.identity.register : answersFor(needs, tag.register);
}

/**
 * Brings the ledger up to what Stripe says of an intent. Every path to Stripe ends here, and it
 * only moves forwards, so a repeated, stale or out-of-order report changes nothing.
 */
export function observeIntent(needs: Needs, intent: Intent): void {
  const known = paymentOfIntent(needs.db, intent.id);
  const isForUs = known
    ? known.register === needs.ledger.identity.register && !isSettled(known)
    : isOurs(needs, intent.tag);
  if (!isForUs) return;
  // The sale is the cashier's who started the payment, whoever is at the register by now.
  const cashier = (known ?? findPayment(needs.db, intent.tag?.paymentId ?? ''))?.startedBy;
  needs.ledger.record((tx) => {
    const payment = known ?? adopt(needs, tx, intent);
    const { state } = intent;
    if (!payment) return;
    if (state.is === 'cancelled') release(needs, tx, payment, state.expired);
    if (state.is === 'open' && state.decline) noteDecline(tx, payment, state.decline);
    if (state.is !== 'held' && state.is !== 'captured') return;
    if (payment.chargeId === null) authorize(needs, tx, payment, intent, state);
    if (state.is === 'captured') capture(needs, tx, requirePayment(tx.db, payment.id), state);
  }, cashier);
}

/** Ties an intent to the payment that is waiting for one, or opens a payment for money that has none. */
function adopt(needs: Needs, tx: Tx, intent: Intent): Payment | null {
  const { tag, state, amount, currency } = intent;
  if (!tag) return null;
  const named = findPayment(tx.db, tag.paymentId);
  const isAwaited = named?.status === 'new';
  // A spare intent that no card was approved on holds no money, and nobody has its secret.
  const wasApproved =
    state.is === 'held' || state.is === 'captured' || (state.is === 'cancelled' && state.expired);
  if (!isAwaited && !wasApproved) return null;
  // A hosted page can leave declined intents behind, and be paid on another.
  const isHosted = named !== undefined && needs.payments.channelOf(named)?.hosted !== undefined;
  if (isHosted && !wasApproved && state.is !== 'processing') return null;
  const paymentId = isAwaited ? tag.paymentId : intent.id;
  if (!isAwaited) {
    const accountId = needs.account.account?.id ?? '';
    tx.append(paymentRecovered, tag.orderId, {
      paymentId,
      register: tx.identity.register,
      accountId,
      amount,
      currency,
      channel: named?.channel ?? intent.channel,
    });
    // The page was paid twice. The second is no mystery, and counts if that much is still due.
    if (isHosted) tx.append(paymentLeftCounter, tag.orderId, { paymentId });
  }
  tx.append(intentCreated, tag.orderId, {
    paymentId,
    intentId: intent.id,
    createdAt: intent.createdAt,
  });
  return requirePayment(tx.db, paymentId);
}

function noteDecline(
  tx: Tx,
  payment: Payment,
  { chargeId, code }: { chargeId: string | null; code: string },
): void {
  if (payment.status !== 'open' || chargeId === null || chargeId === payment.declinedChargeId)
    return;
  tx.append(paymentDeclined, payment.orderId, { paymentId: payment.id, chargeId, code });
  tx.changed('payments');
}

function authorize(
  needs: Needs,
  tx: Tx,
  before: Payment,
  intent: Intent,
  approval: Approval,
): void {
  const { chargeId, card, captureBefore } = approval;
  const authorized = intent.amount + intent.tip;
  tx.append(paymentAuthorized, before.orderId, {
    paymentId: before.id,
    chargeId,
    authorized,
    tip: intent.tip,
    card,
    captureBefore,
  });
  tx.changed('payments', 'orders');
  if (before.purpose === 'counter' || before.purpose === 'away')
    putToUse(needs, tx, requirePayment(tx.db, before.id), intent);
  // Attention would offer to record it as a sale, which takes the whole of a customer's deposit.
  else if (before.purpose === 'stray' && approval.is === 'held' && intent.tag?.isDeposit)
    tx.append(paymentKept, before.orderId, { paymentId: before.id });
  needs.payments.announce('approved', tx, requirePayment(tx.db, before.id));
}

function putToUse(needs: Needs, tx: Tx, payment: Payment, intent: Intent): void {
  const isAsAsked = intent.amount === payment.amount && intent.currency === payment.currency;
  const isWanted = payment.purpose === 'away' || openDraft(tx.db)?.heldBy === payment.id;
  if (!isAsAsked || !isWanted) abandon(tx, payment);
  else if (payment.isDeposit) {
    tx.append(paymentKept, payment.orderId, { paymentId: payment.id });
    discardCart(tx, payment.id);
  } else if (!needs.payments.confirmer?.holdsBack(tx, payment)) offerToSale(needs, tx, payment);
}

function capture(
  needs: Needs,
  tx: Tx,
  payment: Payment,
  { chargeId, received: captured }: Approval,
): void {
  tx.append(paymentCaptured, payment.orderId, {
    paymentId: payment.id,
    chargeId,
    authorized: payment.authorized,
    captured,
  });
  tx.changed('payments', 'orders');
  if (captured < payment.applied) {
    // Somebody captured only part in Stripe's dashboard, so the order is short of the rest.
    takeOffSale(tx, payment);
    applyToSale(needs, tx, requirePayment(tx.db, payment.id), captured);
  }
  needs.payments.announce('ended', tx, requirePayment(tx.db, payment.id));
}

/** Closes a payment that can no longer take money. An order that counted on it becomes unpaid. */
export function release(needs: Needs, tx: Tx, payment: Payment, expired: boolean): void {
  const { id: paymentId, intentId, authorized: held } = payment;
  tx.append(paymentReleased, payment.orderId, { paymentId, intentId, held, expired });
  if (payment.applied > 0) markApplied(tx, payment, 0);
  takeOffSale(tx, payment);
  needs.payments.announce('ended', tx, requirePayment(tx.db, paymentId));
}

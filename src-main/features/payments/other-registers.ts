import type { Job, Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import { findOrder, isSetAside, openDraft, releaseCart, tendersOf } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { paymentTakenOver } from './events.ts';
import { look } from './look.ts';
import type { Needs } from './needs.ts';
import { release } from './observe.ts';
import {
  type Payment,
  findPayment,
  isUndecided,
  latestGivenUp,
  requirePayment,
  unsettledPayments,
} from './queries.ts';
import { SETTLE_JOB, abandon, markApplied, takeOffSale } from './tenders.ts';

const LOST_JOB = 'payment.look_at_lost';

/** All that is left is to tell Stripe, and any register would tell it the same. */
export function awaitsSettling({ db }: Needs, { purpose, status, orderId }: Payment): boolean {
  if (purpose === 'abandoned') return status !== 'captured' && status !== 'released';
  return purpose === 'sale' && status === 'held' && findOrder(db, orderId) !== undefined;
}

/** Its sale was on the other register's counter, or waited there for the booking system. */
function isLost({ db }: Needs, { purpose, status, orderId }: Payment): boolean {
  if (purpose === 'sale') return !findOrder(db, orderId) && !isSetAside(db, orderId);
  return purpose === 'counter' || (purpose === 'away' && status === 'held');
}

export function takeOver(needs: Needs, tx: Tx, payment: Payment): void {
  const { id: paymentId, orderId } = payment;
  const taken = { paymentId, register: tx.identity.register, isLost: isLost(needs, payment) };
  tx.append(paymentTakenOver, orderId, taken);
  tx.changed('payments', 'orders');
  if (awaitsSettling(needs, payment)) tx.enqueue(SETTLE_JOB, paymentId);
  if (!taken.isLost) return;
  takeOffSale(tx, payment);
  tx.enqueue(LOST_JOB, paymentId);
}

/** One that a card was approved on stays in Attention, since goods may have gone with it. */
function lostJob(needs: Needs): Job {
  const { db, ledger } = needs;
  return {
    describe: (paymentId) =>
      `learn what became of a card payment of ${formatMoney(requirePayment(db, paymentId).amount, requireShop(db))}`,
    async run(paymentId) {
      await look(needs, paymentId);
      const payment = requirePayment(db, paymentId);
      if (payment.purpose === 'stray' && isUndecided(payment))
        ledger.record((tx) => abandon(tx, payment));
    },
  };
}

/**
 * Giving a payment up takes it off its sale, so a tender that stands was taken where that was not
 * known: on a copy of this register, or on one that was thought lost. The sale keeps what it can.
 */
function mendGivenUp(needs: Needs): void {
  const { db, ledger } = needs;
  for (const payment of latestGivenUp(db, ledger.identity.register)) {
    const tender = tendersOf(db, payment.orderId).find(({ paymentId }) => paymentId === payment.id);
    if (!tender) continue;
    ledger.record((tx) => {
      if (payment.status === 'released') release(needs, tx, payment, payment.hasExpired);
      else markApplied(tx, payment, tender.amount + tender.tip);
    });
  }
}

/** Acts on what other registers did to this one's payments, such as finishing a parked sale. */
export function followOtherRegisters(needs: Needs): void {
  const { db, ledger, outbox, hub } = needs;
  outbox.define(LOST_JOB, lostJob(needs));
  /** A job can end with its payment unsettled, as when a bank debit is on its way. Once is enough. */
  let queued = new Set<string>();

  function follow(): void {
    if (!hub.isShared || !hub.isCaughtUp) return;
    mendGivenUp(needs);
    const { register } = ledger.identity;
    const due = unsettledPayments(db).filter(
      (payment) => payment.register === register && awaitsSettling(needs, payment),
    );
    const fresh = due.filter(({ id }) => !queued.has(id) && !outbox.has(SETTLE_JOB, id));
    if (fresh.length > 0)
      ledger.record((tx) => fresh.forEach(({ id }) => tx.enqueue(SETTLE_JOB, id)));
    queued = new Set(due.map(({ id }) => id));

    const holder = findPayment(db, openDraft(db)?.heldBy ?? '');
    if (holder && holder.register !== register) ledger.record((tx) => releaseCart(tx, holder.id));
  }

  for (const topic of ['orders', 'hub']) needs.onChanged(topic, follow);
}

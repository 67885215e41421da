import { Refusal } from '../../base/refusal.ts';
import type { Job } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import { cancelIntent, captureIntent, isRejection } from '../../stripe/index.ts';
import { findOrder } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { look } from './look.ts';
import type { Needs } from './needs.ts';
import { observeIntent, release } from './observe.ts';
import { isSettled, requirePayment } from './queries.ts';

function undecided(): Refusal {
  return new Refusal('undecided', 'The bank has not finished with this payment.', {
    passing: true,
  });
}

/** Ends a payment's hold, once: captured if its sale completed, released if the sale let it go. */
export function settleJob(needs: Needs): Job {
  const { db, ledger, stripe } = needs;

  /** Another register's hold is for that register to end, once it hears what became of the sale. */
  function isDone(paymentId: string): boolean {
    const payment = requirePayment(db, paymentId);
    return isSettled(payment) || payment.register !== ledger.identity.register;
  }

  return {
    describe(paymentId) {
      const { purpose, authorized, amount, orderId } = requirePayment(db, paymentId);
      const money = formatMoney(authorized || amount, requireShop(db));
      const order = findOrder(db, orderId);
      return purpose === 'sale' && order
        ? `capture ${money} for order ${order.number}`
        : `release a card payment of ${money}`;
    },

    async run(paymentId) {
      if (isDone(paymentId)) return;
      const asked = requirePayment(db, paymentId);
      const hosted = needs.payments.channelOf(asked)?.hosted;
      if (asked.purpose === 'abandoned') await hosted?.close(asked);
      const intent = await look(needs, paymentId);
      if (isDone(paymentId)) return;
      const payment = requirePayment(db, paymentId);
      if (!intent && payment.intentId) throw undecided();
      // Nobody ever had its secret, or its page is closed, so no intent can take money for it now.
      if (!intent || (hosted && intent.state.is === 'open' && asked.purpose === 'abandoned'))
        return ledger.record((tx) => release(needs, tx, payment, false));
      // A bank debit cannot be called back and takes days. Stripe's events bring its outcome.
      if (hosted && intent.state.is === 'processing') return;
      if (intent.state.is === 'processing') throw undecided();
      const ending =
        payment.purpose === 'abandoned'
          ? cancelIntent(stripe, intent.id, paymentId)
          : captureIntent(stripe, intent, paymentId, payment.applied);
      try {
        observeIntent(needs, await ending);
      } catch (error) {
        if (!isRejection(error)) throw error;
        // A refusal usually means that the intent moved on between the look and the request.
        const latest = await look(needs, paymentId);
        if (!isDone(paymentId) && latest?.state.is === intent.state.is) throw error;
      }
      if (!isDone(paymentId)) throw undecided();
    },
  };
}

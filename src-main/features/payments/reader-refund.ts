import { Refusal } from '../../base/refusal.ts';
import { toStripeAmount } from '../../stripe/index.ts';
import { adviceFor } from '../readers/index.ts';
import { openDraft } from '../sales/index.ts';
import { REFUND_JOB, lookAtRefunds, unrequested } from './money-back.ts';
import type { Needs } from './needs.ts';
import type { Payment } from './queries.ts';

/** Pays back an Interac payment, which needs its own card at the reader. One at a time. */
export class ReaderRefund {
  current: { readonly paymentId: string; readonly amount: number } | null = null;
  readonly #needs: Needs;
  #stop = new AbortController();

  constructor(needs: Needs) {
    this.#needs = needs;
  }

  cancel(): void {
    this.#stop.abort();
  }

  async run(payment: Payment): Promise<void> {
    const needs = this.#needs;
    if (this.current || openDraft(needs.db)?.heldBy)
      throw new Refusal('reader_busy', 'The reader is in use. Let it finish first.');
    this.#stop = new AbortController();
    this.#become({ paymentId: payment.id, amount: unrequested(needs, payment.id) });
    try {
      await this.#refund(payment);
    } finally {
      this.#become(null);
    }
  }

  async #refund(payment: Payment): Promise<void> {
    const needs = this.#needs;
    const { id, chargeId, currency } = payment;
    // A reader refund has no idempotency key, so an earlier try must be ruled out first.
    await lookAtRefunds(needs, payment);
    const amount = unrequested(needs, id);
    if (amount <= 0 || chargeId === null) return;
    if (needs.checkout.overRefundOn(payment.orderId) > 0)
      throw new Refusal(
        'refunded_elsewhere',
        'Another register took the same goods back. Settle that in Attention first.',
      );
    // Proves that the result can be written down before any money moves.
    needs.ledger.write((tx) => tx.enqueue(REFUND_JOB, id));
    const request = {
      chargeId,
      amount: toStripeAmount(amount, currency),
      currency: currency.toLowerCase(),
    };
    const result = await needs.readerLink.use(
      AbortSignal.any([this.#stop.signal, needs.closing]),
      (reader) => reader.refund(request),
    );
    needs.ledger.record((tx) => tx.enqueue(REFUND_JOB, id));
    await lookAtRefunds(needs, payment).catch(() => null);
    if (result.ok || this.#stop.signal.aborted || unrequested(needs, id) < amount) return;
    const why =
      result.fault === 'declined'
        ? 'The refund was declined. It needs the card that paid.'
        : adviceFor(result.fault);
    throw new Refusal('refund_not_made', why);
  }

  #become(current: ReaderRefund['current']): void {
    this.current = current;
    this.#needs.changed('payments');
  }
}

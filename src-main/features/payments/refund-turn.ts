import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import { type AttentionItem, isAcknowledged } from '../attention/index.ts';
import { requireShop } from '../shop/index.ts';
import { openRefundRequests } from './money-back-queries.ts';
import type { Needs } from './needs.ts';
import { about } from './outside-problems.ts';
import { type Payment, requirePayment } from './queries.ts';

// Registers that cannot reach each other can all reach Stripe, so it is Stripe that keeps their
// refunds of one payment in single file. Each must know why all the earlier ones were made.

function unheardKey(refundId: string): string {
  return `unheard-refund:${refundId}`;
}

/** Refunds that another register made at Stripe, for a return that has not arrived here. */
function unheardRefunds(db: Db, paymentId: string): { id: string; amount: number }[] {
  return db
    .all<{ id: string; amount: number }>(
      `SELECT id, amount FROM card_refunds WHERE payment_id = ? AND request_id IS NOT NULL AND NOT failed
       AND NOT EXISTS (SELECT 1 FROM refund_requests WHERE refund_requests.id = request_id AND amount)`,
      paymentId,
    )
    .filter(({ id }) => !isAcknowledged(db, unheardKey(id)));
}

export class RefundTurns {
  readonly #needs: Needs;
  /** Keys that Stripe says another request has used. */
  readonly #taken = new Set<string>();
  /** Payments whose refund is waiting to hear from another register. */
  readonly #waiting = new Set<string>();

  constructor(needs: Needs) {
    this.#needs = needs;
    needs.onChanged('attention', () => {
      const isOver = (id: string): boolean => unheardRefunds(needs.db, id).length === 0;
      const ready = [...this.#waiting].filter(isOver);
      for (const id of ready) this.#waiting.delete(id);
      if (ready.length > 0) needs.outbox.hurry();
    });
  }

  /** Throws, to be tried again later, while an earlier refund may have been for the same goods. */
  awaitEarlier({ id }: Payment): void {
    const { db, hub } = this.#needs;
    if (!hub.isShared || unheardRefunds(db, id).length === 0) return;
    this.#waiting.add(id);
    throw new Refusal('refund_waits', 'It is waiting to hear from another register.', {
      passing: true,
    });
  }

  /**
   * The idempotency key of a payment's next refund, straight after a look at Stripe. Registers that
   * looked at the same moment use the same one, and Stripe lets only the first through. A key that
   * is taken although a later look shows no refund belonged to a refused request, and is passed over.
   */
  keyFor({ id }: Payment): string | undefined {
    const { db, hub } = this.#needs;
    if (!hub.isShared) return undefined;
    const sql = 'SELECT 1 FROM card_refunds WHERE payment_id = ? AND request_id IS NOT NULL';
    const made = db.all(sql, id).length;
    for (let round = 0; ; round++) {
      const key = `${id}:refund:${made}:${round}`;
      if (!this.#taken.has(key)) return key;
    }
  }

  /** Stripe gave the turn to another request. Throws, so that the job looks again. */
  lose(key: string): never {
    this.#taken.add(key);
    throw new Refusal('refund_waits', 'Another register is refunding the same card.', {
      passing: true,
    });
  }

  problems(paymentIds: readonly string[]): AttentionItem[] {
    const { db, hub } = this.#needs;
    const money = (amount: number): string => formatMoney(amount, requireShop(db));
    return (hub.isShared ? paymentIds : []).flatMap((paymentId) => {
      const [request] = openRefundRequests(db, paymentId);
      const [earlier] = unheardRefunds(db, paymentId);
      if (!request || !earlier) return [];
      const { orderId, where } = about(db, requirePayment(db, paymentId));
      return {
        key: unheardKey(earlier.id),
        title: `A refund of ${money(request.amount)} on ${where} is waiting for another register`,
        detail: `Another register has refunded ${money(earlier.amount)} to the same card, perhaps for the same goods. Holdfast finds out by itself once the registers are in touch. Stop waiting only if that register is lost.`,
        orderId,
        actions: [],
        acknowledge: 'Stop waiting',
      };
    });
  }
}

import { DAY_MS, HOUR_MS } from '../../base/clock.ts';
import type { Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { AttentionAction, AttentionItem } from '../attention/index.ts';
import { findOrder, isSetAside, openDraft, openSale, tendersOf } from '../sales/index.ts';
import { findShop, formatMoment, requireShop } from '../shop/index.ts';
import { repaidInCash } from './money-back-events.ts';
import { refundsOn, whyLastRefundDropped } from './money-back-queries.ts';
import { REFUND_JOB, requestRefund, unrequested } from './money-back.ts';
import type { Needs } from './needs.ts';
import {
  about,
  disputeProblems,
  earlyRefundProblems,
  outsideRefundProblems,
} from './outside-problems.ts';
import { type Payment, expiredStrays, paymentsOwedBack, unsettledPayments } from './queries.ts';
import type { ReaderRefund } from './reader-refund.ts';
import { abandon, applyToSale, markApplied, tenderOf } from './tenders.ts';

const HOLD_AGE_WORTH_TELLING_MS = HOUR_MS;

const REFUND_IN_DOUBT =
  'The reader may have refunded it already. Do not pay it another way until Stripe has said.';
const CHARGED_ANYWAY = 'The card was charged although the sale no longer counts on it.';
const WHY_OWED: Readonly<Record<Payment['purpose'], string>> = {
  sale: 'Goods came back, and the money has not reached the card.',
  stray:
    'Stripe has this payment and the ledger had no record of its sale, as happens after a restore, the loss of a register, or while a copy of this one is selling.',
  abandoned: CHARGED_ANYWAY,
  counter: CHARGED_ANYWAY,
  away: CHARGED_ANYWAY,
  deposit: 'It was held as a deposit, and captured outside Holdfast or after a restored backup.',
};

function owedTitle({ purpose }: Payment, money: string, card: string): string {
  if (purpose === 'sale') return `${money} is owed back to ${card}`;
  return purpose === 'stray'
    ? `${money} was taken from ${card} for a sale that is not in the ledger`
    : `${money} taken from ${card} pays for nothing`;
}

/** Everything about card money that needs a person. */
export class PaymentProblems {
  readonly #needs: Needs;
  readonly #readerRefund: ReaderRefund;

  constructor(needs: Needs, readerRefund: ReaderRefund) {
    this.#needs = needs;
    this.#readerRefund = readerRefund;
  }

  list(): AttentionItem[] {
    const { db, ledger } = this.#needs;
    if (!findShop(db)) return [];
    const isOurs = (payment: Payment): boolean => payment.register === ledger.identity.register;
    const holds = unsettledPayments(db).filter(
      (payment) => isOurs(payment) && payment.status === 'held',
    );
    return [
      ...paymentsOwedBack(db)
        .filter(isOurs)
        .flatMap((payment) => this.#owedBack(payment)),
      ...holds.flatMap((payment) =>
        payment.purpose === 'stray' ? this.#strayHold(payment) : this.#ageingHold(payment),
      ),
      ...expiredStrays(db)
        .filter(isOurs)
        .map((payment) => this.#expiredStray(payment)),
      ...disputeProblems(db),
      ...outsideRefundProblems(db),
      ...earlyRefundProblems(db),
    ];
  }

  #money(amount: number): string {
    return formatMoney(amount, requireShop(this.#needs.db));
  }

  #moment(timeMs: number): string {
    return formatMoment(timeMs, requireShop(this.#needs.db));
  }

  #action(label: string, work: (tx: Tx) => void): AttentionAction {
    return { label, run: () => this.#needs.ledger.write(work) };
  }

  /** The ways in which money that pays for nothing could pay for its own sale after all. */
  #keep(payment: Payment, total: number): AttentionAction[] {
    const { db, checkout } = this.#needs;
    const { orderId } = payment;
    const tender = tenderOf(payment, total);
    if (payment.purpose === 'sale') return [];
    const order = findOrder(db, orderId);
    if (order) {
      if (!order.invoice || order.owed < tender.amount) return [];
      const use = (tx: Tx): void => applyToSale(this.#needs, tx, payment, total);
      return [this.#action(`Use it for ${order.invoice}`, use)];
    }
    if (isSetAside(db, orderId)) return [{ label: 'Bring the sale back to use it', opens: 'sell' }];
    if (openDraft(db)?.orderId === orderId) {
      const sale = openSale(db);
      if (!sale || sale.isHeld || sale.due < tender.amount) return [];
      return [
        this.#action('Use it for the sale', (tx) => applyToSale(this.#needs, tx, payment, total)),
      ];
    }
    if (tendersOf(db, orderId).length > 0) return [];
    return [
      this.#action('Record it as a sale', (tx) => {
        markApplied(tx, payment, total);
        checkout.recordLostSale(tx, orderId, 'Recovered card payment', tender);
      }),
    ];
  }

  #owedBack(payment: Payment): AttentionItem[] {
    const { db, outbox } = this.#needs;
    const owed = unrequested(this.#needs, payment.id);
    // One that is still being taken is waiting for its order to be confirmed.
    if (owed <= 0 || payment.purpose === 'counter' || payment.purpose === 'away') return [];
    const { card, orderId } = about(this.#needs.db, payment);
    const money = this.#money(owed);
    const cause = WHY_OWED[payment.purpose];
    const setback = refundsOn(db, payment.id).at(-1)?.failed
      ? 'The bank sent the last refund back.'
      : whyLastRefundDropped(db, payment.id);
    const refund: AttentionAction = payment.card?.isInterac
      ? {
          label: 'Refund on the reader',
          isHarmless: true,
          run: () => this.#readerRefund.run(payment),
        }
      : this.#action(`Refund ${money}`, (tx) => requestRefund(tx, payment, owed));
    const inCash = this.#action('Paid back in cash', (tx) => {
      tx.append(repaidInCash, payment.orderId, {
        id: tx.newId(),
        paymentId: payment.id,
        amount: owed,
      });
      tx.changed('payments', 'orders');
    });
    // A refund on the reader is in doubt until the look that was queued with it has been answered.
    const isInDoubt = payment.card?.isInterac && outbox.has(REFUND_JOB, payment.id);
    const keep = this.#keep(payment, owed);
    // A payment found after a restore most likely paid for goods, so a refund is not the first offer.
    const wasMeant = payment.purpose === 'stray' || payment.purpose === 'deposit';
    const ways = wasMeant ? [...keep, refund] : [refund, ...keep];
    const actions = isInDoubt ? [refund] : [...ways, inCash];
    const isOnReader = this.#readerRefund.current?.paymentId === payment.id;
    return [
      {
        key: `owed:${payment.id}`,
        title: owedTitle(payment, money, card),
        detail: [
          cause,
          `The payment was started on ${this.#moment(payment.startedAt)}.`,
          isInDoubt ? REFUND_IN_DOUBT : setback,
        ]
          .filter(Boolean)
          .join(' '),
        orderId,
        actions: isOnReader ? [] : actions,
      },
    ];
  }

  #strayHold(payment: Payment): AttentionItem[] {
    const { card, orderId } = about(this.#needs.db, payment);
    return [
      {
        key: `stray:${payment.id}`,
        title: `${this.#money(payment.authorized)} is held on ${card} for a sale that is not in the ledger`,
        detail: `${WHY_OWED.stray} ${this.#deadline(payment)} After that the money is lost.`,
        orderId,
        actions: [
          ...this.#keep(payment, payment.authorized),
          this.#action('Release the hold', (tx) => abandon(tx, payment)),
        ],
      },
    ];
  }

  #expiredStray(payment: Payment): AttentionItem {
    const { card, orderId } = about(this.#needs.db, payment);
    return {
      key: `expired:${payment.id}`,
      title: `A hold of ${this.#money(payment.authorized || payment.amount)} on ${card} ran out`,
      detail: `${WHY_OWED.stray} It was never captured, so if goods were handed over, they are not paid for.`,
      orderId,
      actions: [],
      acknowledge: 'Mark as seen',
    };
  }

  #deadline({ captureBefore }: Payment): string {
    return captureBefore === null
      ? 'A hold lasts about two days.'
      : `The hold ends on ${this.#moment(captureBefore)}.`;
  }

  #ageingHold(payment: Payment): AttentionItem[] {
    const { ports, outbox } = this.#needs;
    const now = ports.clock.now();
    const isOld = Math.abs(now - (payment.authorizedAt ?? now)) > HOLD_AGE_WORTH_TELLING_MS;
    const isEnding = payment.captureBefore !== null && payment.captureBefore - now < DAY_MS;
    if (payment.purpose !== 'sale' || !(isOld || isEnding)) return [];
    const { orderId, where } = about(this.#needs.db, payment);
    const advice = orderId
      ? 'Holdfast captures it as soon as Stripe can be reached.'
      : 'Its sale is only partly paid: finish it, or take the payment back.';
    return [
      {
        key: `hold:${payment.id}`,
        title: `${this.#money(payment.authorized)} on ${where} is not captured yet`,
        detail: `${advice} ${this.#deadline(payment)} After that the money is lost.`,
        orderId,
        actions: [
          orderId
            ? { label: 'Try now', isHarmless: true, run: () => outbox.hurry() }
            : { label: 'Go to the counter', opens: 'sell' },
        ],
      },
    ];
  }
}

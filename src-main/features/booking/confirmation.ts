import { problemOf } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import {
  type Confirmer,
  type Payment,
  type PaymentNeeds,
  abandon,
  offerToSale,
  requirePayment,
} from '../payments/index.ts';
import { type UnfinishedSale, isSetAside, stillDue, unfinishedSale } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { bookingAnswered, bookingAsked, bookingCancelled } from './events.ts';
import { type Message, ask, tell } from './protocol.ts';
import { awaitingAnswer, awaitingCancellation, questionOf } from './queries.ts';
import { bookingSystem } from './settings.ts';

const ASK_JOB = 'booking.ask';
const CANCEL_JOB = 'booking.cancel';
/** Not the payment's own id, or releasing its hold would wait behind a silent booking system. */
const SUBJECT = 'booking:';

/** Keeps an approved payment from its sale until the booking system has accepted the order. */
export class Confirmation implements Confirmer {
  readonly #needs: PaymentNeeds;
  readonly #setbacks = new Map<string, string>();

  constructor(needs: PaymentNeeds) {
    this.#needs = needs;
    const { db, outbox } = needs;
    const paymentOf = (subject: string): Payment =>
      requirePayment(db, subject.slice(SUBJECT.length));
    const money = (subject: string): string =>
      formatMoney(paymentOf(subject).amount, requireShop(db));
    outbox.define(ASK_JOB, {
      describe: (subject) => `get the booking system’s answer on a sale of ${money(subject)}`,
      run: (subject) => this.#ask(paymentOf(subject)),
    });
    outbox.define(CANCEL_JOB, {
      describe: (subject) =>
        `tell the booking system that a payment of ${money(subject)} fell through`,
      run: (subject) => this.#cancel(paymentOf(subject)),
    });
    needs.onChanged('payments', () => this.#queueCancellations());
  }

  wants(orderId: string): boolean {
    return this.#saleToConfirm(orderId) !== null;
  }

  holdsBack(tx: Tx, { id: paymentId, orderId }: Payment): boolean {
    const sale = this.#saleToConfirm(orderId);
    if (!sale) return false;
    const lines = sale.lines.map(({ name, variantName: variant, sku, quantity, total }) => ({
      name,
      variant,
      sku,
      quantity,
      total,
    }));
    const { total, customerId, note } = sale;
    const question = { paymentId, total, customerId, lines };
    tx.append(bookingAsked, orderId, question, note ? { note } : undefined);
    tx.enqueue(ASK_JOB, SUBJECT + paymentId);
    return true;
  }

  problem(paymentId: string): string | null {
    return this.#setbacks.get(paymentId) ?? null;
  }

  #saleToConfirm(orderId: string): UnfinishedSale | null {
    const { db } = this.#needs;
    const system = bookingSystem.read(db);
    const sale = system && unfinishedSale(db, orderId);
    if (!sale) return null;
    const { categoryIds } = system;
    const isBooked =
      categoryIds.length === 0 ||
      sale.lines.some(({ source }) => categoryIds.includes(source?.categoryId ?? ''));
    return isBooked ? sale : null;
  }

  /** Worked out from the ledger, so one that a crash kept from being queued is queued later. */
  #queueCancellations(): void {
    const { db, ledger, outbox } = this.#needs;
    if (!bookingSystem.read(db)) return;
    for (const { id } of awaitingCancellation(ledger)) {
      if (!outbox.has(CANCEL_JOB, SUBJECT + id))
        ledger.record((tx) => tx.enqueue(CANCEL_JOB, SUBJECT + id));
    }
  }

  #message(type: Message['type'], payment: Payment): Message {
    const { id, orderId, register, currency, amount, status } = payment;
    const { total, customerId, note, lines } = questionOf(this.#needs.db, id);
    return {
      type,
      id,
      register,
      order: { id: orderId, currency, total, customer: customerId, note, lines },
      payment: { amount, captured: status === 'captured' },
    };
  }

  async #ask(asked: Payment): Promise<void> {
    const needs = this.#needs;
    const { id: paymentId, orderId, startedBy } = asked;
    const isWaiting = (): boolean =>
      awaitingAnswer(needs.ledger).some(({ id }) => id === paymentId);
    if (!isWaiting()) return void this.#setbacks.delete(paymentId);
    const message = this.#message('order.confirm', asked);
    const { accept: accepted, reason } = await ask(needs, message).catch((error: unknown) => {
      this.#setbacks.set(paymentId, `${problemOf(error).message} Holdfast keeps asking.`);
      needs.changed('payments');
      throw error;
    });
    this.#setbacks.delete(paymentId);
    needs.ledger.record((tx) => {
      const wasWaiting = isWaiting();
      const personal = !accepted && reason ? { reason } : undefined;
      const isLastPart = stillDue(tx.db, orderId) === asked.amount;
      const wasParked = wasWaiting && isSetAside(tx.db, orderId) && isLastPart;
      tx.append(bookingAnswered, orderId, { paymentId, accepted, wasParked }, personal);
      tx.changed('payments', 'orders');
      if (!wasWaiting) return;
      const payment = requirePayment(tx.db, paymentId);
      if (accepted) offerToSale(needs, tx, payment);
      else abandon(tx, payment);
    }, startedBy);
  }

  async #cancel(payment: Payment): Promise<void> {
    const { db, ledger } = this.#needs;
    const isOwed = awaitingCancellation(ledger).some(({ id }) => id === payment.id);
    // With the booking system removed, Attention asks a person to pass it on.
    if (!isOwed || !bookingSystem.read(db)) return;
    await tell(this.#needs, this.#message('order.cancel', payment));
    ledger.record((tx) => {
      tx.append(bookingCancelled, payment.orderId, { paymentId: payment.id });
      tx.changed('orders');
    });
  }
}

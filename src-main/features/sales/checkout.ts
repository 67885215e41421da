import { Refusal } from '../../base/refusal.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { Standing, WithHub } from '../hub/index.ts';
import { requireShop } from '../shop/index.ts';
import { customLine, refuseWhileHeld } from './cart.ts';
import { type Contents, type Draft, NO_NOTES, asPersonal, openDraft, saveDraft } from './draft.ts';
import {
  type Figures,
  type Tender,
  type TenderEvent,
  isMoney,
  saleCompleted,
  tenderReversed,
  tenderTaken,
} from './events.ts';
import { figuresOf } from './figures.ts';
import { refuseUnnamedPlans } from './plan-lines.ts';
import { type Order, dueOn, findOrder, tendersOf } from './queries.ts';
import { nextReceiptNumber } from './receipt-numbers.ts';
import { leaveBill, resume } from './set-aside.ts';
import { parkedElsewhere, takeOver } from './take-over.ts';
import { finishedElsewhere } from './twins.ts';

/** The sale and the amount that the cashier was looking at. A double click brings stale ones. */
export interface SeenBill {
  readonly orderId: string;
  readonly due: number;
}

export type NewTender = Pick<Tender, 'method' | 'label' | 'amount'> &
  Partial<Pick<Tender, 'id' | 'tip' | 'change' | 'rounding' | 'paymentId' | 'cardId'>> & {
    /** Typed text that tells it apart. It can be erased, which a label cannot. */
    readonly reference?: string;
  };

/** The open sale, provided it is the one the cashier saw, for the same amount, and free to be paid. */
export function requireBill(db: Db, seen: SeenBill): Draft {
  const draft = openDraft(db);
  if (draft?.orderId !== seen.orderId) {
    throw (findOrder(db, seen.orderId)?.owed ?? 1) <= 0
      ? new Refusal('already_paid', 'This sale is already paid.')
      : new Refusal('stale_bill', 'That sale is no longer on the counter.');
  }
  refuseWhileHeld(draft);
  refuseUnnamedPlans(draft);
  const twin = finishedElsewhere(db, draft.orderId);
  // Once money is on it, it may be finished. Attention then offers the refund.
  if (twin && tendersOf(db, draft.orderId).length === 0)
    throw new Refusal(
      'already_paid',
      `Another register finished this sale as ${twin.number}, so it can be cleared here.`,
    );
  const due = dueOn(db, draft);
  if (draft.collected && due <= 0)
    throw new Refusal('already_paid', 'Nothing is left to pay on this.');
  if (due !== seen.due)
    throw new Refusal('stale_bill', `The amount due is now ${formatMoney(due, requireShop(db))}.`);
  return draft;
}

export function holdCart(tx: Tx, draft: Draft, paymentId: string): void {
  saveDraft(tx, { ...draft, heldBy: paymentId });
}

export function releaseCart(tx: Tx, paymentId: string): void {
  const draft = openDraft(tx.db);
  if (draft?.heldBy === paymentId) saveDraft(tx, { ...draft, heldBy: null });
}

/** Takes away a cart that only stood for this payment. */
export function discardCart(tx: Tx, paymentId: string): void {
  if (openDraft(tx.db)?.heldBy === paymentId) saveDraft(tx, null);
}

function asEvent(db: Db, orderId: string, tender: Tender): TenderEvent {
  return findOrder(db, orderId)?.invoice ? { ...tender, onInvoice: true } : tender;
}

export function reverseTender(tx: Tx, orderId: string, tender: Tender): void {
  tx.append(tenderReversed, orderId, asEvent(tx.db, orderId, tender));
  tx.changed('cart', 'orders');
}

/** What is claimed at the hub by anything that pays, refunds or brings back a sale. */
export function orderKey(orderId: string): string {
  return `order:${orderId}`;
}

type Completion = (tx: Tx, orderId: string, sale: Figures) => void;
type PayingDown = (tx: Tx, order: Order) => void;

/** Takes tenders, and completes the open sale in the same transaction as the one that settles it. */
export class Checkout {
  readonly #listeners: Completion[] = [];
  readonly #payingDown: PayingDown[] = [];
  readonly #expected: (() => string[])[] = [];
  readonly #ties: ((orderId: string) => boolean)[] = [
    (orderId) => tendersOf(this.#db, orderId).length > 0,
  ];
  #overRefund: (orderId: string) => number = () => 0;
  readonly #db: Db;
  readonly #hub: WithHub['hub'];

  constructor({ db, hub }: WithHub & { db: Db }) {
    this.#db = db;
    this.#hub = hub;
  }

  /** Claims an order that is being paid. A new sale is this register's alone, and never waits. */
  claimBill<T>(orderId: string, work: () => T): T | Promise<T> {
    const order = this.#hub.isShared && findOrder(this.#db, orderId);
    if (!order) return work();
    return this.#hub.claim([orderKey(orderId)], order.invoice ?? `order ${order.number}`, work);
  }

  /** The source says whether money is on its way to a sale, which keeps it on its own register. */
  tieWith(source: (orderId: string) => boolean): void {
    this.#ties.push(source);
  }

  defineOverRefund(source: (orderId: string) => number): void {
    this.#overRefund = source;
  }

  /** By how much an order's returns pass what was sold. No card is refunded that part. */
  overRefundOn(orderId: string): number {
    return this.#overRefund(orderId);
  }

  /** The source names orders whose payment is on its way, so that what they owe is no problem yet. */
  expectPayment(source: () => string[]): void {
    this.#expected.push(source);
  }

  expectedOrders(): Set<string> {
    return new Set(this.#expected.flatMap((source) => source()));
  }

  /** The listener runs inside the completing transaction. */
  onCompleted(listener: Completion): void {
    this.#listeners.push(listener);
  }

  /** A tender lowered what a completed order owes. The listener runs inside its transaction. */
  onPaidDown(listener: PayingDown): void {
    this.#payingDown.push(listener);
  }

  takeTender(tx: Tx, orderId: string, { reference, ...tender }: NewTender): void {
    const given = {
      id: tx.newId(),
      tip: 0,
      change: 0,
      rounding: 0,
      paymentId: null,
      cardId: null,
      ...tender,
    };
    if (given.amount + given.tip > 0)
      tx.append(
        tenderTaken,
        orderId,
        asEvent(tx.db, orderId, given),
        reference ? { reference } : undefined,
      );
    tx.changed('cart', 'orders');
    const order = findOrder(tx.db, orderId);
    if (order) return this.#payDown(tx, order, given);
    const draft = openDraft(tx.db);
    if (draft?.orderId === orderId && dueOn(tx.db, draft) <= 0) this.completeOwing(tx, draft);
  }

  /** Brings a parked sale back. Two registers that were apart may have paid it off between them. */
  resume(tx: Tx, orderId: string, standing: Standing): void {
    const other = parkedElsewhere(tx.db, orderId, tx.identity.register);
    if (other && !this.#ties.some((isTied) => isTied(orderId)))
      return takeOver(tx, orderId, standing);
    if (other && standing !== 'alone' && !(standing === 'claimed' && this.#hub.isRetired(other)))
      throw new Refusal(
        'parked_elsewhere',
        `Payment of this sale began on register ${other}. Finish it there, or take that payment back there and park it again.`,
      );
    resume(tx, orderId);
    const draft = openDraft(tx.db);
    if (draft && tendersOf(tx.db, orderId).length > 0 && dueOn(tx.db, draft) <= 0)
      this.completeOwing(tx, draft);
  }

  /** Completes the open sale, whatever it still owes. */
  completeOwing(tx: Tx, draft: Draft): void {
    this.record(tx, draft);
    saveDraft(tx, null, draft.orderId);
  }

  /** Makes an order for money whose own sale is lost: one line, with no tax known. */
  recordLostSale(tx: Tx, orderId: string, name: string, tender: NewTender): void {
    this.takeTender(tx, orderId, tender);
    const lines = [customLine(tx.newId(), name, tender.amount, [])];
    const contents: Contents = { lines, discount: null, taxes: [], taxRounding: 'order' };
    this.record(tx, { orderId, contents, notes: NO_NOTES, customerId: null });
  }

  #payDown(tx: Tx, order: Order, tender: Tender): void {
    const draft = openDraft(tx.db);
    if (draft?.orderId === order.id && draft.collected) {
      const collected = isMoney(tender) ? [...draft.collected, tender.id] : draft.collected;
      // A payment under way keeps the bill on the counter, so that it can still be cancelled.
      if (order.owed > 0 || draft.heldBy) saveDraft(tx, { ...draft, collected });
      else leaveBill(tx, order.id, collected);
    }
    for (const listener of this.#payingDown) listener(tx, order);
  }

  /** Completes a sale that need not be on the counter. Its tenders are taken first. */
  record(
    tx: Tx,
    {
      orderId,
      contents,
      notes,
      customerId,
    }: Pick<Draft, 'orderId' | 'contents' | 'notes' | 'customerId'>,
  ): void {
    const number = nextReceiptNumber(tx);
    this.recordFigures(tx, orderId, figuresOf(contents), { number, customerId, notes });
  }

  /** The same, for a sale that was priced elsewhere. */
  recordFigures(
    tx: Tx,
    orderId: string,
    figures: Figures,
    {
      notes = NO_NOTES,
      ...about
    }: { number: string; customerId: string | null; notes?: Draft['notes'] },
  ): void {
    const sale = {
      ...figures,
      ...about,
      currency: requireShop(tx.db).currency,
      paidBy: tendersOf(tx.db, orderId).map((tender) => tender.label),
    };
    tx.append(saleCompleted, orderId, sale, asPersonal(notes));
    tx.changed('orders');
    for (const listener of this.#listeners) listener(tx, orderId, sale);
  }
}

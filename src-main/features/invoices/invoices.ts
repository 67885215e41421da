import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { numbering } from '../numbering.ts';
import {
  type WithCheckout,
  findOrder,
  nameCustomer,
  openDraft,
  refuseWhileHeld,
} from '../sales/index.ts';
import { shopDay } from '../shop/index.ts';
import { addDays } from '../../base/days.ts';
import { invoiceIssued } from './events.ts';
import { address } from './parties.ts';
import { type Invoice, findInvoice, requireInvoice } from './queries.ts';
import { termsOf } from './terms.ts';

export const invoiceNumbers = numbering('invoice-numbers', 5);

export interface NewInvoice {
  /** The sale on the counter, or a completed order that owes. */
  readonly orderId: string;
  /** For a sale that names no customer. One that does is invoiced to them. */
  readonly customerId?: string;
  /** Until it is due. Left out, the customer's own terms. */
  readonly days?: number;
  readonly reference?: string;
  /** For one that Stripe has numbered already. */
  readonly number?: string;
}

export interface PayLink {
  readonly url: string;
}

type PayLinkSource = (invoice: Invoice) => Promise<PayLink | null>;

/** What other features may do with invoices. */
export class Invoices {
  readonly #checkout: WithCheckout['checkout'];
  #payLinkSource: PayLinkSource | null = null;

  constructor({ checkout }: WithCheckout) {
    this.#checkout = checkout;
  }

  /**
   * Completes the open sale on account, or makes an invoice of what an order still owes. An order
   * that has one keeps it. The credit limit is the caller's to check, since a debt can be a fact already.
   */
  issue(tx: Tx, { orderId, days, reference, ...given }: NewInvoice): Invoice {
    const { db } = tx;
    const earlier = findInvoice(db, orderId);
    if (earlier) return earlier;
    const draft = openDraft(db);
    if (draft?.orderId === orderId && !draft.collected) {
      refuseWhileHeld(draft);
      this.#checkout.completeOwing(tx, draft);
    }
    const order = findOrder(db, orderId);
    if (!order) throw new Refusal('stale_bill', 'That sale is no longer on the counter.');
    if (order.owed <= 0) throw new Refusal('already_paid', 'Nothing is owed on this sale.');
    const customerId = order.customerId ?? given.customerId;
    if (!customerId) throw new Refusal('no_customer', 'Choose the customer who is to pay.');
    if (!order.customerId) nameCustomer(tx, orderId, customerId);
    const issuedOn = shopDay(db, tx.now);
    const issued = {
      number: given.number ?? `INV-${invoiceNumbers.next(tx)}`,
      customerId,
      amount: order.owed,
      issuedOn,
      dueOn: addDays(issuedOn, days ?? termsOf(db, customerId).days),
    };
    tx.append(invoiceIssued, orderId, issued, reference ? { reference } : undefined);
    address(tx, { id: orderId, customerId });
    tx.changed('orders', 'cart');
    return requireInvoice(db, orderId);
  }

  /**
   * Names where the pay link on an open invoice's PDF and email comes from. Null leaves it out. A
   * passing refusal leaves it off a PDF, and makes an email wait.
   */
  definePayLink(source: PayLinkSource): void {
    this.#payLinkSource = source;
  }

  async payLinkFor(invoice: Invoice): Promise<PayLink | null> {
    return invoice.owed > 0 && this.#payLinkSource ? this.#payLinkSource(invoice) : null;
  }
}

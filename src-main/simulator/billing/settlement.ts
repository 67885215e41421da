import type Stripe from 'stripe';
import { minimumAmount } from '../countries.ts';
import { invalid, refused } from '../errors.ts';
import { emit, emitChanges } from '../payments/events.ts';
import { idOf, type Account } from '../state/world.ts';
import {
  completePayment,
  intentOf,
  recordOutsidePayment,
  requestPayment,
  withdrawRequest,
} from './invoice-payments.ts';
import { applyBalance, scheduleStep, setAutoAdvance, subscriptionIdOf } from './invoices.ts';
import { reviewStanding } from './standing.ts';

/** An invoice's way from draft to open, and from there to paid, void or uncollectible. */

type Status = Stripe.Invoice.Status;

export function expectStatus(
  account: Account,
  invoice: Stripe.Invoice,
  verb: string,
  ...allowed: Status[]
): void {
  if (!allowed.some((status) => status === invoice.status)) {
    throw refused(
      undefined,
      `Invoice ${invoice.id} cannot be ${verb} because it is ${invoice.status}.`,
    );
  }
  if (intentOf(account, invoice.id)?.status === 'processing') {
    throw refused(
      undefined,
      `Invoice ${invoice.id} cannot be ${verb} while a payment is processing.`,
    );
  }
}

export function finalize(account: Account, invoice: Stripe.Invoice): void {
  expectStatus(account, invoice, 'finalized', 'draft');
  const customer = account.customers.need(idOf(invoice.customer), 'customer');
  const sequence = customer.next_invoice_sequence ?? 1;
  customer.next_invoice_sequence = sequence + 1;
  customer.currency = invoice.currency;
  customer.balance = applyBalance(invoice, customer.balance);
  invoice.ending_balance = customer.balance;
  invoice.number = `${customer.invoice_prefix}-${String(sequence).padStart(4, '0')}`;
  invoice.status = 'open';
  invoice.effective_at = account.world.nowSeconds();
  invoice.status_transitions.finalized_at = invoice.effective_at;
  scheduleStep(account, invoice, invoice.next_payment_attempt);
  if (invoice.amount_due > 0) requestPayment(account, invoice);
  emit(account, 'invoice.finalized', invoice);
  if (invoice.amount_due === 0) markPaid(account, invoice);
}

/** Without a payment, there was nothing to pay. */
export function markPaid(
  account: Account,
  invoice: Stripe.Invoice,
  payment?: Stripe.InvoicePayment,
): void {
  const isOutside = payment?.payment.type === 'payment_record';
  close(account, invoice, 'paid', {
    amount_paid: invoice.amount_due,
    amount_paid_off_stripe: isOutside ? invoice.amount_due : 0,
    amount_remaining: 0,
    attempted: true,
  });
  if (!isOutside) emit(account, 'invoice.payment_succeeded', invoice);
  if (payment) completePayment(account, payment);
}

export function payOutOfBand(account: Account, invoice: Stripe.Invoice): void {
  withdrawRequest(account, invoice, 'duplicate');
  markPaid(account, invoice, recordOutsidePayment(account, invoice));
}

/** A credit note on an open invoice. What is left is asked for on a new intent. */
export function creditInvoice(account: Account, id: string, amount: number): void {
  const invoice = account.invoices.need(id);
  expectStatus(account, invoice, 'credited', 'open');
  const left = invoice.amount_due - amount;
  if (
    !Number.isInteger(amount) ||
    amount < 1 ||
    (left !== 0 && left < minimumAmount(invoice.currency))
  )
    throw invalid('amount', 'A credit must leave nothing of an invoice, or enough to charge.');
  const before = { ...invoice };
  withdrawRequest(account, invoice, 'void_invoice');
  invoice.amount_due = invoice.amount_remaining = left;
  invoice.pre_payment_credit_notes_amount += amount;
  emitChanges(account, 'invoice.updated', before, invoice);
  if (left > 0) requestPayment(account, invoice);
  else markPaid(account, invoice);
}

export function voidInvoice(account: Account, invoice: Stripe.Invoice): void {
  expectStatus(account, invoice, 'voided', 'open', 'uncollectible');
  withdrawRequest(account, invoice, 'void_invoice');
  const customer = account.customers.get(idOf(invoice.customer));
  if (customer) customer.balance += invoice.starting_balance - (invoice.ending_balance ?? 0);
  close(account, invoice, 'void');
}

export function markUncollectible(account: Account, invoice: Stripe.Invoice): void {
  expectStatus(account, invoice, 'marked uncollectible', 'open');
  close(account, invoice, 'uncollectible');
}

const CLOSINGS = {
  paid: { stamp: 'paid_at', event: 'invoice.paid' },
  uncollectible: { stamp: 'marked_uncollectible_at', event: 'invoice.marked_uncollectible' },
  void: { stamp: 'voided_at', event: 'invoice.voided' },
} as const;

function close(
  account: Account,
  invoice: Stripe.Invoice,
  status: keyof typeof CLOSINGS,
  fields: Partial<Stripe.Invoice> = {},
): void {
  const before = structuredClone(invoice);
  const { stamp, event } = CLOSINGS[status];
  Object.assign(invoice, fields, { status });
  invoice.status_transitions[stamp] = account.world.nowSeconds();
  setAutoAdvance(account, invoice, false);
  emitChanges(account, 'invoice.updated', before, invoice);
  emit(account, event, invoice);
  reviewStanding(account, account.subscriptions.need(subscriptionIdOf(invoice)));
}

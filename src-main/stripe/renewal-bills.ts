import type Stripe from 'stripe';
import { fromStripeAmount } from './amounts.ts';
import type { StripeConnection } from './connection.ts';
import { PAGE_SIZE, createdSince, eachOf, idOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { type MembershipTag, membershipTagOf } from './subscriptions.ts';
import { idWithPrefix, unixDate } from './validators.ts';

const STATUSES = ['draft', 'open', 'paid', 'uncollectible', 'void'] as const;

/** One of Stripe's invoices, under another name than the shop's own. */
export interface Bill {
  readonly id: string;
  readonly number: string;
  readonly tag: MembershipTag | null;
  readonly status: (typeof STATUSES)[number];
  readonly wasTried: boolean;
  /** The time that it pays for. Null for an adjustment, or the bill of nothing that opens a trial. */
  readonly period: { readonly startsAt: number; readonly endsAt: number } | null;
  readonly total: number;
  /** The total, moved by the customer's balance at Stripe and by credit notes. */
  readonly due: number;
  readonly taxes: readonly { readonly rateId: string; readonly amount: number }[];
  /** The intent that paid it. */
  readonly intentId: string | null;
  /** The register that took it out of Stripe's hands. */
  readonly takenOverBy: string | null;
}

export type BillEnding = 'paid' | 'void' | 'uncollectible';

export const listBillsRequest = defineRequest<
  Stripe.InvoiceListParams,
  Stripe.ApiList<Stripe.Invoice>
>({
  name: 'list invoices',
  defaults: { limit: PAGE_SIZE, expand: ['data.payments'] },
  validators: { created: unixDate, subscription: idWithPrefix('sub') },
  send: (stripe, params, options) => stripe.v1.invoices.list(params, options),
});

const byId = { required: ['id'], validators: { id: idWithPrefix('in') } } as const;

const takeOverRequest = defineRequest<Stripe.InvoiceUpdateParams & { id: string }, unknown>({
  name: 'stop collecting invoice',
  ...byId,
  immutable: ['id', 'auto_advance'],
  send: (stripe, { id, ...params }, options) => stripe.v1.invoices.update(id, params, options),
});

const finalizeRequest = defineRequest<{ id: string }, unknown>({
  name: 'finalize invoice',
  ...byId,
  send: (stripe, { id }, options) =>
    stripe.v1.invoices.finalizeInvoice(id, { auto_advance: false }, options),
});

const ENDINGS = {
  paid: defineRequest<{ id: string }, unknown>({
    name: 'mark invoice paid',
    ...byId,
    send: (stripe, { id }, options) =>
      stripe.v1.invoices.pay(id, { paid_out_of_band: true }, options),
  }),
  void: defineRequest<{ id: string }, unknown>({
    name: 'void invoice',
    ...byId,
    send: (stripe, { id }, options) => stripe.v1.invoices.voidInvoice(id, undefined, options),
  }),
  uncollectible: defineRequest<{ id: string }, unknown>({
    name: 'mark invoice uncollectible',
    ...byId,
    send: (stripe, { id }, options) => stripe.v1.invoices.markUncollectible(id, undefined, options),
  }),
};

function periodOf({ lines, total, billing_reason: reason }: Stripe.Invoice): Bill['period'] {
  if (total === 0 && reason !== 'subscription_cycle') return null;
  const line = lines.data.findLast(
    ({ parent }) => parent?.subscription_item_details?.proration === false,
  );
  return line ? { startsAt: line.period.start * 1000, endsAt: line.period.end * 1000 } : null;
}

function billOf(invoice: Stripe.Invoice): Bill {
  const money = (amount: number): number => Math.round(fromStripeAmount(amount, invoice.currency));
  const paid = invoice.payments?.data.find(
    ({ status, payment }) => status === 'paid' && payment.payment_intent,
  );
  // Stripe calls a bill paid when credit notes have left nothing of it.
  const isCreditedAway = invoice.amount_due === 0 && invoice.pre_payment_credit_notes_amount > 0;
  return {
    id: invoice.id,
    number: invoice.number ?? invoice.id,
    tag: membershipTagOf(invoice.parent?.subscription_details?.metadata),
    status: isCreditedAway
      ? 'void'
      : (STATUSES.find((status) => status === invoice.status) ?? 'draft'),
    wasTried: invoice.attempted,
    period: periodOf(invoice),
    total: money(invoice.total),
    due: money(invoice.amount_due),
    taxes: (invoice.total_taxes ?? []).flatMap(({ amount, tax_rate_details: details }) => {
      const rateId = idOf(details?.tax_rate);
      return rateId ? [{ rateId, amount: money(amount) }] : [];
    }),
    intentId: idOf(paid?.payment.payment_intent),
    takenOverBy: invoice.metadata?.holdfast_register ?? null,
  };
}

/** Oldest first. */
export async function billsOf(
  connection: StripeConnection,
  which: { subscription: string } | { sinceMs: number },
): Promise<Bill[]> {
  const params = 'sinceMs' in which ? createdSince(which.sinceMs) : which;
  const found = await Array.fromAsync(eachOf(connection, listBillsRequest, params));
  return found.map(billOf).toReversed();
}

/** Stops Stripe's attempts on an unpaid bill, and closes it if the shop is done with it. */
export async function takeOverBill(
  connection: StripeConnection,
  { id, status, takenOverBy }: Bill,
  register: string,
  ending: BillEnding | null,
): Promise<void> {
  if (takenOverBy === null) {
    await connection.send(takeOverRequest, {
      id,
      // Stripe has stopped by itself on one that is written off, and refuses to be told.
      auto_advance: status === 'uncollectible' ? undefined : false,
      metadata: { holdfast_register: register },
    });
  }
  if (ending === null) return;
  if (status === 'draft') await connection.send(finalizeRequest, { id });
  await connection.send(ENDINGS[ending], { id });
}

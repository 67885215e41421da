import type Stripe from 'stripe';
import type { StripeConnection } from './connection.ts';
import { PAGE_SIZE, eachOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { type PageTerms, SOLD_BY_THE_SHOP, lineFor } from './sessions.ts';
import { idWithPrefix } from './validators.ts';

/** An address that never expires. Each visit to it starts a session of its own. */
export interface PaymentLink {
  readonly id: string;
  readonly url: string;
  readonly isActive: boolean;
  readonly methods: readonly string[];
  readonly metadata: Readonly<Record<string, string>>;
}

const linkId = { id: idWithPrefix('plink') };

const createRequest = defineRequest<Stripe.PaymentLinkCreateParams, Stripe.PaymentLink>({
  name: 'create payment link',
  moves: 'payment',
  defaults: {
    ...SOLD_BY_THE_SHOP,
    restrictions: { completed_sessions: { limit: 1 } },
    inactive_message:
      'This link has been paid, or the amount due has changed. If you still owe something, ask the shop for a new link.',
  },
  required: ['line_items', 'metadata', 'payment_intent_data'],
  immutable: ['line_items', 'metadata', 'restrictions'],
  // A link can move no money until somebody is given its address.
  repeatable: true,
  send: (stripe, params, options) => stripe.v1.paymentLinks.create(params, options),
});

const retrieveRequest = defineRequest<{ id: string }, Stripe.PaymentLink>({
  name: 'retrieve payment link',
  required: ['id'],
  immutable: ['id'],
  validators: linkId,
  send: (stripe, { id }, options) => stripe.v1.paymentLinks.retrieve(id, {}, options),
});

const deactivateRequest = defineRequest<{ id: string }, Stripe.PaymentLink>({
  name: 'deactivate payment link',
  required: ['id'],
  immutable: ['id'],
  validators: linkId,
  send: (stripe, { id }, options) => stripe.v1.paymentLinks.update(id, { active: false }, options),
});

export const listPaymentLinksRequest = defineRequest<
  Stripe.PaymentLinkListParams,
  Stripe.ApiList<Stripe.PaymentLink>
>({
  name: 'list payment links',
  defaults: { limit: PAGE_SIZE, active: true },
  send: (stripe, params, options) => stripe.v1.paymentLinks.list(params, options),
});

function linkOf(link: Stripe.PaymentLink): PaymentLink {
  const { id, url, active: isActive, metadata } = link;
  return { id, url, isActive, methods: link.payment_method_types ?? [], metadata };
}

/** It takes the money at once: a hold could run out while the station is switched off. */
export async function createPaymentLink(
  connection: StripeConnection,
  terms: PageTerms,
  idempotencyKey: string,
): Promise<PaymentLink> {
  const { metadata } = terms;
  const params: Stripe.PaymentLinkCreateParams = {
    line_items: [lineFor(terms)],
    payment_method_types: [...terms.methods],
    metadata,
    payment_intent_data: { metadata },
  };
  return linkOf(await connection.send(createRequest, params, idempotencyKey));
}

export async function retrievePaymentLink(
  connection: StripeConnection,
  id: string,
): Promise<PaymentLink> {
  return linkOf(await connection.send(retrieveRequest, { id }));
}

export async function deactivatePaymentLink(
  connection: StripeConnection,
  id: string,
): Promise<void> {
  await connection.send(deactivateRequest, { id });
}

export async function* activePaymentLinks(
  connection: StripeConnection,
): AsyncGenerator<PaymentLink> {
  for await (const link of eachOf(connection, listPaymentLinksRequest, {})) yield linkOf(link);
}

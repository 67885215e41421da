import type Stripe from 'stripe';
import { MAX_STRIPE_AMOUNT, toStripeAmount } from './amounts.ts';
import type { StripeConnection } from './connection.ts';
import { type Intent, type PaymentTag, intentOf, metadataOf } from './intent-shape.ts';
import { PAGE_SIZE, createdSince, eachOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { amountBetween, currencyCode, idWithPrefix, unixDate } from './validators.ts';

type WithId<Params> = Params & { id: string };
const withCharge = { expand: ['latest_charge'] };
const intentId = { id: idWithPrefix('pi') };

export const createIntentRequest = defineRequest<
  Stripe.PaymentIntentCreateParams,
  Stripe.PaymentIntent
>({
  name: 'create intent',
  moves: 'payment',
  defaults: {
    allowed_payment_method_types: ['card_present'],
    // A top-level `manual` would decline every Interac card. This holds the cards that can be held.
    payment_method_options: { card_present: { capture_method: 'manual_preferred' } },
    confirm: false,
  },
  required: ['amount', 'currency', 'metadata'],
  immutable: ['amount', 'currency', 'metadata', 'confirm', 'payment_method_options'],
  validators: {
    amount: amountBetween(1, MAX_STRIPE_AMOUNT),
    currency: currencyCode,
    customer: idWithPrefix('cus'),
  },
  repeatable: true,
  send: (stripe, params, options) => stripe.v1.paymentIntents.create(params, options),
});

const createHoldRequest = defineRequest({
  ...createIntentRequest,
  name: 'create hold',
  defaults: {
    ...createIntentRequest.defaults,
    payment_method_options: { card_present: { capture_method: 'manual' } },
  },
});

const retrieveRequest = defineRequest<
  WithId<Stripe.PaymentIntentRetrieveParams>,
  Stripe.PaymentIntent
>({
  name: 'retrieve intent',
  defaults: withCharge,
  required: ['id'],
  immutable: ['id'],
  validators: intentId,
  send: (stripe, { id, ...params }, options) =>
    stripe.v1.paymentIntents.retrieve(id, params, options),
});

const detachCardRequest = defineRequest<WithId<Stripe.PaymentIntentUpdateParams>, unknown>({
  name: 'detach card from intent',
  defaults: { payment_method: '' },
  required: ['id'],
  immutable: ['id', 'payment_method'],
  validators: intentId,
  send: (stripe, { id, ...params }, options) =>
    stripe.v1.paymentIntents.update(id, params, options),
});

const captureIntentRequest = defineRequest<
  WithId<Stripe.PaymentIntentCaptureParams>,
  Stripe.PaymentIntent
>({
  name: 'capture intent',
  moves: 'capture',
  defaults: withCharge,
  required: ['id'],
  immutable: ['id', 'amount_to_capture'],
  validators: { ...intentId, amount_to_capture: amountBetween(1, MAX_STRIPE_AMOUNT) },
  repeatable: true,
  send: (stripe, { id, ...params }, options) =>
    stripe.v1.paymentIntents.capture(id, params, options),
});

const cancelRequest = defineRequest<WithId<Stripe.PaymentIntentCancelParams>, Stripe.PaymentIntent>(
  {
    name: 'cancel intent',
    defaults: { cancellation_reason: 'abandoned' },
    required: ['id'],
    immutable: ['id'],
    validators: intentId,
    repeatable: true,
    send: (stripe, { id, ...params }, options) =>
      stripe.v1.paymentIntents.cancel(id, params, options),
  },
);

export const listIntentsRequest = defineRequest<
  Stripe.PaymentIntentListParams,
  Stripe.ApiList<Stripe.PaymentIntent>
>({
  name: 'list intents',
  defaults: { limit: PAGE_SIZE, expand: ['data.latest_charge'] },
  validators: { created: unixDate },
  send: (stripe, params, options) => stripe.v1.paymentIntents.list(params, options),
});

export interface ReaderIntent {
  readonly amount: number;
  readonly currency: string;
  readonly tag: PaymentTag;
  /** Turns away cards that can only be charged at once. */
  readonly mustHold?: boolean;
  /** The Stripe customer to save the card for. */
  readonly saveFor?: string | null;
}

/** Makes an unconfirmed intent, which can move no money until a reader is given its secret. */
export async function createIntent(
  connection: StripeConnection,
  { amount, currency, tag, mustHold, saveFor }: ReaderIntent,
): Promise<Intent> {
  const params: Partial<Stripe.PaymentIntentCreateParams> = {
    amount: toStripeAmount(amount, currency),
    currency: currency.toLowerCase(),
    allowed_payment_method_types:
      currency === 'CAD' && !mustHold ? ['card_present', 'interac_present'] : undefined,
    ...(saveFor && { customer: saveFor, setup_future_usage: 'off_session' }),
    metadata: metadataOf(tag),
  };
  const request = mustHold ? createHoldRequest : createIntentRequest;
  return intentOf(await connection.send(request, params, `${tag.paymentId}:create`));
}

export async function retrieveIntent(connection: StripeConnection, id: string): Promise<Intent> {
  return intentOf(await connection.send(retrieveRequest, { id }));
}

/** Makes an unconfirmed intent want a card again. Stripe refuses this once a card is approved. */
export async function detachCard(connection: StripeConnection, id: string): Promise<void> {
  await connection.send(detachCardRequest, { id });
}

/** Takes `total`, tip included. The rest of the hold goes back to the card. */
export async function captureIntent(
  connection: StripeConnection,
  { id, amount, tip, currency }: Intent,
  paymentId: string,
  total: number,
): Promise<Intent> {
  const part = total < amount + tip ? toStripeAmount(total, currency) : undefined;
  return intentOf(
    await connection.send(
      captureIntentRequest,
      { id, amount_to_capture: part },
      `${paymentId}:capture`,
    ),
  );
}

export async function cancelIntent(
  connection: StripeConnection,
  id: string,
  paymentId: string,
): Promise<Intent> {
  return intentOf(await connection.send(cancelRequest, { id }, `${paymentId}:cancel`));
}

/** Newest first. Unlike search, listing never lags behind a write. */
export async function* intentsSince(
  connection: StripeConnection,
  timeMs: number,
): AsyncGenerator<Intent> {
  for await (const intent of eachOf(connection, listIntentsRequest, createdSince(timeMs)))
    yield intentOf(intent);
}

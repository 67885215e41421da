import type Stripe from 'stripe';
import { toStripeAmount } from './amounts.ts';
import type { StripeConnection } from './connection.ts';
import { PAGE_SIZE, eachOf, idOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { httpsUrl, idWithPrefix } from './validators.ts';

type Metadata = Readonly<Record<string, string>>;

/** One visit to Stripe's hosted page, which Stripe calls a Checkout Session. It lasts a day. */
export interface HostedSession {
  readonly id: string;
  /** `complete` says that the customer has finished, and not that any money has moved. */
  readonly status: 'open' | 'complete' | 'expired';
  /** Null unless it is open. */
  readonly url: string | null;
  readonly createdAt: number;
  readonly expiresAt: number;
  /** Null until the customer first tries to pay. */
  readonly intentId: string | null;
  readonly setupIntentId: string | null;
  /** The methods on the page. Stripe leaves out those that do not suit, and says nothing. */
  readonly methods: readonly string[];
  readonly metadata: Metadata;
}

/** What a hosted page asks the customer to pay. */
export interface PageTerms {
  readonly name: string;
  readonly amount: number;
  readonly currency: string;
  readonly methods: readonly string[];
  readonly metadata: Metadata;
}

/** A session must send the customer somewhere afterwards, and a shop need not have a site. */
const NO_SITE_OF_ITS_OWN = 'https://stripe.com/';

/**
 * Newer accounts make Stripe the seller on every page that does not say otherwise. Stripe then adds
 * its own tax, and refuses a list of methods, a payee and a set-up.
 */
export const SOLD_BY_THE_SHOP = { managed_payments: { enabled: false } } as const;

type CreateParams = Stripe.Checkout.SessionCreateParams;
type Session = Stripe.Checkout.Session;
const sessionId = { id: idWithPrefix('cs') };
const HOLD = { capture_method: 'manual' } as const;
/** A top-level `manual` would take every method that cannot be held off the page. */
const HOLDS: Readonly<Record<string, typeof HOLD>> = {
  card: HOLD,
  affirm: HOLD,
  cashapp: HOLD,
  klarna: HOLD,
};

const paymentSessionRequest = defineRequest<CreateParams, Session>({
  name: 'create payment session',
  moves: 'payment_through_intent',
  defaults: { ...SOLD_BY_THE_SHOP, mode: 'payment', success_url: NO_SITE_OF_ITS_OWN },
  required: ['line_items', 'metadata', 'payment_intent_data'],
  immutable: ['mode', 'line_items', 'metadata', 'payment_method_options'],
  validators: { success_url: httpsUrl },
  // A session can move no money until somebody is given its address.
  repeatable: true,
  send: (stripe, params, options) => stripe.v1.checkout.sessions.create(params, options),
});

const setupSessionRequest = defineRequest<CreateParams, Session>({
  name: 'create set-up session',
  defaults: {
    ...SOLD_BY_THE_SHOP,
    mode: 'setup',
    allowed_payment_method_types: ['card'],
    success_url: NO_SITE_OF_ITS_OWN,
  },
  required: ['customer', 'metadata'],
  immutable: ['mode', 'customer', 'metadata'],
  validators: { customer: idWithPrefix('cus'), success_url: httpsUrl },
  repeatable: true,
  send: (stripe, params, options) => stripe.v1.checkout.sessions.create(params, options),
});

const retrieveRequest = defineRequest<{ id: string }, Session>({
  name: 'retrieve session',
  required: ['id'],
  immutable: ['id'],
  validators: sessionId,
  send: (stripe, { id }, options) => stripe.v1.checkout.sessions.retrieve(id, {}, options),
});

const expireRequest = defineRequest<{ id: string }, Session>({
  name: 'expire session',
  required: ['id'],
  immutable: ['id'],
  validators: sessionId,
  send: (stripe, { id }, options) => stripe.v1.checkout.sessions.expire(id, {}, options),
});

export const listSessionsRequest = defineRequest<
  Stripe.Checkout.SessionListParams,
  Stripe.ApiList<Session>
>({
  name: 'list sessions',
  defaults: { limit: PAGE_SIZE },
  validators: { payment_link: idWithPrefix('plink') },
  send: (stripe, params, options) => stripe.v1.checkout.sessions.list(params, options),
});

function sessionOf(session: Session): HostedSession {
  const { status } = session;
  return {
    id: session.id,
    // A status from a later API has no outcome yet.
    status: status === 'complete' ? 'complete' : status === 'expired' ? 'expired' : 'open',
    url: session.url,
    createdAt: session.created * 1000,
    expiresAt: session.expires_at * 1000,
    intentId: idOf(session.payment_intent),
    setupIntentId: idOf(session.setup_intent),
    methods: session.payment_method_types,
    metadata: session.metadata ?? {},
  };
}

/** One line for the whole amount: the station has done the pricing, and Stripe must not redo it. */
export function lineFor({ name, amount, currency }: PageTerms): {
  quantity: number;
  price_data: { currency: string; unit_amount: number; product_data: { name: string } };
} {
  return {
    quantity: 1,
    price_data: {
      currency: currency.toLowerCase(),
      unit_amount: toStripeAmount(amount, currency),
      product_data: { name },
    },
  };
}

/** A page that holds the money where the method can, and takes it at once where it cannot. */
export async function createPaymentSession(
  connection: StripeConnection,
  terms: PageTerms & { readonly thanksUrl?: string },
  idempotencyKey: string,
): Promise<HostedSession> {
  const { methods, metadata } = terms;
  const params: CreateParams = {
    line_items: [lineFor(terms)],
    allowed_payment_method_types: [...methods],
    payment_method_options: Object.fromEntries(
      Object.entries(HOLDS).filter(([method]) => methods.includes(method)),
    ),
    metadata,
    // Stripe does not copy a session's metadata to its intent.
    payment_intent_data: { metadata },
    success_url: terms.thanksUrl,
  };
  return sessionOf(await connection.send(paymentSessionRequest, params, idempotencyKey));
}

/** A page on which a Stripe customer saves a card. `consent` is shown beside its button. */
export async function createSetupSession(
  connection: StripeConnection,
  terms: { customer: string; consent: string; metadata: Metadata; thanksUrl?: string },
  idempotencyKey: string,
): Promise<HostedSession> {
  const { customer, metadata } = terms;
  const params: CreateParams = {
    customer,
    custom_text: { submit: { message: terms.consent } },
    metadata,
    setup_intent_data: { metadata },
    success_url: terms.thanksUrl,
  };
  return sessionOf(await connection.send(setupSessionRequest, params, idempotencyKey));
}

export async function retrieveSession(
  connection: StripeConnection,
  id: string,
): Promise<HostedSession> {
  return sessionOf(await connection.send(retrieveRequest, { id }));
}

/** Stripe refuses this once the session is complete or expired, so it needs no key. */
export async function expireSession(
  connection: StripeConnection,
  id: string,
): Promise<HostedSession> {
  return sessionOf(await connection.send(expireRequest, { id }));
}

/** Newest first. None is more than a day old. */
export async function* openSessions(connection: StripeConnection): AsyncGenerator<HostedSession> {
  for await (const session of eachOf(connection, listSessionsRequest, { status: 'open' }))
    yield sessionOf(session);
}

/** Every visit that was ever made through a Payment Link, newest first. */
export function sessionsOfLink(
  connection: StripeConnection,
  linkId: string,
): Promise<HostedSession[]> {
  const sessions = eachOf(connection, listSessionsRequest, { payment_link: linkId });
  return Array.fromAsync(sessions, sessionOf);
}

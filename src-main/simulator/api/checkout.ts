import type Stripe from 'stripe';
import { z } from 'zod';
import { checkRoute } from '../connect/transfers.ts';
import { invalid, required } from '../errors.ts';
import { LINK_FOLDER } from '../hosted/checkout-page.ts';
import { addressOf } from '../hosted/page.ts';
import {
  canOffer,
  expireSession,
  NO_CUSTOM_TEXT,
  openSession,
  startSetup,
} from '../hosted/sessions.ts';
import { emit } from '../payments/events.ts';
import { checkAmount } from '../payments/intent-terms.ts';
import { METHOD_TYPES, suits, traitsOf, type OnlineType } from '../payments/method-types.ts';
import type { PageTerms } from '../state/rows.ts';
import type { Account } from '../state/world.ts';
import { routeFields } from './connect.ts';
import { fits, page, paging, pagingByDate } from './paging.ts';
import { boolean, currency, integer, list, mergeMetadata, metadata, text } from './params.ts';
import { route, type Route } from './route.ts';

const ONLINE_TYPES = METHOD_TYPES.filter((type): type is OnlineType => !type.endsWith('_present'));
const SHORTEST_SECONDS = 30 * 60;
const LONGEST_SECONDS = 24 * 60 * 60;

const methodTypes = list(z.enum(ONLINE_TYPES));
const lineItems = list(
  z.strictObject({
    quantity: integer(1),
    price_data: z.strictObject({
      currency,
      unit_amount: integer(0),
      product_data: z.strictObject({ name: text.max(250) }),
    }),
  }),
  20,
);
const intentData = z.strictObject({
  capture_method: z.enum(['automatic', 'automatic_async', 'manual']).optional(),
  description: text.max(1000).optional(),
  metadata,
  setup_future_usage: z.enum(['off_session', 'on_session']).optional(),
});

const managedPayments = z.strictObject({ enabled: boolean }).optional();

/** As on newer accounts, it is on unless turned off, and no page modelled here would qualify. */
function refuseManagedPayments(given: z.output<typeof managedPayments>): void {
  if (given?.enabled === false) return;
  const message = 'Managed Payments is on by default. Pass managed_payments[enabled]=false.';
  throw invalid('managed_payments', message);
}

const sessionFields = {
  mode: z.enum(['payment', 'setup']),
  success_url: z.url(),
  cancel_url: z.url().optional(),
  allowed_payment_method_types: methodTypes.optional(),
  currency: currency.optional(),
  custom_text: z.strictObject({ submit: z.strictObject({ message: text.max(1200) }) }).optional(),
  customer: text.optional(),
  expires_at: integer(0).optional(),
  line_items: lineItems.optional(),
  managed_payments: managedPayments,
  metadata,
  payment_intent_data: intentData.extend(routeFields).optional(),
  payment_method_options: z
    .partialRecord(
      z.enum(ONLINE_TYPES.filter((type) => traitsOf(type).holds)),
      z.strictObject({ capture_method: z.literal('manual') }),
    )
    .optional(),
  setup_intent_data: z
    .strictObject({ description: text.max(1000).optional(), metadata })
    .optional(),
};
type SessionParams = z.output<z.ZodObject<typeof sessionFields>>;

function termsOf(
  account: Account,
  lines: z.output<typeof lineItems> | undefined,
  data: SessionParams['payment_intent_data'] = {},
): Omit<PageTerms, 'id'> {
  const first = lines?.[0]?.price_data;
  if (!lines || !first) throw required('line_items');
  if (lines.some((line) => line.price_data.currency !== first.currency)) {
    throw invalid('line_items', 'All line items must be in one currency.');
  }
  const amount = lines.reduce((sum, line) => sum + line.quantity * line.price_data.unit_amount, 0);
  checkAmount('line_items', amount, first.currency);
  checkRoute(account, data, amount);
  const intent = { ...data, metadata: mergeMetadata({}, data.metadata) };
  return { name: first.product_data.name, amount, currency: first.currency, intent, held: [] };
}

function createSession(account: Account, params: SessionParams): Stripe.Checkout.Session {
  refuseManagedPayments(params.managed_payments);
  const { mode, allowed_payment_method_types: allowed, customer } = params;
  const others = mode === 'setup' ? ['line_items', 'payment_intent_data'] : ['setup_intent_data'];
  const misplaced = others.find((name) => name in params);
  if (misplaced) throw invalid(misplaced, `${misplaced} cannot be used in ${mode} mode.`);
  const now = account.world.nowSeconds();
  const life = (params.expires_at ?? now + LONGEST_SECONDS) - now;
  if (life < SHORTEST_SECONDS || life > LONGEST_SECONDS) {
    throw invalid('expires_at', 'A Checkout Session lasts from 30 minutes to 24 hours.');
  }
  const given = {
    mode,
    allowed_payment_method_types: allowed ?? null,
    cancel_url: params.cancel_url ?? null,
    custom_text: { ...NO_CUSTOM_TEXT, ...params.custom_text },
    customer: customer === undefined ? null : account.customers.need(customer, 'customer').id,
    expires_at: now + life,
    metadata: mergeMetadata({}, params.metadata),
    success_url: params.success_url,
  };
  const asked = allowed ?? ['card'];
  if (mode === 'payment') {
    const held = Object.keys(params.payment_method_options ?? {});
    const terms = { ...termsOf(account, params.line_items, params.payment_intent_data), held };
    // Stripe drops the types that do not suit, and says nothing.
    const types = asked.filter((type) => canOffer(type, terms));
    return openSession(account, terms, { ...given, payment_method_types: types });
  }
  if (!allowed && params.currency === undefined) throw required('currency');
  const inCurrency = params.currency ?? account.currency;
  const types = asked.filter((type) =>
    suits(type, { currency: inCurrency, setup_future_usage: 'off_session' }),
  );
  const setup = {
    allowed_payment_method_types: types,
    customer,
    description: params.setup_intent_data?.description,
    metadata: mergeMetadata({}, params.setup_intent_data?.metadata),
  };
  const terms = { name: 'Save a card', amount: 0, currency: inCurrency, intent: {}, held: [] };
  const session = openSession(account, terms, { ...given, payment_method_types: types });
  startSetup(account, session, setup);
  return session;
}

const linkFields = {
  ...routeFields,
  line_items: lineItems,
  inactive_message: text.max(500).optional(),
  managed_payments: managedPayments,
  metadata,
  payment_intent_data: intentData.optional(),
  payment_method_types: methodTypes.optional(),
  restrictions: z
    .strictObject({ completed_sessions: z.strictObject({ limit: integer(1) }) })
    .optional(),
};

function createLink(
  account: Account,
  params: z.output<z.ZodObject<typeof linkFields>>,
): Stripe.PaymentLink {
  refuseManagedPayments(params.managed_payments);
  const { transfer_data: transfer, application_fee_amount: fee } = params;
  const terms = termsOf(account, params.line_items, {
    ...params.payment_intent_data,
    ...(transfer && { transfer_data: transfer }),
    ...(fee !== undefined && { application_fee_amount: fee }),
  });
  // Here the list is not a filter, so a type that does not suit is an error.
  const unsuited = params.payment_method_types?.find((type) => !canOffer(type, terms));
  if (unsuited)
    throw invalid('payment_method_types', `${unsuited} cannot be used for this payment.`);
  const merged = mergeMetadata({}, params.metadata);
  const limit = params.restrictions?.completed_sessions.limit;
  const id = account.world.newId('plink');
  account.pageTerms.put({ ...terms, id });
  const link = account.paymentLinks.put({
    id,
    object: 'payment_link',
    active: true,
    after_completion: {
      type: 'hosted_confirmation',
      hosted_confirmation: { custom_message: null },
    },
    allow_promotion_codes: false,
    application: null,
    application_fee_amount: fee ?? null,
    application_fee_percent: null,
    automatic_tax: { enabled: false, liability: null },
    billing_address_collection: 'auto',
    consent_collection: null,
    currency: terms.currency,
    custom_fields: [],
    custom_text: NO_CUSTOM_TEXT,
    customer_creation: 'if_required',
    inactive_message: params.inactive_message ?? null,
    invoice_creation: null,
    livemode: false,
    managed_payments: null,
    metadata: merged,
    on_behalf_of: null,
    payment_intent_data: null,
    payment_method_collection: 'always',
    payment_method_options: null,
    payment_method_types: params.payment_method_types ?? null,
    phone_number_collection: { enabled: false },
    restrictions: limit === undefined ? null : { completed_sessions: { count: 0, limit } },
    shipping_address_collection: null,
    shipping_options: [],
    submit_type: 'auto',
    subscription_data: null,
    tax_id_collection: { enabled: false, required: 'never' },
    transfer_data: transfer ? { ...transfer, amount: null } : null,
    url: addressOf(LINK_FOLDER, id),
  });
  emit(account, 'payment_link.created', link);
  return link;
}

export const checkoutRoutes: Route[] = [
  route('POST /v1/checkout/sessions', 'checkout_session', sessionFields, createSession),
  route(
    'GET /v1/checkout/sessions',
    'checkout_session[]',
    {
      ...pagingByDate,
      customer: text.optional(),
      payment_link: text.optional(),
      status: z.enum(['open', 'complete', 'expired']).optional(),
    },
    (account, { customer, payment_link: link, status, ...params }) => {
      if (link !== undefined) account.paymentLinks.need(link, 'payment_link');
      return page(account.checkoutSessions, '/v1/checkout/sessions', params, {
        matches: (session) =>
          fits(customer, session.customer) &&
          fits(link, session.payment_link) &&
          fits(status, session.status),
      });
    },
  ),
  route('GET /v1/checkout/sessions/:id', 'checkout_session', {}, (account, _, id) =>
    account.checkoutSessions.need(id),
  ),
  route('POST /v1/checkout/sessions/:id/expire', 'checkout_session', {}, (account, _, id) => {
    expireSession(account, id);
    return account.checkoutSessions.need(id);
  }),
  route('POST /v1/payment_links', 'other', linkFields, createLink),
  route(
    'GET /v1/payment_links',
    'other[]',
    { ...paging, active: boolean.optional() },
    (account, { active, ...params }) =>
      page(account.paymentLinks, '/v1/payment_links', params, {
        matches: (link) => fits(active, link.active),
      }),
  ),
  route('GET /v1/payment_links/:id', 'other', {}, (account, _, id) =>
    account.paymentLinks.need(id),
  ),
  route('POST /v1/payment_links/:id', 'other', { active: boolean }, (account, { active }, id) => {
    const link = account.paymentLinks.need(id);
    if (link.active === active) return link;
    link.active = active;
    emit(account, 'payment_link.updated', link);
    return link;
  }),
];

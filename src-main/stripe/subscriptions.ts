import type Stripe from 'stripe';
import { fromStripeAmount } from './amounts.ts';
import type { StripeConnection } from './connection.ts';
import { nullIfMissing } from './failure.ts';
import { PAGE_SIZE, eachOf, idOf } from './paging.ts';
import { INTERVALS, type RecurringPrice, digestOf } from './recurring-prices.ts';
import { defineRequest } from './request.ts';
import { idWithPrefix, unixDate } from './validators.ts';

// No request here charges anybody: each only says what Stripe is to bill later, and from when.

export interface MembershipTag {
  readonly shopId: string;
  readonly membershipId: string;
  /** Who changed it last, and by which entry in their ledger. */
  readonly register: string;
  readonly revision: string;
  /** Stands for the plan and the taxes that it was last given. */
  readonly terms: string;
}

export interface Subscription {
  readonly id: string;
  readonly itemId: string;
  readonly customerId: string;
  readonly tag: MembershipTag | null;
  readonly endedAt: number | null;
  /** Stripe ended it because its retries ran out. */
  readonly wasGivenUp: boolean;
  /** With its present period. Until a later end comes that near, Stripe goes on billing. */
  readonly willEnd: boolean;
  /** The end was set as a date, as Stripe's own pages do, and not as "with its period". */
  readonly endsByDate: boolean;
  readonly isPaused: boolean;
  readonly cardId: string | null;
  /** Null for what no plan can be, such as several items. */
  readonly price: Pick<RecurringPrice, 'amount' | 'interval'> | null;
  readonly anchorAt: number;
  readonly billsAt: number;
}

export interface SubscriptionChange {
  readonly cardId?: string;
  readonly willEnd?: boolean;
  readonly item?: { readonly priceId: string; readonly taxRateIds: readonly string[] };
  readonly billsAt?: number;
}

export interface NewSubscription extends Required<Omit<SubscriptionChange, 'willEnd'>> {
  readonly customerId: string;
  /**
   * How Stripe is told the first bill's date. An `anchor` must be within one interval. A day of the
   * month must too, and survives short months. A `trial` can end at any time.
   */
  readonly start: 'anchor' | 'trial' | { readonly dayOfMonth: number; readonly month?: number };
}

const byId = { required: ['id'], validators: { id: idWithPrefix('sub') } } as const;

export const listSubscriptionsRequest = defineRequest<
  Stripe.SubscriptionListParams,
  Stripe.ApiList<Stripe.Subscription>
>({
  name: 'list subscriptions',
  defaults: { limit: PAGE_SIZE },
  validators: { customer: idWithPrefix('cus') },
  send: (stripe, params, options) => stripe.v1.subscriptions.list(params, options),
});

const createRequest = defineRequest<Stripe.SubscriptionCreateParams, Stripe.Subscription>({
  name: 'create subscription',
  // Without prorations, the time until the first bill is not charged: the desk has been paid for it.
  defaults: { billing_mode: { type: 'flexible' }, proration_behavior: 'none' },
  required: ['customer', 'items', 'default_payment_method', 'metadata'],
  immutable: ['customer', 'items', 'metadata', 'proration_behavior'],
  validators: {
    customer: idWithPrefix('cus'),
    billing_cycle_anchor: unixDate,
    trial_end: unixDate,
  },
  repeatable: true,
  send: (stripe, params, options) => stripe.v1.subscriptions.create(params, options),
});

const updateRequest = defineRequest<
  Stripe.SubscriptionUpdateParams & { id: string },
  Stripe.Subscription
>({
  name: 'update subscription',
  defaults: { proration_behavior: 'none' },
  required: ['id'],
  immutable: ['id', 'items', 'proration_behavior'],
  validators: { ...byId.validators, trial_end: unixDate },
  send: (stripe, { id, ...params }, options) => stripe.v1.subscriptions.update(id, params, options),
});

const cancelRequest = defineRequest<{ id: string }, Stripe.Subscription>({
  name: 'cancel subscription',
  ...byId,
  send: (stripe, { id }, options) => stripe.v1.subscriptions.cancel(id, undefined, options),
});

export function membershipTagOf(
  metadata: Readonly<Record<string, string>> | null | undefined,
): MembershipTag | null {
  const {
    holdfast_shop: shopId,
    holdfast_membership: membershipId,
    holdfast_register: register = '',
    holdfast_revision: revision = '',
    holdfast_terms: terms = '',
  } = metadata ?? {};
  return shopId && membershipId ? { shopId, membershipId, register, revision, terms } : null;
}

function metadataOf(tag: MembershipTag): Record<string, string> {
  return {
    holdfast_shop: tag.shopId,
    holdfast_membership: tag.membershipId,
    holdfast_register: tag.register,
    holdfast_revision: tag.revision,
    holdfast_terms: tag.terms,
  };
}

function priceOf({ items, currency }: Stripe.Subscription): Subscription['price'] {
  const [item, ...others] = items.data;
  const { recurring, unit_amount: each = null } = item?.price ?? {};
  const interval = INTERVALS.find((known) => known === recurring?.interval);
  if (!interval || each === null || recurring?.interval_count !== 1 || others.length > 0)
    return null;
  return { amount: fromStripeAmount(each * (item?.quantity ?? 1), currency), interval };
}

function subscriptionOf(found: Stripe.Subscription): Subscription {
  const [item] = found.items.data;
  const periodEnd = item?.current_period_end ?? 0;
  const hasEnded = found.status === 'canceled' || found.status === 'incomplete_expired';
  return {
    id: found.id,
    itemId: item?.id ?? '',
    customerId: idOf(found.customer) ?? '',
    tag: membershipTagOf(found.metadata),
    endedAt: hasEnded ? (found.ended_at ?? found.created) * 1000 : null,
    wasGivenUp: hasEnded && found.cancellation_details?.reason === 'payment_failed',
    willEnd: found.cancel_at_period_end || (found.cancel_at ?? Infinity) <= periodEnd,
    endsByDate: found.cancel_at !== null && !found.cancel_at_period_end,
    isPaused: found.pause_collection !== null || found.status === 'paused',
    cardId: idOf(found.default_payment_method),
    price: priceOf(found),
    anchorAt: found.billing_cycle_anchor * 1000,
    billsAt: periodEnd * 1000,
  };
}

/** A customer's, ended ones too, or else every live one in the account. Oldest first. */
export async function subscriptionsOf(
  connection: StripeConnection,
  customer?: string,
): Promise<Subscription[]> {
  const params = customer ? { customer, status: 'all' as const } : {};
  const found = await Array.fromAsync(eachOf(connection, listSubscriptionsRequest, params)).catch(
    nullIfMissing,
  );
  return (found ?? []).map(subscriptionOf).toReversed();
}

function startOf({ start, billsAt }: NewSubscription): Partial<Stripe.SubscriptionCreateParams> {
  if (start === 'trial') return { trial_end: billsAt / 1000 };
  if (start === 'anchor') return { billing_cycle_anchor: billsAt / 1000 };
  const time = new Date(billsAt);
  return {
    billing_cycle_anchor_config: {
      day_of_month: start.dayOfMonth,
      month: start.month,
      hour: time.getUTCHours(),
      minute: time.getUTCMinutes(),
      second: 0,
    },
  };
}

export async function createSubscription(
  connection: StripeConnection,
  tag: MembershipTag,
  wanted: NewSubscription,
): Promise<void> {
  const params = {
    customer: wanted.customerId,
    default_payment_method: wanted.cardId,
    items: [{ price: wanted.item.priceId, tax_rates: [...wanted.item.taxRateIds] }],
    metadata: metadataOf(tag),
    ...startOf(wanted),
  };
  await connection.send(createRequest, params, `${tag.revision}:subscribe:${digestOf(params)}`);
}

export async function updateSubscription(
  connection: StripeConnection,
  { id, itemId, endsByDate }: Subscription,
  tag: MembershipTag,
  { cardId, willEnd, item, billsAt }: SubscriptionChange,
): Promise<void> {
  const rates = item?.taxRateIds.length ? [...item.taxRateIds] : ('' as const);
  await connection.send(updateRequest, {
    id,
    metadata: metadataOf(tag),
    default_payment_method: cardId,
    // An end is called off in the way that it was set.
    ...(willEnd === false && endsByDate ? { cancel_at: '' } : { cancel_at_period_end: willEnd }),
    items: item && [{ id: itemId, price: item.priceId, quantity: 1, tax_rates: rates }],
    trial_end: billsAt && billsAt / 1000,
  });
}

export async function cancelSubscription(connection: StripeConnection, id: string): Promise<void> {
  await connection.send(cancelRequest, { id }).catch(nullIfMissing);
}

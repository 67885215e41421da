import type Stripe from 'stripe';
import { Refusal } from '../base/refusal.ts';
import type { StripeConnection } from './connection.ts';
import { isRejection } from './failure.ts';
import { PAGE_SIZE, createdSince, eachOf } from './paging.ts';
import { defineRequest } from './request.ts';
import { httpsUrl, idWithPrefix, unixDate } from './validators.ts';

export const STANDINGS = ['unfinished', 'verifying', 'needs_more', 'ready', 'closed'] as const;
export type Standing = (typeof STANDINGS)[number];

/** An account on the shop's Connect platform. */
export interface ConnectedAccount {
  readonly id: string;
  /** Empty until its owner has told Stripe. */
  readonly name: string;
  readonly country: string;
  readonly takesCards: boolean;
  /** Whether payments can be routed to it, and if not, who has the next move. */
  readonly standing: Standing;
  /** Null unless Holdfast opened it. */
  readonly tag: PayeeTag | null;
}

export interface PayeeTag {
  readonly shopId: string;
  readonly payeeId: string;
}

/** Onboarding must end at an https address, and a station has none. This is where payees sign in. */
const EXPRESS_SIGN_IN = 'https://connect.stripe.com/express_login';

const createRequest = defineRequest<Stripe.AccountCreateParams, Stripe.Account>({
  name: 'create connected account',
  defaults: {
    // What `type: express` used to mean.
    controller: {
      fees: { payer: 'application' },
      losses: { payments: 'application' },
      stripe_dashboard: { type: 'express' },
    },
    capabilities: { card_payments: { requested: true }, transfers: { requested: true } },
  },
  required: ['metadata'],
  immutable: ['controller', 'metadata'],
  // An account can hold no money until somebody is given a link to onboard it.
  repeatable: true,
  send: (stripe, params, options) => stripe.v1.accounts.create(params, options),
});

const retrieveRequest = defineRequest<{ id: string }, Stripe.Account>({
  name: 'retrieve connected account',
  required: ['id'],
  immutable: ['id'],
  validators: { id: idWithPrefix('acct') },
  send: (stripe, { id }, options) => stripe.v1.accounts.retrieve(id, {}, options),
});

export const listAccountsRequest = defineRequest<
  Stripe.AccountListParams,
  Stripe.ApiList<Stripe.Account>
>({
  name: 'list connected accounts',
  defaults: { limit: PAGE_SIZE },
  validators: { created: unixDate },
  send: (stripe, params, options) => stripe.v1.accounts.list(params, options),
});

const linkRequest = defineRequest<Stripe.AccountLinkCreateParams, Stripe.AccountLink>({
  name: 'create account link',
  defaults: {
    type: 'account_onboarding',
    // Asking for everything now spares the payee a stop to their payments later.
    collection_options: { fields: 'eventually_due' },
    refresh_url: EXPRESS_SIGN_IN,
    return_url: EXPRESS_SIGN_IN,
  },
  required: ['account'],
  immutable: ['account', 'type'],
  validators: { account: idWithPrefix('acct'), refresh_url: httpsUrl, return_url: httpsUrl },
  send: (stripe, params, options) => stripe.v1.accountLinks.create(params, options),
});

function standingOf(account: Stripe.Account): Standing {
  const { capabilities, requirements } = account;
  if (account.charges_enabled && capabilities?.transfers === 'active') return 'ready';
  if (requirements?.disabled_reason?.startsWith('rejected.')) return 'closed';
  if (!account.details_submitted) return 'unfinished';
  return requirements?.currently_due?.length ? 'needs_more' : 'verifying';
}

export function accountOf(
  account: Stripe.Account,
): Pick<ConnectedAccount, 'id' | 'name' | 'country'> {
  return {
    id: account.id,
    name: account.settings?.dashboard?.display_name ?? account.business_profile?.name ?? '',
    country: account.country ?? '',
  };
}

function connectedAccountOf(account: Stripe.Account): ConnectedAccount {
  const { holdfast_shop: shopId, holdfast_payee: payeeId } = account.metadata ?? {};
  return {
    ...accountOf(account),
    takesCards: account.charges_enabled && account.capabilities?.card_payments === 'active',
    standing: standingOf(account),
    tag: shopId && payeeId ? { shopId, payeeId } : null,
  };
}

/** Stripe tells a new platform's programmer to use another API, and gives the refusal no code. */
function explainV1Refusal(error: unknown): never {
  if (!isRejection(error) || !error.message.includes('Accounts v1')) throw error;
  throw new Refusal(
    'accounts_v1_off',
    'In Stripe’s dashboard, turn on “Accounts v1 support” at dashboard.stripe.com/settings/features/feat_accounts_v1_support, then try again.',
  );
}

/** In the platform's own country. Its owner gives Stripe everything else, so no name is sent. */
export async function createExpressAccount(
  platform: StripeConnection,
  { shopId, payeeId }: PayeeTag,
): Promise<ConnectedAccount> {
  const metadata = { holdfast_shop: shopId, holdfast_payee: payeeId };
  const creating = platform.send(createRequest, { metadata }, `${payeeId}:account`);
  return connectedAccountOf(await creating.catch(explainV1Refusal));
}

export async function retrieveConnectedAccount(
  platform: StripeConnection,
  id: string,
): Promise<ConnectedAccount> {
  return connectedAccountOf(await platform.send(retrieveRequest, { id }));
}

/** Newest first. */
export async function* connectedAccountsSince(
  platform: StripeConnection,
  timeMs: number,
): AsyncGenerator<ConnectedAccount> {
  for await (const account of eachOf(platform, listAccountsRequest, createdSince(timeMs)))
    yield connectedAccountOf(account);
}

/** It opens once, and only for a few minutes. Whoever opens it can change the account's bank. */
export async function createOnboardingLink(
  platform: StripeConnection,
  account: string,
): Promise<{ url: string; lastsMs: number }> {
  const link = await platform.send(linkRequest, { account });
  return { url: link.url, lastsMs: (link.expires_at - link.created) * 1000 };
}

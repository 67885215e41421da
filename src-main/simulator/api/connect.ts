import { z } from 'zod';
import { openConnectedAccount, platformOf, profileNamed } from '../connect/accounts.ts';
import { refundFee, reverseTransfer } from '../connect/transfers.ts';
import { LOCAL_CURRENCIES } from '../countries.ts';
import { invalid, refused, rejected } from '../errors.ts';
import { createAccountLink } from '../hosted/onboarding.ts';
import { fits, page, paging, pagingByDate } from './paging.ts';
import { boolean, integer, mergeMetadata, metadata, text } from './params.ts';
import { route, type Route } from './route.ts';

/** What makes a payment a destination charge, wherever it is asked for. */
export const routeFields = {
  transfer_data: z.strictObject({ destination: text }).optional(),
  application_fee_amount: integer(0).optional(),
};

export const reversalFields = {
  reverse_transfer: boolean.optional(),
  refund_application_fee: boolean.optional(),
};

const capability = z.strictObject({ requested: z.literal('true') }).optional();
// Stripe asks this of live mode only, where a mistake would otherwise first show.
const httpsUrl = z.url({ protocol: /^https$/ });

const controller = z
  .strictObject({
    fees: z.strictObject({ payer: z.enum(['account', 'application']) }),
    losses: z.strictObject({ payments: z.enum(['application', 'stripe']) }),
    requirement_collection: z.literal('stripe'),
    stripe_dashboard: z.strictObject({ type: z.enum(['express', 'full']) }),
  })
  .partial();

function partLeft(asked: number | undefined, left: number): number {
  if (left === 0) throw refused(undefined, 'All of it has already gone back.');
  if (asked !== undefined && asked > left) throw invalid('amount', `Only ${left} is left.`);
  return asked ?? left;
}

export const connectRoutes: Route[] = [
  route(
    'POST /v1/accounts',
    'other',
    {
      business_profile: z.strictObject({ name: text }).optional(),
      capabilities: z.strictObject({ card_payments: capability, transfers: capability }).optional(),
      controller: controller.optional(),
      country: text.toUpperCase().optional(),
      metadata,
    },
    (platform, { capabilities = {}, country = platform.country, ...params }) => {
      if (platformOf(platform.world, platform.id)) {
        throw refused(undefined, 'A connected account cannot have connected accounts.');
      }
      if (!platform.world.opensV1Accounts) {
        throw refused(undefined, 'Accounts v1 is off. Use POST /v2/core/accounts instead.');
      }
      if (!LOCAL_CURRENCIES.has(country)) throw invalid('country', `${country} is not supported.`);
      const control = {
        fees: { payer: 'account' },
        losses: { payments: 'stripe' },
        requirement_collection: 'stripe',
        stripe_dashboard: { type: 'full' },
        ...params.controller,
      } as const;
      const isPlatformsRisk =
        control.fees.payer === 'application' && control.losses.payments === 'application';
      if (control.stripe_dashboard.type === 'express' && !isPlatformsRisk) {
        const message = 'With the Express dashboard, the platform pays the fees and bears losses.';
        throw invalid('controller', message);
      }
      if (capabilities.card_payments && !capabilities.transfers) {
        throw invalid('capabilities', 'card_payments cannot be requested without transfers.');
      }
      return openConnectedAccount(platform, country, {
        business_profile: profileNamed(params.business_profile?.name ?? null),
        capabilities: Object.fromEntries(Object.keys(capabilities).map((it) => [it, 'inactive'])),
        controller: { ...control, is_controller: true, type: 'application' },
        metadata: mergeMetadata({}, params.metadata),
      });
    },
  ),
  route('GET /v1/accounts', 'other[]', pagingByDate, (platform, params) =>
    page(platform.connectedAccounts, '/v1/accounts', params),
  ),
  route('GET /v1/accounts/:id', 'other', {}, (platform, _, id) => {
    const connected = platform.connectedAccounts.get(id);
    if (!connected) throw rejected(403, `This key has no access to ${id}.`, 'account_invalid');
    return connected;
  }),
  route(
    'POST /v1/account_links',
    'other',
    {
      account: text,
      collection_options: z
        .strictObject({ fields: z.enum(['currently_due', 'eventually_due']) })
        .optional(),
      refresh_url: httpsUrl,
      return_url: httpsUrl,
      type: z.literal('account_onboarding'),
    },
    (platform, params) =>
      createAccountLink(platform, {
        accountId: platform.connectedAccounts.need(params.account, 'account').id,
        refreshUrl: params.refresh_url,
        returnUrl: params.return_url,
      }),
  ),

  route(
    'GET /v1/transfers',
    'other[]',
    { ...pagingByDate, destination: text.optional() },
    (account, { destination, ...params }) =>
      page(account.transfers, '/v1/transfers', params, {
        matches: (row) => fits(destination, row.destination),
      }),
  ),
  route('GET /v1/transfers/:id', 'other', {}, (account, _, id) => account.transfers.need(id)),
  route('GET /v1/transfers/:id/reversals', 'other[]', paging, (account, params, id) =>
    page(account.transferReversals, account.transfers.need(id).reversals.url, params, {
      matches: (row) => row.transfer === id,
    }),
  ),
  route(
    'POST /v1/transfers/:id/reversals',
    'other',
    { amount: integer(1).optional() },
    (account, params, id) => {
      const transfer = account.transfers.need(id);
      const amount = partLeft(params.amount, transfer.amount - transfer.amount_reversed);
      return reverseTransfer(account, transfer, amount, null);
    },
  ),

  route('GET /v1/application_fees', 'other[]', pagingByDate, (account, params) =>
    page(account.applicationFees, '/v1/application_fees', params),
  ),
  route('GET /v1/application_fees/:id', 'other', {}, (account, _, id) =>
    account.applicationFees.need(id),
  ),
  route('GET /v1/application_fees/:id/refunds', 'other[]', paging, (account, params, id) =>
    page(account.feeRefunds, account.applicationFees.need(id).refunds.url, params, {
      matches: (row) => row.fee === id,
    }),
  ),
  route(
    'POST /v1/application_fees/:id/refunds',
    'other',
    { amount: integer(1).optional() },
    (account, params, id) => {
      const fee = account.applicationFees.need(id);
      return refundFee(account, fee, partLeft(params.amount, fee.amount - fee.amount_refunded));
    },
  ),
];

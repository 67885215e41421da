import type Stripe from 'stripe';
import { Refusal } from '../base/refusal.ts';
import { accountOf, listAccountsRequest } from './accounts.ts';
import { balanceRequest, listLinesRequest, listPayoutsRequest } from './balance.ts';
import type { StripeConnection } from './connection.ts';
import { listCustomersRequest } from './customers.ts';
import { listDisputesRequest } from './disputes.ts';
import { StripeFailure } from './failure.ts';
import { listIntentsRequest } from './intents.ts';
import { listLocationsRequest } from './locations.ts';
import { listEventsRequest } from './notices.ts';
import { listPaymentLinksRequest } from './payment-links.ts';
import { connectionTokenRequest, listReadersRequest } from './readers.ts';
import { listRefundsRequest } from './refunds.ts';
import { listPricesRequest, listProductsRequest, listTaxRatesRequest } from './recurring-prices.ts';
import { listBillsRequest } from './renewal-bills.ts';
import { listSubscriptionsRequest } from './subscriptions.ts';
import { defineRequest } from './request.ts';
import { listFeesRequest, listTransfersRequest } from './transfers.ts';
import { listCardsRequest, listSetupsRequest } from './saved-cards.ts';
import { listSessionsRequest } from './sessions.ts';

export interface StripeAccount {
  readonly id: string;
  readonly name: string;
  readonly country: string;
}

const accountRequest = defineRequest<Stripe.AccountRetrieveCurrentParams, Stripe.Account>({
  name: 'retrieve account',
  send: (stripe, params, options) => stripe.v1.accounts.retrieveCurrent(params, options),
});

/** Which of Stripe's modes a key is for. Refuses anything that is not a secret or restricted key. */
export function modeOfKey(key: string): 'test' | 'live' {
  if (key.startsWith('pk_')) {
    throw new Refusal(
      'bad_key',
      'That is a publishable key. Holdfast needs a restricted key (rk_…) or a secret key (sk_…).',
    );
  }
  if (!/^[sr]k_(test|live)_\w+$/.test(key)) {
    throw new Refusal(
      'bad_key',
      'That is not a Stripe key. A key starts with rk_live_, sk_live_, rk_test_ or sk_test_.',
    );
  }
  return key.slice(3, 7) === 'live' ? 'live' : 'test';
}

/** Not every restricted key can be allowed to read its account. Only the id is needed, and the refusal gives it. */
export async function retrieveAccount(connection: StripeConnection): Promise<StripeAccount> {
  try {
    return accountOf(await connection.send(accountRequest, {}));
  } catch (error) {
    if (!(error instanceof StripeFailure) || error.accountId === null) throw error;
    return { id: error.accountId, name: '', country: '' };
  }
}

/** Tries the key on harmless requests, and names every permission that it lacks. */
export async function checkKey(connection: StripeConnection): Promise<StripeAccount> {
  const one = { limit: 1 };
  const account = retrieveAccount(connection);
  await refuseIfLacking({
    Accounts: account,
    PaymentIntents: connection.send(listIntentsRequest, one),
    'Charges and Refunds': connection.send(listRefundsRequest, one),
    'Checkout Sessions': connection.send(listSessionsRequest, one),
    'Payment Links': connection.send(listPaymentLinksRequest, one),
    Customers: connection.send(listCustomersRequest, one),
    PaymentMethods: connection.send(listCardsRequest, one),
    SetupIntents: connection.send(listSetupsRequest, one),
    Products: connection.send(listProductsRequest, one),
    Prices: connection.send(listPricesRequest, one),
    'Tax Rates': connection.send(listTaxRatesRequest, one),
    Subscriptions: connection.send(listSubscriptionsRequest, one),
    Invoices: connection.send(listBillsRequest, one),
    Disputes: connection.send(listDisputesRequest, one),
    Balance: connection.send(balanceRequest, {}),
    'Balance Transaction Sources': connection.send(listLinesRequest, one),
    Payouts: connection.send(listPayoutsRequest, one),
    Events: connection.send(listEventsRequest, one),
    'Terminal Locations': connection.send(listLocationsRequest, one),
    'Terminal Readers': connection.send(listReadersRequest, one),
    'Terminal Connection Tokens': connection.send(connectionTokenRequest, {}),
  });
  return account;
}

/** What payees need as well. A shop without any is never asked for it. */
export function checkKeyForPayees(platform: StripeConnection): Promise<void> {
  const one = { limit: 1 };
  return refuseIfLacking({
    Accounts: platform.send(listAccountsRequest, one),
    Transfers: platform.send(listTransfersRequest, one),
    'Application Fees': platform.send(listFeesRequest, one),
  });
}

async function refuseIfLacking(trials: Readonly<Record<string, Promise<unknown>>>): Promise<void> {
  const outcomes = await Promise.allSettled(Object.values(trials));
  const lacking = Object.keys(trials).filter((_name, index) => {
    const outcome = outcomes[index];
    if (outcome?.status !== 'rejected') return false;
    if (outcome.reason instanceof StripeFailure && outcome.reason.kind === 'not_permitted')
      return true;
    throw outcome.reason;
  });
  if (lacking.length > 0) {
    throw new Refusal(
      'key_lacks_permission',
      `This key lacks permission for: ${lacking.join(', ')}. Edit the key in Stripe, then try again.`,
    );
  }
}

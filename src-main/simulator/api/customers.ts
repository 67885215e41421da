import type Stripe from 'stripe';
import { z } from 'zod';
import { createCustomer, deleteCustomer } from '../customers/customers.ts';
import { parseQuery } from '../customers/search.ts';
import { emitChanges } from '../payments/events.ts';
import { attachedMethod } from '../payments/methods.ts';
import { fits, page, paging, pagingByDate } from './paging.ts';
import { emptyable, integer, list, mergeMetadata, metadata, text } from './params.ts';
import { route, type Route } from './route.ts';

const details = {
  description: emptyable(text).optional(),
  email: emptyable(z.email({ pattern: z.regexes.unicodeEmail }).max(512)).optional(),
  metadata,
  name: emptyable(text.max(256)).optional(),
  phone: emptyable(text.max(20)).optional(),
  preferred_locales: list(text).optional(),
};

export const customerRoutes: Route[] = [
  route('POST /v1/customers', 'customer', details, (account, params) =>
    createCustomer(account, { ...params, metadata: mergeMetadata({}, params.metadata) }),
  ),
  route(
    'GET /v1/customers',
    'customer[]',
    { ...pagingByDate, email: text.optional() },
    (account, params) =>
      page(account.customers, '/v1/customers', params, {
        matches: ({ email }) => fits(params.email, email),
      }),
  ),
  route(
    'GET /v1/customers/search',
    'customer[]',
    { query: text, limit: paging.limit, page: text.optional() },
    (account, { query, limit, page: after }): Stripe.ApiSearchResult<Stripe.Customer> => {
      const isMatch = parseQuery(query);
      const found = page(
        account.customers,
        '/v1/customers/search',
        { limit, starting_after: after },
        {
          matches({ id }) {
            const entry = account.customerIndex.get(id);
            return entry !== undefined && isMatch(entry);
          },
        },
      );
      const next = found.has_more ? found.data.at(-1)?.id : undefined;
      return { ...found, object: 'search_result', next_page: next ?? null };
    },
  ),
  route(
    'GET /v1/customers/:id',
    'customer',
    {},
    (account, _, id) => account.deletedCustomers.get(id) ?? account.customers.need(id),
  ),
  route(
    'POST /v1/customers/:id',
    'customer',
    {
      ...details,
      balance: integer().optional(),
      invoice_settings: z.strictObject({ default_payment_method: emptyable(text) }).optional(),
    },
    (account, { invoice_settings: settings, ...params }, id) => {
      const customer = account.customers.need(id);
      const before = structuredClone(customer);
      if (settings?.default_payment_method) {
        const param = 'invoice_settings[default_payment_method]';
        attachedMethod(account, settings.default_payment_method, id, param);
      }
      Object.assign(customer, params, {
        metadata: mergeMetadata(customer.metadata, params.metadata),
      });
      Object.assign(customer.invoice_settings, settings);
      emitChanges(account, 'customer.updated', before, customer);
      return customer;
    },
  ),
  route('DELETE /v1/customers/:id', 'other', {}, (account, _, id) => deleteCustomer(account, id)),
];

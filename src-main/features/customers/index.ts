import { recordId, typedLine } from '../../base/text.ts';
import type { WithAccount } from '../account/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import { chooseCustomer, nameCustomer } from '../sales/index.ts';
import { Customers, carryErasuresOver } from './customers.ts';
import { combined, typedDetails } from './details.ts';
import { createCustomer, updateCustomer } from './edits.ts';
import { profileOf } from './profile.ts';
import { listCustomers, requireCustomer } from './queries.ts';
import { customersSharing, searchCustomers } from './search.ts';
import { storage } from './tables.ts';

export { customerRows } from './export.ts';
export { type CustomerDetails, NO_DETAILS, labelOf, typedDetails, typedPhone } from './details.ts';
export { createCustomer, updateCustomer } from './edits.ts';
export { customerEdited, customerMerged, recheckErasure } from './events.ts';
export {
  type Customer,
  customersAfter,
  everyCustomer,
  findCustomer,
  idsOfCustomer,
  requireCustomer,
  stripeLinksOf,
} from './queries.ts';
export { phoneKey, searchCustomers } from './search.ts';

export interface WithCustomers {
  readonly customers: Customers;
}

const pair = { keptId: recordId, duplicateId: recordId };

export const customersFeature = defineFeature({
  storage,
  afterRestore: carryErasuresOver,
  start(context: Context & WithAccount & WithHub) {
    const { db, ledger } = context;
    const customers = new Customers(context);
    context.onChanged('orders', () => context.changed('customers'));

    return {
      provides: { customers },
      handlers: {
        /** A search answers its best matches as one page. */
        'customers.list': handler(
          'view',
          { search: typedLine('The search', 200).default(''), offset: pageOffset },
          ({ search, offset }) =>
            search === ''
              ? pageOf(listCustomers(db, offset, PAGE_SIZE), offset)
              : { rows: searchCustomers(db, search, PAGE_SIZE), nextOffset: null },
        ),
        'customers.get': handler('view', { id: recordId }, ({ id }) => profileOf(db, id)),
        'customers.alike': handler(
          'view',
          { email: typedLine('The email address', 254), phone: typedLine('The phone number', 40) },
          (typed) => customersSharing(db, typed),
        ),
        'customers.add': handler('sell', typedDetails.shape, (details) =>
          ledger.write((tx) => createCustomer(tx, details)),
        ),
        'customers.edit': handler(
          'sell',
          { id: recordId, ...typedDetails.shape },
          ({ id, ...details }) => void ledger.write((tx) => updateCustomer(tx, id, details)),
        ),
        'customers.previewMerge': handler('manage_customers', pair, ({ keptId, duplicateId }) =>
          combined(requireCustomer(db, keptId), requireCustomer(db, duplicateId)),
        ),
        'customers.merge': handler('manage_customers', pair, (asked) =>
          ledger.write((tx) => customers.merge(tx, asked)),
        ),
        'customers.erase': handler('manage_customers', { id: recordId }, ({ id }) =>
          customers.erase(id),
        ),
        'cart.setCustomer': handler('sell', { customerId: recordId.nullable() }, ({ customerId }) =>
          ledger.write((tx) =>
            chooseCustomer(tx, customerId && requireCustomer(db, customerId).id),
          ),
        ),
        'orders.setCustomer': handler(
          'sell',
          { orderId: recordId, customerId: recordId },
          ({ orderId, customerId }) =>
            ledger.write((tx) => nameCustomer(tx, orderId, requireCustomer(db, customerId).id)),
        ),
      },
    };
  },
});

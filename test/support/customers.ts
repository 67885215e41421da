import { send } from './ledger.ts';
import { openTill } from './open-till.ts';
import { sellForCash } from './selling.ts';

export const ZOE = {
  name: 'Zoë Quillfeather',
  email: 'zq@marmalade.example',
  phone: '+1 (617) 555-0142',
  company: 'Xylophone Works',
  address: '9 Juniper Wharf\nBoston',
  notes: 'Allergic to walnuts',
  reference: 'OLDSYS-7731',
};

export const addCustomer = (till, details = ZOE) => till.call('customers.add', details);
export const customerAt = (till, id) => till.call('customers.get', { id });
export const merge = (till, duplicateId, keptId) =>
  till.call('customers.merge', { keptId, duplicateId });

export async function found(till, search) {
  return (await till.call('customers.list', { search })).rows.map(({ label }) => label);
}

export async function sellTo(till, customerId, amount, note) {
  await till.call('cart.setCustomer', { customerId });
  return sellForCash(till, amount, note);
}

/** Another register of the same shop and Stripe account, as up to date as the first is now. */
export async function joinTill(first, key = null) {
  const till = await openTill({ shop: null, clock: first.clock, simulator: first.simulator });
  send(first, till);
  if (key) await till.call('account.setKey', { key });
  return till;
}

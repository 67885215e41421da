import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { backUpShop, restoreShop } from '../../../src-main/station/index.ts';
import { ZOE, addCustomer, joinTill, merge } from '../../support/customers.ts';
import { tempFolder } from '../../support/folders.ts';
import { send } from '../../support/ledger.ts';
import { openTill } from '../../support/open-till.ts';
import { dashboardOf, watchRequests } from '../../support/stripe-side.ts';

const CREATE = /^POST \/v1\/customers$/;
const stripeIdAt = (till, id) => till.station.context.customers.stripeIdOf(id);
const atStripe = async (till) => (await dashboardOf(till).customers.list()).data;
const idsAtStripe = async (till) => (await atStripe(till)).map(({ id }) => id);

async function withCustomer() {
  const till = await openTill();
  return { till, id: await addCustomer(till) };
}

async function failToCreate(till, id, fault) {
  watchRequests(till, fault, CREATE);
  await expect(stripeIdAt(till, id)).rejects.toMatchObject({ passing: true });
  watchRequests(till);
}

test('Stripe hears of a customer only when needed, and then of their name, email and phone alone', async () => {
  const { till, id } = await withCustomer();
  await till.call('customers.edit', { id, name: 'Zoë Q' });
  await till.clock.advance();
  expect(await atStripe(till)).toEqual([]);

  const [stripeId, again] = await Promise.all([stripeIdAt(till, id), stripeIdAt(till, id)]);
  await till.clock.advance();
  expect(await atStripe(till)).toMatchObject([
    { id: again, name: 'Zoë Q', email: ZOE.email, phone: ZOE.phone },
  ]);
  await till.call('customers.edit', { id, email: '' });
  await till.clock.advance();

  expect(await atStripe(till)).toMatchObject([{ id: stripeId, name: 'Zoë Q', email: null }]);
  expect(JSON.stringify(till.simulator.requests)).not.toMatch(/walnuts|Juniper|OLDSYS/);
});

test.each([
  ['a lost reply', { kind: 'drop_reply' }, 0],
  ['a lost reply, and a key that Stripe has forgotten', { kind: 'drop_reply' }, 3 * DAY_MS],
  ['a stored 500 that made it', { kind: 'status', status: 500, when: 'after' }, 0],
  ['a 500 that made nothing', { kind: 'status', status: 500, when: 'before' }, 0],
  ['a request that arrives after its retry', { kind: 'late' }, 0],
])('%s ends in one Stripe customer', async (_name, fault, waitMs) => {
  const { till, id } = await withCustomer();
  await failToCreate(till, id, fault);
  await till.call('customers.edit', { id, email: 'changed@example.com' });
  till.clock.skip(waitMs);

  const stripeId = await stripeIdAt(till, id);
  till.simulator.deliverLate();
  await till.clock.advance();

  expect(await atStripe(till)).toMatchObject([{ id: stripeId, email: 'changed@example.com' }]);
});

test('where Stripe has no search, the whole list is read', async () => {
  const { till, id } = await withCustomer();
  await failToCreate(till, id, { kind: 'drop_reply' });
  till.clock.skip(3 * DAY_MS);
  watchRequests(till, { kind: 'status', status: 400, when: 'before' }, /search/);

  const stripeId = await stripeIdAt(till, id);

  expect(await idsAtStripe(till)).toEqual([stripeId]);
});

test('a backup restored days later finds the Stripe customer made since', async () => {
  const { till, id } = await withCustomer();
  const backup = join(tempFolder(), 'backup.sqlite');
  await backUpShop(till.folder, backup);
  const stripeId = await stripeIdAt(till, id);
  till.close();
  till.clock.skip(3 * DAY_MS);
  await restoreShop(till.folder, backup, till.ports);
  await till.restart();

  expect(await stripeIdAt(till, id)).toBe(stripeId);
});

test('two registers that ask at once get the same one, though their details differ', async () => {
  const { till, id } = await withCustomer();
  const other = await joinTill(till, 'sk_test_till');
  await other.call('customers.edit', { id, name: 'Zoe Other' });
  const seen = watchRequests(till);

  const both = await Promise.all([stripeIdAt(till, id), stripeIdAt(other, id)]);

  expect(seen.filter((request) => CREATE.test(request))).toHaveLength(2);
  const [only, ...more] = await idsAtStripe(till);
  expect([both, more]).toEqual([[only, only], []]);
  send(other, till);
  expect(till.db.all('SELECT id FROM stripe_customers')).toEqual([{ id: only }]);
});

test('a merge keeps the duplicate’s Stripe customer, even one whose reply was lost', async () => {
  const { till, id } = await withCustomer();
  await failToCreate(till, id, { kind: 'drop_reply' });
  const kept = await merge(till, id, await addCustomer(till, { name: 'Zoe' }));

  const stripeId = await stripeIdAt(till, kept);

  expect(await idsAtStripe(till)).toEqual([stripeId]);
});

test('one that was deleted in the dashboard is replaced, though its key still replays it', async () => {
  const { till, id } = await withCustomer();
  await dashboardOf(till).customers.del(await stripeIdAt(till, id));

  const stripeId = await stripeIdAt(till, id);
  await till.clock.advance();

  expect(await atStripe(till)).toMatchObject([{ id: stripeId, name: ZOE.name }]);
  expect(await till.call('attention.list')).toEqual([]);
});

test('details that Stripe refuses are left out, and stop nothing', async () => {
  const { till, id } = await withCustomer();
  await stripeIdAt(till, id);
  await till.clock.advance();
  till.simulator.inject({
    kind: 'status',
    status: 400,
    when: 'before',
    method: 'POST',
    path: '/v1/customers/',
  });

  await till.call('customers.edit', { id, name: 'Zoe Q', email: 'odd@example.com' });
  await till.clock.advance();

  expect(await atStripe(till)).toMatchObject([{ name: 'Zoe Q', email: null }]);
  expect(await till.call('attention.list')).toEqual([]);
});

test('an erasure made offline deletes every Stripe customer of theirs later, and no other', async () => {
  const { till, id } = await withCustomer();
  const [twin, kit] = [
    await addCustomer(till, { name: 'Zoe' }),
    await addCustomer(till, { name: 'Kit' }),
  ];
  await stripeIdAt(till, id);
  await failToCreate(till, twin, { kind: 'drop_reply' });
  const kitAtStripe = await stripeIdAt(till, kit);
  await merge(till, twin, id);
  watchRequests(till, { kind: 'drop_request' });

  await till.call('customers.erase', { id });
  await till.restart();
  watchRequests(till);
  expect(await idsAtStripe(till)).toHaveLength(3);
  await till.clock.advance(MINUTE_MS);

  expect(await idsAtStripe(till)).toEqual([kitAtStripe]);
  expect((await till.call('status.get')).waiting).toBe(0);
  await expect(stripeIdAt(till, id)).rejects.toThrow('has been erased');
});

test('a customer erased while Stripe is making theirs leaves nothing there', async () => {
  const { till, id } = await withCustomer();

  const asked = stripeIdAt(till, id).catch((error) => error.code);
  await till.call('customers.erase', { id });
  await till.clock.advance(MINUTE_MS);

  expect(await asked).toBe('erased');
  expect(await atStripe(till)).toEqual([]);
});

import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../../src-main/base/clock.ts';
import { Refusal } from '../../../src-main/base/refusal.ts';
import { memorySecrets } from '../../../src-main/station/index.ts';
import { retrieveAccount } from '../../../src-main/stripe/index.ts';
import { filesHolding } from '../../support/bytes.ts';
import { addCustomer, invoiceFor } from '../../support/invoices.ts';
import { stateOf } from '../../support/ledger.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { intentsAt, sellByCard, watchRequests } from '../../support/stripe-side.ts';

const stateAt = async (till) => (await till.call('account.get')).state;
const storedKey = async (till) =>
  till.ports.secrets.get((await till.call('shop.get')).shop.id, 'stripe-key');

test.each([
  ['hello', 'That is not a Stripe key'],
  ['pk_test_abc', 'That is a publishable key'],
  ['sk_live_abc', 'That is a live key, and this is a test shop'],
  ['rk_test_unknown', 'Stripe does not accept this key'],
  ['rk_test_narrow', 'lacks permission for: Disputes, Terminal Readers.'],
])('the key %s is refused, and the working key stays', async (key, message) => {
  const till = await openTill();
  till.simulator.addKey('rk_test_narrow', { denied: ['/v1/disputes', '/v1/terminal/readers'] });
  const before = stateOf(till.db);

  await expect(till.call('account.setKey', { key })).rejects.toThrow(message);

  expect([await stateAt(till), await storedKey(till)]).toEqual(['online', 'sk_test_till']);
  expect(stateOf(till.db)).toEqual(before);
});

test('a live shop refuses a test key without sending it anywhere', async () => {
  const till = await openTill({ shop: { mode: 'live', key: null } });
  await expect(till.call('account.setKey', { key: 'sk_test_a' })).rejects.toThrow('never mixed');
  expect(till.simulator.requests).toEqual([]);
});

test('a revoked key is in Attention until it is replaced', async () => {
  const till = await openTill();
  till.simulator.addKey('sk_test_till', { revoked: true });
  await expect(retrieveAccount(till.station.context.stripe)).rejects.toThrow('does not accept');
  expect(await till.call('attention.list')).toMatchObject([
    { actions: [{ opens: 'stripe-settings' }] },
  ]);

  await till.call('account.setKey', { key: ' sk_test_new\n' });

  expect(await retrieveAccount(till.station.context.stripe)).toMatchObject({ country: 'US' });
  expect([await storedKey(till), await till.call('attention.list')]).toEqual(['sk_test_new', []]);
});

test('a checked key is taken up at an offline launch', async () => {
  const till = await openTill();
  till.simulator.setOffline(true);
  await till.restart();
  expect(await stateAt(till)).not.toBe('no_key');
});

test('a key from the environment is used only once Stripe has been reached to check it', async () => {
  const till = await openTill({
    shop: null,
    ports: { secrets: memorySecrets({ 'stripe-key': 'sk_test_env' }) },
  });
  till.simulator.setOffline(true);
  await till.setUp({ key: null });
  expect(await till.call('account.get')).toMatchObject({
    state: 'no_key',
    keyProblem: expect.stringContaining('cannot be reached'),
  });

  till.simulator.setOffline(false);
  await till.clock.advance(MINUTE_MS);

  expect(await till.call('account.get')).toMatchObject({ state: 'online', keyProblem: null });
});

test('a slow check of the stored key does not displace a key typed meanwhile', async () => {
  const till = await openOffline();
  till.simulator.addKey('sk_test_typed', { country: 'CA' });
  const slow = Promise.withResolvers();
  till.ports.secrets = memorySecrets({ 'stripe-key': 'sk_test_stored' });
  till.ports.fetch = async (input, init) => {
    if (new Headers(init.headers).get('authorization').endsWith('stored')) await slow.promise;
    return till.simulator.fetch(input, init);
  };
  await till.restart();

  await till.call('account.setKey', { key: 'sk_test_typed' });
  slow.resolve();
  await till.clock.advance();

  expect((await retrieveAccount(till.station.context.stripe)).country).toBe('CA');
});

test('when a change of account is stopped at the last moment, the old key is still stored', async () => {
  const till = await openTill();
  till.simulator.addKey('sk_test_other', { accountId: 'acct_other' });
  let looks = 0;
  till.station.context.account.beforeSwitch(() => {
    if (++looks === 2) throw new Refusal('busy', 'A payment has just begun.');
  });

  await expect(till.call('account.setKey', { key: 'sk_test_other' })).rejects.toThrow('just begun');

  expect(await storedKey(till)).toBe('sk_test_till');
});

test('no answer, push, log, ledger or backup holds a key', async () => {
  const till = await openOffline();
  const seen = [];
  till.pushes.add((push) => seen.push(push));
  for (const key of [
    'rk_test_Sesame',
    'sk_live_Sesame',
    'pk_test_Sesame',
    'Sesame',
    'sk_test_Sesame',
  ])
    seen.push(await till.station.call('account.setKey', { key }));
  await till.clock.advance();
  await till.call('backups.now');
  const reads = Object.keys(till.station.handlers).filter((name) => /\.(get|list)$/.test(name));
  for (const name of reads) seen.push(await till.station.call(name, {}));

  expect([await storedKey(till), reads]).toEqual([
    'sk_test_Sesame',
    expect.arrayContaining(['account.get']),
  ]);
  expect(JSON.stringify(seen)).not.toContain('Sesame');
  expect(filesHolding(till.folder, 'Sesame')).toEqual([]);
  expect(filesHolding(till.folder, 'stripe key checked')).toEqual(['holdfast.log']);
});

test('a restricted key that may not read its account works, and is known to be the same account', async () => {
  const till = await openCardTill();
  till.simulator.addKey('rk_test_narrow', { denied: ['/v1/account'] });

  await till.call('account.setKey', { key: 'rk_test_narrow' });
  await sellByCard(till, '4.00');

  expect(intentsAt(till)).toEqual([['succeeded', 400]]);
});

test('a shop with no links or saved cards only ever reads them, so its key need not write them', async () => {
  const till = await openCardTill();
  await till.call('links.saveSettings', { methods: [], thanksUrl: '', onInvoices: false });
  const seen = watchRequests(till);

  await till.call('account.setKey', { key: 'sk_test_new' });
  const customerId = await addCustomer(till);
  await till.call('cart.setCustomer', { customerId });
  await sellByCard(till, '4.00');
  await till.call('invoices.print', {
    kind: 'invoice',
    id: await invoiceFor(till, customerId, '9'),
  });
  await till.call('customers.erase', { id: customerId });
  await till.call('reconciliation.run');
  await till.clock.advance(MINUTE_MS);

  const optional = /\/v1\/(checkout|payment_links|customers|payment_methods|setup_intents)/;
  const methods = seen.filter((line) => optional.test(line)).map((line) => line.split(' ')[0]);
  expect([...new Set(methods)]).toEqual(['GET']);
});

test('a permission that is taken away later is named where it is missed', async () => {
  const till = await openCardTill();
  till.simulator.addKey('sk_test_till', { denied: ['/v1/payment_intents'] });
  await till.startCard('4.00');

  expect((await till.payment()).problem).toContain('Stripe calls it “payment intent write”');
});

test('Attention says why a key from the environment is not in use', async () => {
  const till = await openTill();
  till.ports.secrets = memorySecrets({ 'stripe-key': 'sk_live_other' });
  await till.restart();

  expect(await till.call('attention.list')).toMatchObject([
    { detail: expect.stringContaining('That is a live key, and this is a test shop') },
  ]);
});

import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { acknowledged } from '../../src-main/features/attention/events.ts';
import { HubAdmin, systemPorts } from '../../src-main/station/index.ts';
import {
  Register,
  emptyHub,
  expectSameTables,
  openRegisters,
  ordersOf,
  syncAll,
} from '../support/hub.ts';
import { stateOf } from '../support/ledger.ts';
import { dumpDatabase, sql } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';

async function loneShop(hubUrl, shop = {}) {
  const register = await Register.open(hubUrl);
  await register.setUp(shop);
  return register;
}

test('preparing is safe to repeat, at the same moment and once the hub is in use', async () => {
  const url = await emptyHub();
  const admin = new HubAdmin(url, systemPorts());
  await Promise.all([admin.prepare(), admin.prepare(), admin.prepare()]);
  const a = await loneShop(url);
  await sellForCash(a, '5.00');
  await a.connect();

  expect(await admin.prepare()).toMatchObject({ isNew: false, hasShop: true });
  expect(ordersOf(await a.join())).toEqual([{ number: 'A-000001', total: 500 }]);
});

test('a schema of the same name that is not a hub’s is left alone', async () => {
  const url = await emptyHub();
  await sql(url, 'CREATE SCHEMA holdfast', 'CREATE TABLE holdfast.mine AS SELECT 1 AS n');
  await expect((await loneShop(url)).connect()).rejects.toMatchObject({ code: 'foreign_schema' });
  expect(await sql(url, 'SELECT n FROM holdfast.mine')).toEqual([{ n: 1 }]);
});

test('registers that join at once get a letter each', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const others = await Promise.all([a.another(), a.another(), a.another()]);
  await Promise.all(others.map((other) => other.connect()));
  expect(new Set(others.map(({ letter }) => letter))).toEqual(new Set('BCD'));
});

test('a long catch-up shows its progress, and goes on where a crash left it', async () => {
  const [a] = await openRegisters(1, { readers: false });
  a.station.context.ledger.write((tx) => {
    for (let n = 0; n < 2500; n++) tx.append(acknowledged, `problem ${n}`, {});
  });
  await a.sync();
  const b = await a.another();
  await b.call('hub.connect', { address: b.line.through() });

  const { sync } = b.station.context.hub;
  const syncing = b.sync().catch(() => null);
  while (!sync.progress) await nextTurn();
  const { done, total } = sync.progress;
  expect(await b.call('hub.summary')).toMatchObject({ state: 'catching_up', isJoining: true });
  expect(total).toBeGreaterThan(Math.max(2500, done));
  await b.restart();
  await syncing;

  expect(await b.call('hub.summary')).toMatchObject({ isJoining: true, register: 'B' });
  expect((await b.sync()).received).toBeLessThanOrEqual(total - done);
  expect(await b.call('hub.summary')).toMatchObject({ isJoining: false, progress: null });
  expectSameTables(a, b);
});

test('a register that has begun to join cannot set up a shop of its own', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const b = await a.another();
  await b.call('hub.connect', { address: b.line.through() });
  await expect(b.setUp()).rejects.toMatchObject({ code: 'joining' });
});

test('a hub with no shop cannot be joined', async () => {
  const url = await emptyHub();
  const b = await Register.open(url);
  await expect(b.connect()).rejects.toMatchObject({ code: 'hub_not_prepared' });
  await new HubAdmin(url, systemPorts()).prepare();
  await expect(b.connect()).rejects.toMatchObject({ code: 'hub_empty' });
});

test.each([
  ['another test shop', {}, 'hub_other_shop'],
  ['a live shop', { mode: 'live', key: null }, 'wrong_mode'],
])('%s is refused, and nothing changes on either side', async (_, shop, code) => {
  const [a] = await openRegisters(1, { readers: false });
  const stranger = await loneShop(a.hubUrl, shop);
  const before = stateOf(stranger.db);

  await expect(stranger.connect()).rejects.toMatchObject({ code });

  expect(stateOf(stranger.db)).toEqual(before);
  expect(await stranger.call('hub.summary')).toMatchObject({ state: 'alone' });
  expect(await a.sync()).toEqual({ sent: 0, received: 0 });
});

test('the address is only in the secret store, and the Stripe key never reaches the hub', async () => {
  const [a, b] = await openRegisters(2, { shop: { key: 'sk_test_neverShared' } });
  await a.startCard('5.00');
  await a.tap();
  await syncAll(a, b);
  a.line.cut();
  await a.sync().catch(() => null);
  const { password } = new URL(a.hubUrl);

  expect(dumpDatabase(a.hubUrl).text).toContain('sale.completed');
  expect(dumpDatabase(a.hubUrl).text).not.toMatch(/neverShared|_secret_/);
  expect(JSON.stringify(await a.call('hub.status'))).not.toContain(password);
  const files = readdirSync(a.folder, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  for (const { parentPath, name } of files)
    expect(readFileSync(join(parentPath, name)).includes(password)).toBe(false);

  a.line.mend();
  await a.restart();
  await expect(a.sync()).resolves.toMatchObject({ sent: 0 });
});

test('a register without the address says so, keeps selling, and sends it all later', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  await b.call('hub.disconnect');
  await sellForCash(b, '5.00');
  await b.restart();

  expect(await b.call('hub.summary')).toMatchObject({ state: 'needs_address' });
  expect(await b.call('attention.list')).toMatchObject([{ title: 'This register is not syncing' }]);
  await b.connect();
  await a.sync();
  expect(ordersOf(a)).toEqual([{ number: 'B-000001', total: 500 }]);
});

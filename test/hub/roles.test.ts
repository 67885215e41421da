import { expect, test } from 'vitest';
import { HubConnection } from '../../src-main/hub/index.ts';
import { eventsAfter, linkAt } from '../../src-main/ledger/index.ts';
import { emptyHub, openRegisters, ordersOf, syncAll } from '../support/hub.ts';
import { sql } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';

/** A has the owner's address, and B a role of its own. */
async function withRole() {
  const [a] = await openRegisters(1, { readers: false });
  const { letter, address } = await a.call('hub.addRegister');
  const b = await a.another();
  await b.connect(address);
  expect([letter, b.letter]).toEqual(['B', 'B']);
  return { a, b, address };
}

test('a register’s role reads the shop and appends its own events', async () => {
  const { a, b } = await withRole();
  await sellForCash(a, '5.00');
  await sellForCash(b, '7.00');
  await syncAll(a, b);

  expect(ordersOf(a)).toHaveLength(2);
  expect(ordersOf(b)).toEqual(ordersOf(a));
  expect(await b.call('hub.status')).toMatchObject({
    isOwner: false,
    registers: [{ hasOwnRole: false }, { hasOwnRole: true }],
  });
});

test.each([
  'SELECT * FROM holdfast.events',
  'DELETE FROM holdfast.events',
  'UPDATE holdfast.registers SET retired_at = NULL',
  'CREATE TABLE holdfast.more ()',
  'DROP SCHEMA holdfast CASCADE',
])('a register’s role cannot %s', async (statement) => {
  const { address } = await withRole();
  await expect(sql(address, statement)).rejects.toMatchObject({ code: '42501' });
});

test('a register’s role cannot write as another register, or add or revoke one', async () => {
  const { a, b, address } = await withRole();
  const station = a.station.context.ledger.identity.stationId;
  const seq = a.station.context.ledger.heads()[station];
  await sellForCash(a, '5.00');
  const theirs = {
    shop: (await a.call('shop.get')).shop.id,
    after: { [station]: linkAt(a.db, station, seq) },
    events: eventsAfter(a.db, [{ station, seq }], 100),
  };
  const hub = await HubConnection.open(address, b.clock);
  const pushAs = ({ station: { context } }) =>
    hub.call('push', { ...theirs, station: context.ledger.identity.stationId });

  await expect(pushAs(a)).rejects.toMatchObject({ code: 'hub_other_register' });
  await expect(pushAs(b)).rejects.toMatchObject({ code: 'hub_denied' });
  hub.close();
  await expect(b.call('hub.addRegister')).rejects.toMatchObject({ code: 'hub_not_owner' });
  await expect(b.call('hub.revoke', { letter: 'A' })).rejects.toMatchObject({
    code: 'hub_not_owner',
  });
});

test('an address serves one register, and one hub', async () => {
  const { a, address } = await withRole();
  await expect((await a.another()).connect(address)).rejects.toMatchObject({
    code: 'hub_other_register',
  });

  const [other] = await openRegisters(1, { readers: false });
  const elsewhere = Object.assign(new URL(address), { pathname: new URL(other.hubUrl).pathname });
  await expect((await a.another()).connect(elsewhere.href)).rejects.toMatchObject({
    code: 'hub_denied',
  });
});

test('revoking ends even an open connection, and a new address lets the waiting sales in', async () => {
  const { a, b, address } = await withRole();
  await a.call('hub.revoke', { letter: 'B' });
  await sellForCash(a, '5.00');
  await a.sync();
  await sellForCash(b, '7.00');

  await expect(b.sync()).rejects.toMatchObject({ code: 'hub_revoked' });
  expect(ordersOf(b)).toEqual([{ number: 'B-000001', total: 700 }]);
  expect(await b.call('attention.list')).toContainEqual(
    expect.objectContaining({ key: 'hub', detail: expect.stringContaining('revoked') }),
  );
  expect((await a.call('hub.addRegister')).letter).toBe('C');

  const renewed = await a.call('hub.addRegister', { letter: 'B' });
  await expect(b.connect(address)).rejects.toMatchObject({ code: 'hub_password' });
  await b.connect(renewed.address);
  await a.sync();
  expect(ordersOf(a)).toHaveLength(2);
});

test('a register cannot revoke itself or one that is not there', async () => {
  const [a] = await openRegisters(1, { readers: false });
  await expect(a.call('hub.revoke', { letter: 'A' })).rejects.toMatchObject({
    code: 'own_register',
  });
  await expect(a.call('hub.revoke', { letter: 'Q' })).rejects.toMatchObject({ code: 'not_found' });
});

test('an owner who may not make roles is told so', async () => {
  const [a] = await openRegisters(1, { readers: false });
  await sql(
    process.env.HOLDFAST_TEST_POSTGRES,
    `ALTER ROLE ${new URL(a.hubUrl).username} NOCREATEROLE`,
  );
  await expect(a.call('hub.addRegister')).rejects.toThrow('CREATEROLE');
});

test('a shop moves to a new database by connecting each register to it', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  await sellForCash(b, '7.00');
  const moved = await emptyHub();
  await a.connect(moved);
  const c = await a.another();
  await c.connect(moved);
  await b.connect(moved);
  await syncAll(a, b, c);

  expect([b.letter, c.letter]).toEqual(['B', 'C']);
  expect(ordersOf(c)).toEqual([{ number: 'B-000001', total: 700 }]);
});

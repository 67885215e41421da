import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { balances, ledgerPath } from '../../src-main/ledger/index.ts';
import { shiftFigures } from '../../src-main/features/shifts/shift.ts';
import { rejoinFolder, restoreShop } from '../../src-main/station/index.ts';
import { tempFolder } from '../support/folders.ts';
import { expectSameTables, openRegisters, ordersOf, syncAll, totalsOf } from '../support/hub.ts';
import { openHost } from '../support/open-host.ts';
import { dumpDatabase } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';

async function backUp({ db }) {
  const file = join(tempFolder(), 'backup.sqlite');
  await db.sqlite.backup(file);
  return file;
}

function expectedCash({ station: { context } }) {
  return shiftFigures(context.db, context.ledger.identity).expected;
}

/** A has sold 1.00, been copied, and sold 2.00. Its copy has sold 3.00 and 4.00, and the hub has A's. */
async function forked() {
  const [a, b] = await openRegisters(2, { readers: false });
  await sellForCash(a, '1.00');
  const copy = await a.clone();
  await sellForCash(a, '2.00');
  await syncAll(a, b);
  await sellForCash(copy, '3.00', 'For the window');
  await sellForCash(copy, '4.00');
  await expect(copy.sync()).rejects.toMatchObject({ code: 'register_copied' });
  return { a, b, copy };
}

test('a copy that has sold too is stopped, and comes back as a new register with every sale', async () => {
  const { a, b, copy } = await forked();
  expect(await copy.call('hub.summary')).toMatchObject({ state: 'copied' });
  expect(await copy.call('attention.list')).toContainEqual(
    expect.objectContaining({ actions: [{ label: 'Sort it out', opens: 'register-settings' }] }),
  );
  await copy.ringUp('5.00');

  await copy.rejoin('new');
  await copy.call('cart.payCash', await copy.bill());
  await sellForCash(a, '6.00');
  await syncAll(a, b, copy);

  expect(ordersOf(b)).toEqual([
    { number: 'A-000001', total: 100 },
    { number: 'A-000002', total: 200 },
    { number: 'A-000002', total: 300 },
    { number: 'A-000003', total: 400 },
    { number: 'A-000003', total: 600 },
    { number: 'C-000001', total: 500 },
  ]);
  expect(balances(b.db)).toMatchObject({ cash: 2100 });
  expect(b.db.all('SELECT body FROM personal_details')).toContainEqual({
    body: expect.stringContaining('For the window'),
  });
  expectSameTables(a, b, copy);
});

test('after rejoining, each drawer answers for the cash that it took', async () => {
  const { a, copy } = await forked();
  await copy.rejoin('new');
  await syncAll(a, copy);
  expect([expectedCash(a), expectedCash(copy)]).toEqual([300, 700]);
});

test('a copy that keeps the letter shuts the other out, which can then come back too', async () => {
  const { a, b, copy } = await forked();
  await copy.rejoin('same');
  expect((await sellForCash(copy, '5.00')).number).toMatch(/^A-[\dA-Z]+-000004$/);

  await sellForCash(a, '6.00');
  await expect(a.sync()).rejects.toMatchObject({ code: 'register_taken' });
  await a.rejoin('new');
  await syncAll(a, b, copy);

  expect([a.letter, copy.letter]).toEqual(['C', 'A']);
  expect(totalsOf(b)).toEqual([100, 200, 300, 400, 500, 600]);
  expectSameTables(a, b, copy);
});

/** B has a role of its own. It has sent a sale of 1.00, and its copy has made one of 2.00. */
async function withCopiedRole() {
  const [a] = await openRegisters(1, { readers: false });
  const b = await a.another();
  await b.connect((await a.call('hub.addRegister')).address);
  const copy = await b.clone();
  await sellForCash(b, '1.00');
  await b.sync();
  await sellForCash(copy, '2.00');
  return { a, b, copy };
}

test('a copy of a register with a role needs an address of its own, and loses nothing meanwhile', async () => {
  const { a, b, copy } = await withCopiedRole();

  await expect(copy.rejoin('new')).rejects.toMatchObject({ code: 'hub_other_register' });
  await copy.rejoin('new', (await a.call('hub.addRegister')).address);
  await syncAll(a, b, copy);

  expect(copy.letter).toBe('C');
  expect(totalsOf(a)).toEqual([100, 200]);
  expectSameTables(a, b, copy);
});

test('a register with a role that was shut out sends its last sale, and leaves the shift to its copy', async () => {
  const { a, b, copy } = await withCopiedRole();
  await copy.rejoin('same');
  await sellForCash(b, '4.00');

  await b.rejoin('new', (await a.call('hub.addRegister')).address);
  await syncAll(a, b, copy);

  expect(totalsOf(a)).toEqual([100, 200, 400]);
  expect([expectedCash(copy), expectedCash(b)]).toEqual([300, 400]);
  expectSameTables(a, b, copy);
});

test('a register that nobody has copied has nothing to sort out', async () => {
  const [a] = await openRegisters(1, { readers: false });
  await expect(a.rejoin('new')).rejects.toMatchObject({ code: 'nothing_to_sort_out' });
  expect(a.letter).toBe('A');
});

test('a mistyped folder is not made in order to rejoin', async () => {
  const folder = join(tempFolder(), 'mistyped');
  await expect(rejoinFolder({ folder, as: 'new' })).rejects.toMatchObject({ code: 'no_shop' });
  expect(existsSync(folder)).toBe(false);
});

test('a backup restored in place carries on, and gets its later sales back from the hub', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  await sellForCash(b, '1.00');
  const file = await backUp(b);
  await sellForCash(b, '2.00');
  await b.sync();

  b.station.close();
  await restoreShop(b.folder, file, b.ports);
  await b.start();
  await sellForCash(b, '3.00');
  await syncAll(a, b);

  expect(ordersOf(a).map(({ number }) => number)).toEqual(['B-000001', 'B-000002', 'B-000003']);
  expectSameTables(a, b);
});

test('a backup restored on another computer must say which register it is', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  const file = await backUp(b);
  await sellForCash(b, '1.00');
  await b.sync();
  const folder = tempFolder();
  await restoreShop(folder, file, b.ports);
  const spare = await a.another({ folder });
  await sellForCash(spare, '2.00');

  await expect(spare.connect()).rejects.toMatchObject({ code: 'register_taken' });
  await spare.rejoin('same');
  await syncAll(a, spare);

  expect(spare.letter).toBe('B');
  expect(new Set(ordersOf(a).map(({ number }) => number)).size).toBe(2);
  expectSameTables(a, spare);
});

test('when a restored hub takes the other copy’s side, everyone who holds the first moves it alike', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  const dump = dumpDatabase(a.hubUrl);
  const copy = await a.clone();
  await sellForCash(a, '1.00');
  await syncAll(a, b);
  dump.restore();
  await sellForCash(copy, '2.00');
  await copy.sync();

  await expect(b.sync()).rejects.toThrow('Another copy of register A');
  await b.rejoin('new');
  await a.rejoin('new');
  await syncAll(a, b, copy);

  expect([a.letter, b.letter, copy.letter]).toEqual(['C', 'B', 'A']);
  expect(totalsOf(copy)).toEqual([100, 200]);
  expectSameTables(a, b, copy);
});

test('the running station rejoins from its screen, and keeps a sale made meanwhile', async () => {
  const { a, copy } = await forked();
  const folder = tempFolder();
  await copy.db.sqlite.backup(ledgerPath(folder));
  const host = await openHost({ folder, hubAddress: a.hubUrl });

  const rejoining = host.call('host.rejoin', { as: 'new' });
  await host.call('cart.addCustom', { amount: '5.00' });
  const { sale } = await host.call('cart.get');
  await host.call('cart.payCash', { orderId: sale.orderId, due: sale.due });
  await rejoining;
  await host.call('hub.sync');
  await a.sync();

  expect(host.channels).toContain('reload');
  expect(await host.call('hub.summary')).toMatchObject({ register: 'C', state: 'in_step' });
  expect(totalsOf(a)).toEqual([100, 200, 300, 400, 500]);
});

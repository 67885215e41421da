import { expect, test } from 'vitest';
import { syncFolder } from '../../src-main/station/index.ts';
import { expectSameTables, openRegisters, syncAll, totalsOf } from '../support/hub.ts';
import { dumpDatabase } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';

test('a hub put back from a backup is filled again, even with a dead register’s sales', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  const dump = dumpDatabase(a.hubUrl);
  const c = await a.join();
  await sellForCash(a, '1.00');
  await sellForCash(c, '3.00');
  await syncAll(a, b, c);

  dump.restore();
  await b.sync();
  const late = await a.join();

  expect(late.letter).toBe('D');
  expect(totalsOf(late)).toEqual([100, 300]);
  await syncAll(a, b, c, late);
  expectSameTables(a, b, c, late);
});

test('a register notices even when the restored hub has grown past its cursor', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  const dump = dumpDatabase(a.hubUrl);
  await sellForCash(a, '1.00');
  await a.sync();

  dump.restore();
  for (const amount of ['2.00', '3.00', '4.00']) await sellForCash(b, amount);
  await b.sync();
  await a.sync();

  expect(totalsOf(a)).toEqual([100, 200, 300, 400]);
  await b.sync();
  expectSameTables(a, b);
});

test('a register with a role sends its own events again, and says that others’ are missing', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const b = await a.another();
  await b.connect((await a.call('hub.addRegister')).address);
  const dump = dumpDatabase(a.hubUrl);
  await sellForCash(a, '1.00');
  await sellForCash(b, '2.00');
  await syncAll(a, b);
  const isTold = async () =>
    (await b.call('attention.list')).some(({ title }) => title === 'The hub has lost some records');

  dump.restore();
  expect((await b.sync()).sent).toBeGreaterThan(0);
  expect(await isTold()).toBe(true);
  const { address } = b.station.context.hub.sync;
  b.close();
  expect((await syncFolder(b.folder, address, b.ports)).lacking).toBeGreaterThan(0);
  await b.start();
  await syncAll(a, b);
  expect(await isTold()).toBe(false);
});

test('a register that joined after the backup with a role of its own is let in again', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const dump = dumpDatabase(a.hubUrl);
  const b = await a.another();
  await b.connect((await a.call('hub.addRegister')).address);
  await a.sync();
  await sellForCash(b, '2.00');

  dump.restore();
  await syncAll(a, b);

  expect(totalsOf(a)).toEqual([200]);
});

test('putting the hub back does not undo a revocation or an erasure', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const b = await a.another();
  await b.connect((await a.call('hub.addRegister')).address);
  const { id } = await sellForCash(a, '5.00', 'Call 555-0142');
  await a.sync();
  const dump = dumpDatabase(a.hubUrl);
  await a.call('hub.revoke', { letter: 'B' });
  a.station.context.ledger.erase(id);
  await a.sync();

  dump.restore();
  await a.sync();

  await expect(b.sync()).rejects.toMatchObject({ code: 'hub_revoked' });
  expect(a.station.context.hub.isRetired('B')).toBe(true);
  expect(dumpDatabase(a.hubUrl).text).not.toContain('555-0142');
});

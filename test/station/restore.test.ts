import { spawnSync } from 'node:child_process';
import { copyFileSync, cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { balances, ledgerPath, openSqlite } from '../../src-main/ledger/index.ts';
import { backUpShop, restoreShop } from '../../src-main/station/index.ts';
import { tempFolder } from '../support/folders.ts';
import { cashIn } from '../support/ledger.ts';
import { openCardTill } from '../support/open-card-till.ts';
import { openHost } from '../support/open-host.ts';
import { openTill } from '../support/open-till.ts';
import { sellForCash } from '../support/selling.ts';

async function backUp(folder) {
  const file = join(tempFolder(), 'backup.sqlite');
  await backUpShop(folder, file);
  return file;
}

/** 5.00 is in the backup, and 7.00 was sold after it. */
async function tillPastItsBackup(shop) {
  const till = await openTill({ shop: { key: null, ...shop } });
  await sellForCash(till, '5');
  const file = await backUp(till.folder);
  await sellForCash(till, '7');
  return { till, file };
}

/** The folder as a crash would leave it, with everything still in the write-ahead log. */
function crashedCopy(till) {
  const folder = tempFolder();
  for (const ending of ['', '-wal'])
    copyFileSync(ledgerPath(till.folder) + ending, ledgerPath(folder) + ending);
  return folder;
}

test('a restore keeps the replaced ledger whole, starts a new chain and reuses no receipt number', async () => {
  const { till, file } = await tillPastItsBackup();
  const backupFolder = tempFolder();
  await till.call('backups.setFolder', { folder: backupFolder });
  const folder = crashedCopy(till);
  const backupBytes = readFileSync(file);

  const { keptAs } = await restoreShop(folder, file, till.ports);

  const alone = join(tempFolder(), 'kept.sqlite');
  copyFileSync(keptAs, alone);
  expect(cashIn(alone)).toBe(1200);
  expect(readFileSync(file).equals(backupBytes)).toBe(true);
  const restored = await openTill({ folder, shop: null });
  expect((await sellForCash(restored, '1')).number).toBe('A-000003');
  expect(balances(restored.db).cash).toBe(600);
  expect(restored.db.all('SELECT DISTINCT station FROM events')).toHaveLength(2);
  expect((await restored.call('backups.get')).folder).toBe(backupFolder);
  expect(restored.verify()).toMatchObject({ ok: true });
});

test('a restored shop finds the card payments made since, and charges nobody again', async () => {
  const till = await openCardTill();
  await till.startCard('18.40');
  const file = await backUp(till.folder);
  await till.tap();
  await till.startCard('25.00');
  await till.tap();
  till.close();

  await restoreShop(till.folder, file, till.ports);
  await till.start();
  await till.clock.advance(60_000);

  expect(till.simulator.records().intents).toMatchObject([
    { status: 'succeeded', amount_received: 1840 },
    { status: 'succeeded', amount_received: 2500 },
  ]);
  expect(till.simulator.records().refunds).toEqual([]);
  expect(balances(till.db)).toEqual({ stripe_balance: 4340, sales: -1840, unapplied: -2500 });
  expect(await till.call('attention.list')).toMatchObject([
    { title: expect.stringContaining('$25.00') },
  ]);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a restore can be undone from the file that it kept', async () => {
  const { till, file } = await tillPastItsBackup();
  till.close();
  const first = await restoreShop(till.folder, file, till.ports);
  const second = await restoreShop(till.folder, first.keptAs, till.ports);
  expect([ledgerPath(till.folder), first.keptAs, second.keptAs].map(cashIn)).toEqual([
    1200, 1200, 500,
  ]);
});

test('on a new folder, receipts go on in a series of their own', async () => {
  const { till, file } = await tillPastItsBackup();
  const folder = join(tempFolder(), 'new');

  expect(await restoreShop(folder, file, till.ports)).toEqual({ keptAs: null });

  const restored = await openTill({ folder, shop: null });
  expect((await sellForCash(restored, '1')).number).toMatch(/^A-[0-9A-Z]+-000002$/);
});

test.each([
  ['text', () => Buffer.from('not a database')],
  ['scrambled', (bytes) => bytes.fill(0xff, 4096)],
])('a restore replaces a %s ledger, and keeps its bytes', async (_kind, damage) => {
  const { till, file } = await tillPastItsBackup();
  till.close();
  const bytes = damage(readFileSync(ledgerPath(till.folder)));
  writeFileSync(ledgerPath(till.folder), bytes);

  const { keptAs } = await restoreShop(till.folder, file, till.ports);

  expect(readFileSync(keptAs).equals(bytes)).toBe(true);
  await till.start();
  expect((await sellForCash(till, '1')).number).toMatch(/^A-[0-9A-Z]+-000002$/);
});

test('the write-ahead log of an emptied ledger is kept, and not played into the restored one', async () => {
  const { till, file } = await tillPastItsBackup();
  const folder = crashedCopy(till);
  writeFileSync(ledgerPath(folder), '');
  const log = readFileSync(`${ledgerPath(folder)}-wal`);

  const { keptAs } = await restoreShop(folder, file, till.ports);

  expect(readFileSync(`${keptAs}-wal`).equals(log)).toBe(true);
  expect(cashIn(ledgerPath(folder))).toBe(500);
});

function altered(file, change) {
  const path = join(tempFolder(), 'altered.sqlite');
  copyFileSync(file, path);
  if (typeof change === 'string') openSqlite(path, {}).exec(change).close();
  else writeFileSync(path, change(readFileSync(path)));
  return path;
}

test('a wrong file, a full disk or a running station stops a restore, and nothing changes', async () => {
  const { till, file } = await tillPastItsBackup();
  const restore = (from) => restoreShop(till.folder, from, till.ports);
  await expect(restore(file)).rejects.toThrow('already running');
  till.close();
  const contents = () => [
    readdirSync(till.folder).filter((name) => !/-(wal|shm)$/.test(name)),
    readFileSync(ledgerPath(till.folder), 'base64'),
  ];
  const before = contents();

  for (const [from, message] of [
    [join(tempFolder(), 'missing'), 'There is no file'],
    [altered(file, () => 'Name,Price'), 'is damaged or is not a Holdfast backup'],
    [altered(file, (bytes) => bytes.fill(0xff, 8192, 40_960)), 'damaged'],
    [altered(file, 'UPDATE orders SET total = 1'), 'did not pass its check'],
    [altered(file, 'PRAGMA user_version = 999'), 'newer version'],
    [(await tillPastItsBackup()).file, 'a different shop'],
    [(await tillPastItsBackup({ mode: 'live' })).file, 'a backup of a live shop'],
  ]) {
    await expect(restore(from)).rejects.toThrow(message);
  }
  till.freeBytes = 1000;
  await expect(restore(file)).rejects.toThrow('not enough free space');
  expect(contents()).toEqual(before);
});

test('the home’s empty practice folder takes no real shop’s backup', async () => {
  const { till, file } = await tillPastItsBackup();
  const home = tempFolder();
  vi.stubEnv('HOLDFAST_HOME', home);
  onTestFinished(() => void vi.unstubAllEnvs());
  await expect(restoreShop(join(home, 'practice'), file, till.ports)).rejects.toThrow(
    'is for a practice shop',
  );
});

/** Restores in a process that kills itself just before or after one of its changes to the folder. */
const KILLED_RESTORE = `
  import files from 'node:fs/promises';
  import { syncBuiltinESMExports } from 'node:module';
  const [source, folder, file, when, step, ending] = process.argv.slice(1);
  const real = files[step];
  files[step] = async (path, ...rest) => {
    if (path.endsWith(ending) && when === 'before') process.kill(process.pid, 'SIGKILL');
    await real(path, ...rest);
    if (path.endsWith(ending)) process.kill(process.pid, 'SIGKILL');
  };
  syncBuiltinESMExports();
  const { restoreShop, systemPorts } = await import(source);
  await restoreShop(folder, file, systemPorts());`;

test.each([
  ['before copyFile ledger.sqlite', 1200],
  ['after rm ledger.sqlite-wal', 1200],
  ['before rename restoring.sqlite', 1200],
  ['after rename restoring.sqlite', 500],
])('a restore killed %s leaves a whole ledger, and can be run again', async (moment, cash) => {
  const { till, file } = await tillPastItsBackup();
  const folder = crashedCopy(till);
  const source = new URL('../../src-main/station/index.ts', import.meta.url).href;
  const args = ['--input-type=module', '-e', KILLED_RESTORE, source, folder, file];

  const child = spawnSync(process.execPath, [...args, ...moment.split(' ')], { encoding: 'utf8' });

  expect([child.status === 0, child.stderr]).toEqual([false, '']);
  const left = tempFolder();
  cpSync(folder, left, { recursive: true });
  const reopened = await openTill({ folder: left, shop: null });
  expect([balances(reopened.db).cash, reopened.verify().ok]).toEqual([cash, true]);
  expect((await sellForCash(reopened, '1')).number).toBe('A-000003');
  await restoreShop(folder, file, till.ports);
  expect(cashIn(ledgerPath(folder))).toBe(500);
});

test('from Settings, a bad file never closes the shop, and a good one reloads the window', async () => {
  const { call, channels } = await openHost();
  const { file } = await call('backups.now');
  await call('catalog.saveCategory', { name: 'After the backup', colour: 'red' });
  const names = async () => (await call('catalog.categories')).map(({ name }) => name);

  await expect(call('host.restore', { file: altered(file, () => 'text') })).rejects.toThrow(
    'damaged',
  );
  expect(channels.filter((channel) => channel !== 'changed')).toEqual([]);
  const restoring = call('host.restore', { file });
  await expect(call('host.open', { mode: 'test' })).rejects.toThrow('Wait for that to finish');
  expect(await names()).toContain('After the backup');
  const { keptAs } = await restoring;

  expect(await names()).not.toContain('After the backup');
  expect(channels).toContain('reload');
  expect((await call('host.get')).restored).toEqual({ keptAs });
});

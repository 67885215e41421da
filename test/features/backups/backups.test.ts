import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { chosenFolder } from '../../../src-main/features/backups/destination.ts';
import { ledgerPath } from '../../../src-main/ledger/index.ts';
import { backUpShop, systemPorts } from '../../../src-main/station/index.ts';
import { tempFolder } from '../../support/folders.ts';
import { cashIn } from '../../support/ledger.ts';
import { openTill } from '../../support/open-till.ts';
import { sellForCash } from '../../support/selling.ts';

const open = (options) => openTill({ shop: { key: null }, ...options });

/** Moves the clock, then waits for any backup that this began. Answers the cash in each, oldest first. */
async function after(till, ms) {
  await till.clock.advance(ms);
  await expect
    .poll(async () => (await till.call('backups.get')).running, { timeout: 100_000 })
    .toBe(false);
  await till.clock.advance();
  return (await till.call('backups.get')).backups.map(({ file }) => cashIn(file)).toReversed();
}

test('a backup is one self-contained file, and sales go on while it is made', async () => {
  const till = await open();
  await sellForCash(till, '5');

  const making = Promise.all([till.call('backups.now'), till.call('backups.now')]);
  await sellForCash(till, '7');
  expect((await till.call('backups.get')).running).toBe(true);
  const [{ file }] = await making;

  expect([500, 1200]).toContain(cashIn(file));
  expect(readdirSync(join(till.folder, 'backups'))).toEqual([basename(file)]);
  expect(await till.call('backups.get')).toMatchObject({
    onSameDisk: true,
    running: false,
    backups: [{ file, at: till.clock.now(), bytes: readFileSync(file).length, kind: 'manual' }],
  });
});

test('backups are made soon after launch, then hourly when something has changed', async () => {
  const till = await open({ schedulesBackups: true });
  expect(await after(till, MINUTE_MS)).toEqual([0]);
  await sellForCash(till, '5');
  await till.restart();
  expect(await after(till, 50 * MINUTE_MS)).toEqual([0]);
  expect(await after(till, 15 * MINUTE_MS)).toEqual([0, 500]);
  expect(await after(till, 5 * HOUR_MS)).toEqual([0, 500]);

  await sellForCash(till, '7');
  till.clock.jump(-365 * DAY_MS);
  expect(await after(till, 5 * MINUTE_MS)).toEqual([0, 500, 1200]);
});

test('rotation deletes only this shop’s own automatic backups and unfinished files', async () => {
  const till = await open({ schedulesBackups: true });
  const { file: manual } = await till.call('backups.now');
  const named = (serial) =>
    manual
      .replace('-000001-', `-${String(serial).padStart(6, '0')}-`)
      .replace('manual', 'automatic');
  const own = Array.from({ length: 13 }, (_, n) => named(n + 2));
  const others = [
    named(2).replace(/test-\w{12}-A/, 'test-000000000000-A'),
    named(2).replace('-A-0', '-B-0'),
    `${named(2)}.copy`,
  ];
  const unfinished = `${named(15)}.1.partial`;
  for (const file of [...own, ...others, unfinished]) writeFileSync(file, readFileSync(manual));
  await sellForCash(till, '5');

  await after(till, HOUR_MS + 5 * MINUTE_MS);

  const gone = [manual, ...own, ...others, unfinished].filter((file) => !existsSync(file));
  expect(gone).toEqual([named(2), named(3), unfinished]);
});

test('a chosen folder that has vanished is not made again, and is in Attention until it is back', async () => {
  const till = await open({ schedulesBackups: true });
  const folder = tempFolder();
  await till.call('backups.setFolder', { folder });
  expect(await after(till, 0)).toEqual([0]);
  rmSync(folder, { recursive: true });
  await sellForCash(till, '5');

  await after(till, HOUR_MS);

  expect(existsSync(folder)).toBe(false);
  const [item] = await till.call('attention.list');
  expect(item).toMatchObject({
    detail: expect.stringContaining(`${folder} cannot be found`),
    actions: [{ label: 'Back up now' }, { opens: 'backup-settings' }],
  });
  mkdirSync(folder);
  await till.call('attention.resolve', { key: item.key, action: 'Back up now' });
  expect([await after(till, 0), await till.call('attention.list')]).toEqual([[500], []]);
});

test('the empty mount point of an unplugged drive is not taken for the drive', async () => {
  const till = await open();
  chosenFolder.write(till.db, { path: tempFolder(), onOtherDisk: true });
  await expect(till.call('backups.now')).rejects.toThrow('cannot be found');
});

test('a backup that never ends is reported as overdue after a day', async () => {
  const till = await open({ schedulesBackups: true });
  till.station.context.copyLedger = () => new Promise(() => {});
  await till.clock.advance(23 * HOUR_MS);
  expect(await till.call('attention.list')).toEqual([]);
  await till.clock.advance(HOUR_MS);
  expect(await till.call('attention.list')).toMatchObject([{ title: 'A backup is overdue' }]);
});

test('a backup never takes the last of the shop’s own disk', async () => {
  const till = await open();
  till.freeBytes = 200 * 1024 * 1024;
  await expect(till.call('backups.now')).rejects.toThrow('not enough free space');
  expect(readdirSync(join(till.folder, 'backups'))).toEqual([]);
});

test('a copy that fails verification is not kept', async () => {
  const till = await open();
  await sellForCash(till, '5');
  till.db.run('UPDATE orders SET total = 1');

  await expect(till.call('backups.now')).rejects.toThrow('Table orders');

  expect(readdirSync(join(till.folder, 'backups'))).toEqual([]);
  expect((await till.call('backups.get')).failure.message).toContain('did not pass its check');
});

test('closing the station stops a backup and leaves no file', async () => {
  const till = await open();
  const making = till.call('backups.now');
  await till.call('backups.get');
  till.close();
  await expect(making).rejects.toThrow('Holdfast');
  expect(readdirSync(join(till.folder, 'backups'))).toEqual([]);
});

test('a typed folder must be a whole path to a folder that exists', async () => {
  const till = await open();
  const set = (folder) => till.call('backups.setFolder', { folder });
  await expect(set('backups')).rejects.toThrow('Give the full path');
  await expect(set(join(till.folder, 'nowhere'))).rejects.toThrow('cannot be found');
  await expect(set(ledgerPath(till.folder))).rejects.toThrow('is a file');
  await expect(till.call('backups.chooseFolder')).rejects.toThrow('Type the path');
  expect(await till.call('backups.get')).toMatchObject({
    isDefaultFolder: true,
    hasDialogs: false,
  });
});

test('the dialogs choose a folder, and look there for a file', async () => {
  const folder = tempFolder();
  const answers = [folder, null];
  const dialogs = {
    chooseFolder: async () => answers.shift(),
    chooseFile: async (_title, startIn) => join(startIn, 'picked'),
  };
  const till = await open({ ports: { dialogs } });

  await till.call('backups.chooseFolder');
  expect(await till.call('backups.chooseFolder')).toBeNull();

  expect(await till.call('backups.chooseFile')).toBe(join(folder, 'picked'));
  await till.call('backups.setFolder', { folder: null });
  expect((await till.call('backups.get')).folder).toBe(join(till.folder, 'backups'));
});

test('a backup to a named file works beside a running station, and overwrites nothing', async () => {
  const till = await open();
  await sellForCash(till, '5');
  const file = join(tempFolder(), 'shop.sqlite');

  await backUpShop(till.folder, file);
  await sellForCash(till, '7');

  await expect(backUpShop(till.folder, file)).rejects.toThrow('already exists');
  for (const ending of ['', '-journal'])
    await expect(backUpShop(till.folder, ledgerPath(till.folder) + ending)).rejects.toThrow(
      'ledger uses',
    );
  await expect(backUpShop(tempFolder(), `${file}2`)).rejects.toThrow('There is no shop');
  expect(cashIn(file)).toBe(500);
});

test('a backup whose process is killed is reported, and the counter goes on', async () => {
  const { startProcess } = systemPorts();
  const killed = (script, args) => {
    const child = startProcess(script, args);
    child.kill('SIGKILL');
    return child;
  };
  const till = await open({ ports: { startProcess: killed } });

  await expect(till.call('backups.now')).rejects.toThrow('stopped before it was finished');

  expect((await sellForCash(till, '5')).number).toBe('A-000001');
  expect(await till.call('attention.list')).toMatchObject([{ title: 'The last backup failed' }]);
  expect((await till.call('backups.get')).backups).toEqual([]);
});

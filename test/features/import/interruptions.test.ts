import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { exportCsv } from '../../../src-main/station/index.ts';
import { tempFolder } from '../../support/folders.ts';
import { itemsOf, manyItems, previewOf } from '../../support/importing.ts';
import { stateOf } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';

const savedSteps = (till) => till.db.all('SELECT 1 FROM import_steps').length;

async function until(condition) {
  while (!(await condition())) await nextTurn();
}

const untilPledged = (till) => until(async () => !(await till.call('import.get')).canCancel);
const untilDone = (till) => until(async () => (await till.call('import.get')).stage === 'done');

async function runKilled(...args) {
  const program = join(import.meta.dirname, '../../support/killed-import.ts');
  const [code] = await once(
    spawn(process.execPath, [program, ...args], { stdio: 'inherit' }),
    'exit',
  );
  // Windows has no signals, and reports a killed process as 1.
  expect(code).toBe(process.platform === 'win32' ? 1 : null);
}

test('a sale goes through while an import is put in place, when it can no longer be cancelled', async () => {
  const till = await openOffline();
  const { id } = await previewOf(till, 'items', manyItems(1000));

  const importing = till.call('import.start', { id });
  await untilPledged(till);
  await till.call('cart.payCash', await till.ringUp('5.00'));

  expect(savedSteps(till)).toBeGreaterThan(0);
  await expect(till.call('import.cancel', { id })).rejects.toThrow('cannot be stopped halfway');
  await expect(till.call('import.start', { id })).rejects.toThrow('cannot be stopped halfway');
  expect((await importing).summary.counts.added).toBe(1000);
  expect((await till.call('orders.list')).rows).toHaveLength(1);
});

test.each([
  ['is cancelled', (till, id) => till.call('import.cancel', { id })],
  ['loses its station', (till) => till.restart()],
])('an import that %s while its steps are being saved leaves nothing', async (_, interrupt) => {
  const till = await openOffline();
  const { id } = await previewOf(till, 'items', manyItems(1200));
  const before = stateOf(till.db);

  const importing = till.call('import.start', { id }).catch(() => null);
  await until(() => savedSteps(till) > 0);
  await interrupt(till, id);
  await importing;
  await until(() => savedSteps(till) === 0);

  expect(await till.call('import.get')).toBeNull();
  expect(stateOf(till.db)).toEqual(before);
});

test('a disk too small refuses the import, and one that fills later only delays it', async () => {
  const till = await openOffline();
  const { id } = await previewOf(till, 'items', manyItems(1000));
  till.freeBytes = 200_000;
  expect((await till.call('import.start', { id })).problem.code).toBe('disk_full');
  expect(itemsOf(till)).toEqual([]);

  till.freeBytes = 10 ** 12;
  await till.call('import.read', { id });
  const importing = till.call('import.start', { id });
  await untilPledged(till);
  const pages = till.db.sqlite.pragma('page_count', { simple: true });
  till.db.sqlite.pragma(`max_page_count = ${pages}`);
  await until(async () =>
    JSON.stringify(await till.call('attention.list')).includes('import is waiting'),
  );
  till.db.sqlite.pragma('max_page_count = 1000000');
  await till.clock.advance(10_000);

  expect((await importing).stage).toBe('done');
  expect(itemsOf(till)).toHaveLength(1000);
});

test('after SIGKILL the command has imported nothing, and the station finishes at its next start', async () => {
  const till = await openOffline();
  till.close();
  const file = join(tempFolder(), 'items.csv');
  writeFileSync(file, manyItems(1000).join('\n'));

  await runKilled(till.folder, file);
  expect((await Array.fromAsync(exportCsv(till.folder, 'items', 0))).join('')).not.toContain(
    'Hold ',
  );

  await runKilled(till.folder);
  await expect(Array.fromAsync(exportCsv(till.folder, 'items', 0))).rejects.toThrow('import');
  await till.start();
  await untilDone(till);

  expect(itemsOf(till)).toHaveLength(1000);
  expect(till.db.get('SELECT sum(level) AS units FROM stock').units).toBe(1000 * 5000);
  expect(till.verify().ok).toBe(true);
});

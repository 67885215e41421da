import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { callApi } from '../e2e/support/command.ts';
import { emptyHub } from '../support/hub.ts';
import { commandLine, failure, onPracticeShop, sellChalkForCash } from './command-line.ts';

const saying = (words) => ({ code: 0, stdout: expect.stringContaining(words) });

test('a shop founds a hub from the command line, and a new folder joins it and sells', async () => {
  const url = await emptyHub();
  const { home, run, start } = onPracticeShop({ HOLDFAST_HUB_URL: url });
  const second = ['--data', join(home, 'second')];

  expect(await run('sync')).toEqual(failure('not a hub yet'));
  expect(await run('hub', 'init')).toMatchObject(saying('is now a hub'));
  expect(await run('hub', 'init', '--data', join(home, 'practice'))).toMatchObject(
    saying('Events sent'),
  );
  expect(await run('sync', '--data', join(home, 'live'))).toEqual(failure('never mix'));
  expect(await run('sync', ...second)).toMatchObject(saying('This folder is register B'));

  const station = await start('serve', ...second);
  await sellChalkForCash(station.url);
  await vi.waitFor(
    async () =>
      expect((await callApi(station.url, 'hub.summary')).value).toMatchObject({
        state: 'in_step',
        waiting: 0,
      }),
    { timeout: 60_000 },
  );
  expect(await run('sync', ...second)).toEqual(failure('Holdfast is running'));
  await run('sync');
  expect((await run('export', 'sales')).stdout).toMatch(/^B-000001,.*13\.28/m);

  const { stdout: address } = await run('hub', 'add');
  expect(address).toMatch(/^postgres:\/\/holdfast_\w+_c:[\w-]{32}@127\S+\n$/);
  await run('hub', 'revoke', 'c');
  expect((await run('hub', 'status')).stdout).toMatch(
    /^Register A: last synced .*\n.*\nRegister C: revoked\n$/,
  );
});

test('without an address, sync says where it comes from', async () => {
  expect(await commandLine({ HOLDFAST_HUB_URL: '' }).run('sync')).toEqual(
    failure('HOLDFAST_HUB_URL to the hub’s address: postgres://user:password@host:5432/database'),
  );
});

import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import Sqlite from 'better-sqlite3';
import { TEST_SHOP } from '../shell/own-shop.ts';
import { Line } from '../support/line.ts';
import { newDatabase } from '../support/postgres.ts';
import {
  button,
  expectAccessible,
  field,
  open,
  paidHeading,
  statusBar,
} from './support/counter.ts';
import { bareTest as test, expect } from './support/index.ts';
import { type RunningShell, SHELLS } from './support/shells.ts';

async function signIn(page: Page) {
  await field(page, 'PIN for Owner').fill('1111');
  await button(page, 'Sign in').click();
}

function copyLedger(from: string, to: string) {
  mkdirSync(to);
  const ledger = new Sqlite(join(from, 'ledger.sqlite'), { readonly: true });
  ledger.prepare('VACUUM INTO ?').run(join(to, 'ledger.sqlite'));
  ledger.close();
}

const tidy: (() => unknown)[] = [];
test.afterEach(async () => {
  for (const step of tidy.splice(0).toReversed()) await step();
});

test('a shop is shared, a second register joins through a failing line and sells, and its copy becomes a third', async ({
  context,
  home,
  watch,
}) => {
  watch.allow(/^Failed to load resource: net::ERR_/);
  async function start(name: string, before?: RunningShell, hubUrl?: string) {
    await before?.kill();
    const page = before?.page ?? (await context.newPage());
    const flags = ['--data', join(home, name)];
    const running = await SHELLS.browser(page, flags, {
      HOLDFAST_HOME: home,
      HOLDFAST_HUB_URL: hubUrl,
    });
    tidy.push(() => running.kill());
    return running;
  }
  const database = await newDatabase();
  const line = await Line.to(database.url);
  tidy.push(database.drop, () => line.close());

  const [first, second] = await Promise.all([start('first'), start('second')]);
  const [a, b] = [first.page, second.page];
  const row = (letter: string) => a.getByRole('listitem').filter({ hasText: `Register ${letter}` });
  await first.call('shop.setUp', TEST_SHOP);
  await first.call('staff.add', { name: 'Owner', role: 'owner', pin: '1111' });
  await open(a, 'Settings', 'Registers');
  await expect(statusBar(a).getByRole('link', { name: /step|sync/i })).toBeHidden();
  await field(a, 'Hub address').fill(Object.assign(new URL(database.url), { password: 'x' }).href);
  await button(a, 'Share this shop').click();
  await expect(a.getByRole('alert')).toContainText('refused the user name or password');
  await field(a, 'Hub address').fill(database.url);
  await button(a, 'Share this shop').click();
  await button(a, 'Add a register').click();
  const address = await field(a.getByRole('dialog'), 'Address').inputValue();
  await button(a, 'Done').click();
  await expect(row('B')).toContainText('Has not joined yet');
  expect(await a.content()).not.toContain(new URL(database.url).password);
  expect(await a.content()).not.toContain(new URL(address).password);
  await expectAccessible(a);

  line.loseNextReply('pull');
  await button(b, 'Join a shop that is already running').click();
  await field(b, 'Hub address').fill(line.through(address));
  await button(b, 'Join the shop').click();
  await expect(b.getByText(/cannot be reached.* Holdfast keeps trying/)).toBeVisible();
  const restarted = await start('second', second);
  await expect(b.getByText('Enter the hub’s address again to carry on.')).toBeVisible();
  await expect(b.getByRole('heading', { name: 'This will be register B' })).toBeVisible();
  await expectAccessible(b);
  line.mend();
  await field(b, 'Hub address').fill(line.through(address));
  await button(b, 'Carry on joining').click();
  await signIn(b);
  await b.getByRole('link', { name: 'Skip for now' }).click();
  await expect(statusBar(b)).toContainText('In step');
  copyLedger(join(home, 'second'), join(home, 'copy'));

  line.cut();
  await button(b, 'Custom amount').click();
  await field(b, 'Amount').fill('7');
  await button(b, 'Add').click();
  await button(b, 'Pay $7.00').click();
  await button(b, 'Cash').click();
  await button(b, 'Exact $7.00').click();
  await expect(paidHeading(b)).toBeVisible();
  await statusBar(b)
    .getByRole('link', { name: /^Not syncing: \d+ waiting$/ })
    .click();
  line.mend();
  await button(b, 'Sync now').click();
  await expect(statusBar(b)).toContainText('In step');
  await open(a, 'Orders');
  await expect(a.getByRole('link', { name: /B-000001.*\$7\.00/ })).toBeVisible();

  await start('copy', restarted, address);
  await signIn(b);
  await statusBar(b)
    .getByRole('link', { name: /^Not syncing/ })
    .click();
  await button(b, 'Make this a new register').click();
  await expectAccessible(b);
  await button(b, 'Become a new register').click();
  await expect(b.getByRole('alert')).toContainText('address');
  const { value: third } = await first.call('hub.addRegister', {});
  await field(b, 'New register’s address').fill(third.address);
  await button(b, 'Become a new register').click();
  await signIn(b);
  await expect(statusBar(b)).toContainText(/In step.*Register C/);

  await statusBar(a).getByRole('link', { name: 'In step' }).click();
  await open(b, 'Settings', 'Registers');
  await field(a, 'Most refunded on one order').fill('40');
  await button(a, 'Save').click();
  await expect(field(b, 'Most refunded on one order')).toHaveValue('40.00');
  await button(row('C'), 'Revoke').click();
  await button(a, 'Revoke register C').click();
  await expect(row('C')).toContainText('Revoked');
  await button(b, 'Sync now').click();
  await expect(b.getByText(/access to the hub has been revoked/)).toBeVisible();
});

import { join } from 'node:path';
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

const tidy: (() => unknown)[] = [];
test.afterEach(async () => {
  for (const step of tidy.splice(0).toReversed()) await step();
});

test('a shop is shared, a second register joins through a failing line, and its sale reaches the first', async ({
  context,
  home,
  watch,
}) => {
  watch.allow(/^Failed to load resource: net::ERR_/);
  async function start(name: string, before?: RunningShell) {
    await before?.kill();
    const page = before?.page ?? (await context.newPage());
    const flags = ['--data', join(home, name)];
    const running = await SHELLS.browser(page, flags, { HOLDFAST_HOME: home });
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
  await start('second', second);
  await expect(b.getByText('Enter the hub’s address again to carry on.')).toBeVisible();
  await expect(b.getByRole('heading', { name: 'This will be register B' })).toBeVisible();
  await expectAccessible(b);
  line.mend();
  await field(b, 'Hub address').fill(line.through(address));
  await button(b, 'Carry on joining').click();
  await field(b, 'PIN for Owner').fill('1111');
  await button(b, 'Sign in').click();
  await b.getByRole('link', { name: 'Skip for now' }).click();
  await expect(statusBar(b)).toContainText('In step');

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

  await statusBar(a).getByRole('link', { name: 'In step' }).click();
  await field(a, 'Most refunded on one order').fill('40');
  await button(a, 'Save').click();
  await expect(field(b, 'Most refunded on one order')).toHaveValue('40.00');
  await button(row('B'), 'Revoke').click();
  await button(a, 'Revoke register B').click();
  await expect(row('B')).toContainText('Revoked');
  await button(b, 'Sync now').click();
  await expect(b.getByText(/access to the hub has been revoked/)).toBeVisible();
});

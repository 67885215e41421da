import {
  CHALK,
  button,
  expectAccessible,
  field,
  open,
  paidHeading,
  payForChalk,
  receipt,
  scan,
  statusBar,
  verifiedSales,
} from './support/counter.ts';
import { expect, test } from './support/index.ts';

test('a new shop is set up, refuses wrong keys, and sells in its own currency and format', async ({
  page,
}) => {
  await page.getByRole('link', { name: 'Set up your own shop' }).click();
  await expect(page.getByText('Open now')).toBeVisible();
  await button(page, 'Set up the test shop').click();
  await button(page, 'Create the shop').click();
  await expect(page.getByRole('alert')).toHaveText('The shop’s name is needed.');
  await field(page, 'Shop name').fill('Kletterladen');
  await expect(page.getByRole('alert')).toBeHidden();
  await field(page, 'Country').selectOption('Germany');
  await field(page, 'Numbers and dates').selectOption('de-DE');
  await button(page, 'Add a tax').click();
  await field(page, 'Tax name').fill('MwSt');
  await field(page, 'Rate, in percent').fill('19');
  await field(page, 'How it is charged').selectOption('Included in the price');
  await expectAccessible(page);
  await button(page, 'Create the shop').click();

  // Both are refused by their form alone, so nothing is sent to Stripe.
  for (const [key, message] of [
    ['pk_test_abc', 'That is a publishable key.'],
    ['rk_live_abc', 'That is a live key, and this is a test shop.'],
  ] as const) {
    await field(page, 'Stripe key').fill(key);
    await button(page, 'Check and save the key').click();
    await expect(page.getByRole('alert')).toContainText(message);
  }
  await expectAccessible(page);
  await page.getByRole('link', { name: 'Skip for now' }).click();

  await expect(page.getByRole('banner')).toContainText('Test mode.');
  await button(page, 'Custom amount').click();
  await field(page, 'Amount').fill('11,90');
  await button(page, 'Add').click();
  await button(page, /^Pay 11,90\s€/).click();
  await expect(page.getByText('Cards need a working Stripe key.')).toBeVisible();
  await button(page, 'Cash').click();
  await button(page, /^20,00/).click();
  await expect(receipt(page)).toContainText('MwSt 19% (included) 1,90 €');
  await expect(receipt(page)).toContainText('Change 8,10 €');

  await open(page, 'Settings', 'Switch shop');
  await button(page, 'Open the practice shop').click();
  await expect(button(page, /^Day pass/)).toBeVisible();
});

test('a reader is registered, chosen, renamed and removed, and asks for tips', async ({
  page,
  simulator,
}) => {
  const dialog = page.getByRole('dialog');
  const row = (label: string) => page.getByRole('listitem').filter({ hasText: label });
  await expect(statusBar(page)).toContainText('Counter reader ready');
  await open(page, 'Settings', 'Readers');
  await button(page, 'New location').click();
  await field(dialog, 'Location name').fill('Upstairs');
  await button(dialog, 'Create the location').click();
  await button(page, 'Register a reader').click();
  await field(dialog, 'Registration code').fill('three-wrong-words');
  await field(dialog, 'Reader name').fill('Café');
  await field(dialog, 'Location').selectOption('Upstairs');
  await button(dialog, 'Register').click();
  await expect(dialog.getByRole('alert')).toContainText('does not know that registration code');
  await field(dialog, 'Registration code').fill('simulated-wpe');
  await button(dialog, 'Register').click();

  await button(row('Café'), 'Use here').click();
  await expect(statusBar(page)).toContainText('Café ready');
  await button(row('Café'), 'Rename').click();
  await field(dialog, 'Reader name').fill('Café reader');
  await button(dialog, 'Save').click();
  await expect(row('Café reader')).toBeVisible();
  await button(row('Counter reader'), 'Remove').click();
  await button(dialog, 'Remove the reader').click();
  await expect(row('Counter reader')).toBeHidden();
  await expect(statusBar(page)).toContainText('Café reader ready');
  await button(page, 'Ask for tips').click();
  await button(dialog, 'Save tips').click();
  await expect(page.getByText('The reader suggests 10%, 15%, 20%.')).toBeVisible();
  await expect(statusBar(page)).toContainText('Café reader ready');
  await expectAccessible(page);
  expect((await simulator.records()).readers).toMatchObject([{ label: 'Café reader' }]);

  await open(page, 'Sell');
  await scan(page, CHALK);
  await button(page, 'Pay $13.28').click();
  await button(page, 'Card').click();
  await button(page, '15%').click();
  await button(page, 'Tap approved card').click();
  await expect(receipt(page)).toContainText('Tip $1.99Total with tip $15.27Visa 4242 $15.27');

  await simulator.setOffline(true);
  await open(page, 'Settings', 'Readers');
  await expect(page.getByText(/^This list is from /)).toBeVisible();
});

test('shop details and taxes reach the next sale, and Stripe’s settings work', async ({ page }) => {
  await open(page, 'Settings');
  await field(page, 'Receipt footer').fill('See you on the wall');
  await button(page, 'Save').click();
  await open(page, 'Taxes');
  await button(page, 'Edit').click();
  await field(page, 'Rate, in percent').fill('10');
  await button(page, 'Save tax').click();
  await expect(page.getByText('Sales tax 10%')).toBeVisible();

  await open(page, 'Stripe');
  await button(page, 'Check now').click();
  await expect(page.getByText(/0 payments compared on .*: no differences/)).toBeVisible();
  await button(page, 'Turn on').click();
  await field(page, 'Signing secret').fill('whsec_example');
  await button(page, 'Start listening').click();
  await expect(page.getByText(/^Listening at http:\/\/127.0.0.1:\d+/)).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Turn off').click();
  await expect(button(page, 'Turn on')).toBeVisible();

  await open(page, 'Sell');
  await scan(page, CHALK);
  await button(page, 'Pay $13.75').click();
  await button(page, 'Cash').click();
  await button(page, 'Exact $13.75').click();
  await expect(receipt(page)).toContainText('See you on the wall');
});

test('after a restore, a later card payment turns up in Attention and is refunded there', async ({
  page,
  station,
  simulator,
}) => {
  await expect(statusBar(page)).toContainText('Counter reader ready');
  await open(page, 'Settings', 'Backups');
  await button(page, 'Back up now').click();
  const backup = page.getByRole('listitem').filter({ hasText: 'Made on request' });
  await expect(backup).toBeVisible();
  await expectAccessible(page);

  await open(page, 'Sell');
  await payForChalk(page);
  await button(page, 'Card').click();
  await button(page, 'Tap approved card').click();
  await expect(paidHeading(page)).toBeVisible();
  await expect.poll(async () => (await station.call('orders.list')).rows[0]?.status).toBe('paid');

  await open(page, 'Settings', 'Backups');
  await button(backup, 'Restore').click();
  await button(page, 'Restore this backup').click();
  await expect(page.getByText('The backup was restored.')).toBeVisible();
  expect(await verifiedSales(station)).toEqual([]);

  await open(page, 'Attention 1');
  await expect(
    page.getByRole('heading', { name: '$13.28 was taken from Visa 4242' }),
  ).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Refund $13.28').click();
  const question = page.getByRole('dialog', { name: 'Refund $13.28?' });
  await expect(question).toContainText('$13.28 was taken from Visa 4242');
  expect((await simulator.records()).refunds).toEqual([]);
  await button(question, 'Refund $13.28').dblclick();
  await expect(page.getByText('Nothing needs you')).toBeVisible();
  await expect
    .poll(async () => (await simulator.records()).refunds)
    .toMatchObject([{ amount: 1328 }]);
  await station.verify();
});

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

// The other files run light and wide, so between them both schemes and sizes are checked.
test.use({ colorScheme: 'dark', viewport: { width: 1024, height: 768 } });

const ONE_CHARGE = [{ status: 'succeeded', amount_received: 1328 }];

test('a payment cancelled on the reader can be tried again or given up, and the next outlasts a reload', async ({
  page,
  simulator,
}) => {
  await payForChalk(page);
  await button(page, 'Card').click();
  await button(page, 'Cancel on the reader').click();
  await expect(page.getByText('It was cancelled on the reader.')).toBeVisible();
  await button(page, 'Try again').click();
  await expect(button(page, 'Tap approved card')).toBeVisible();
  await button(page, 'Cancel payment').click();

  await expect(button(page, 'Cash')).toBeEnabled();
  await expect
    .poll(async () => (await simulator.records()).intents)
    .toMatchObject([{ status: 'canceled' }]);

  await button(page, 'Card').click();
  await expect(button(page, 'Tap approved card')).toBeVisible();
  const reconnected = page.waitForResponse(/terminal\/sdk\/collect/i);
  await page.reload();
  await reconnected;
  await button(page, 'Tap approved card').click();

  await expect(paidHeading(page)).toBeVisible();
  await expect
    .poll(async () => (await simulator.records()).intents)
    .toMatchObject([{ status: 'canceled' }, ...ONE_CHARGE]);
});

test('the internet drops after the tap: the outcome shows as unknown, then as paid once', async ({
  page,
  station,
  simulator,
}) => {
  await payForChalk(page);
  await button(page, 'Card').click();
  await expect(button(page, 'Tap approved card')).toBeVisible();
  await simulator.inject({ kind: 'drop_request', path: '^/v1/', times: 1000 });
  await button(page, 'Tap approved card').click();
  await expect(statusBar(page)).toContainText('Offline');
  await simulator.setOffline(true);

  await expect(page.getByText('It is not yet known whether the card was charged.')).toBeVisible();
  await expect(button(page, 'Park and serve the next customer')).toBeVisible();
  await expectAccessible(page);
  await simulator.clearFaults();
  await simulator.setOffline(false);

  await expect(paidHeading(page)).toBeVisible();
  await expect(statusBar(page)).toContainText('Online');
  await expect.poll(async () => (await station.call('orders.list')).rows[0]?.status).toBe('paid');
  expect((await simulator.records()).intents).toMatchObject(ONE_CHARGE);
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 13.28']);
});

test('offline, Card says why not, and cash and Other still sell', async ({ page, station }) => {
  await payForChalk(page);
  await page.getByRole('switch', { name: 'Go offline' }).click();
  await expect(statusBar(page)).toContainText('Offline: everything but cards works');
  await button(page, 'Card').click();
  await expect(page.getByRole('alert')).toContainText('Cards need the internet');
  await page.getByRole('switch', { name: 'Go offline' }).click();
  await expect(page.getByText('Cards need the internet')).toBeHidden();
  await page.getByRole('switch', { name: 'Go offline' }).click();
  await expect(statusBar(page)).toContainText('Offline');
  await button(page, 'Other').click();
  await field(page, 'Reference').fill('slip 88');
  await expectAccessible(page);
  await button(page, 'Record the payment').click();
  await expect(receipt(page)).toContainText('Other (slip 88) $13.28');

  await scan(page, CHALK);
  await button(page, 'Pay $13.28').click();
  await button(page, 'Cash').click();
  await button(page, 'Exact $13.28').click();
  await expect(receipt(page)).toContainText('A-000102');
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 13.28', 'A-000102 Paid 13.28']);
});

for (const [cause, advice] of [
  ['script', 'not blocking js.stripe.com'],
  ['network', 'the usual cause is DNS'],
] as const) {
  test(`when the reader's ${cause} fails, one click takes cards through Stripe`, async ({
    page,
    station,
    simulator,
  }) => {
    await expect(statusBar(page)).toContainText('Counter reader ready');
    const { readerId } = await station.call('readers.current');
    if (cause === 'script') await page.route('**/practice/terminal/v1', (route) => route.abort());
    else await simulator.setReader(readerId ?? '', { reachableOnLan: false });
    await page.reload();
    await scan(page, CHALK);
    await button(page, 'Pay $13.28').click();
    await expect(page.getByText(advice)).toBeVisible();
    await button(page, 'Connect through Stripe instead').click();
    await expect(statusBar(page)).toContainText('Counter reader ready');
    await button(page, 'Card').click();
    await button(page, 'Tap approved card').click();

    await expect(paidHeading(page)).toBeVisible();
    await expect.poll(async () => (await simulator.records()).intents).toMatchObject(ONE_CHARGE);
  });
}

test('a sale with an unknown outcome is parked, paid in cash, and its hold released', async ({
  page,
  station,
  simulator,
}) => {
  await payForChalk(page);
  await button(page, 'Card').click();
  await expect(button(page, 'Tap approved card')).toBeVisible();
  await simulator.inject({ kind: 'drop_request', path: '^/v1/', times: 1000 });
  await button(page, 'Tap approved card').click();
  await button(page, 'Park and serve the next customer').click();
  await expect(page.getByText('Nothing rung up yet')).toBeVisible();
  await expect(statusBar(page)).toContainText('1 task waiting');
  await button(page, '1 parked').click();
  await button(page, 'Bring back').click();
  await button(page, 'Pay $13.28').click();
  await button(page, 'Cash').click();
  await button(page, 'Exact $13.28').click();
  await expect(paidHeading(page)).toBeVisible();

  await simulator.clearFaults();
  await page.evaluate(() => window.dispatchEvent(new Event('online')));
  await expect(statusBar(page)).toContainText('Nothing waiting');
  expect((await simulator.records()).intents).toMatchObject([{ status: 'canceled' }]);
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 13.28']);
});

test('the window says so when the disk is full, a screen fails, or the station stops answering', async ({
  page,
  station,
  shell,
  watch,
}) => {
  test.skip(shell !== 'browser', 'Answers are replaced on their way over HTTP.');
  const answers = new Map<string, unknown>([
    ['status.get', { stripe: 'key_refused', waiting: 120, disk: 'full' }],
    ['orders.list', { rows: [null], nextOffset: null }],
  ]);
  await page.route('**/api', (route) => {
    const value = answers.get(route.request().postDataJSON().name);
    return value ? route.fulfill({ json: { value } }) : route.continue();
  });
  await page.reload();
  await expect(page.getByRole('alert')).toContainText('The disk is full');
  for (const text of ['everything but cards works', '120 tasks waiting', 'Disk full'])
    await expect(statusBar(page).getByText(text)).toBeInViewport({ ratio: 1 });

  watch.allow(/^TypeError: Cannot .* null/);
  await open(page, 'Orders');
  await expect(page.getByText('This screen ran into a problem')).toBeVisible();
  answers.clear();
  await button(page, 'Reload').click();
  await expect(page.getByRole('link', { name: 'A-000100' })).toBeVisible();

  await station.kill();
  await expect(page.getByRole('alert')).toContainText('The station is not answering');
});

import { button, paidHeading, payForChalk, verifiedSales } from './support/counter.ts';
import { expect, test } from './support/index.ts';

// These run twice: with the stand-in module, and in real Electron where it is installed.

test('the page gets the bridge and nothing of Node, and a bad call is refused in words', async ({
  page,
  station,
}) => {
  await expect(page.locator('#root')).not.toBeEmpty();
  const exposed = await page.evaluate(() => ({
    bridge: Object.keys(window.holdfast ?? {}),
    node: ['require', 'process', 'ipcRenderer'].filter((name) => name in window),
  }));
  expect(exposed).toEqual({ bridge: ['call', 'subscribe'], node: [] });

  await expect(station.call('no.such')).rejects.toThrow('no call of that name');
  await expect(station.call('host.get', { padding: 'x'.repeat(1_100_000) })).rejects.toThrow(
    'The limit is 1 MB',
  );
  expect((await station.call('host.get')).folder).toBe(station.folder);
});

test('a card sale passes through main and the preload', async ({ page, station, simulator }) => {
  await payForChalk(page);
  await button(page, 'Card').click();
  await button(page, 'Tap approved card').click();
  await expect(paidHeading(page)).toBeVisible();
  await expect
    .poll(async () => (await simulator.records()).intents)
    .toMatchObject([{ status: 'succeeded', amount_received: 1328 }]);
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 13.28']);
});

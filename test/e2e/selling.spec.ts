import {
  CHALK,
  button,
  expectAccessible,
  field,
  paidHeading,
  payForChalk,
  receipt,
  scan,
  verifiedSales,
} from './support/counter.ts';
import { expect, test } from './support/index.ts';

test('a cash sale of 13.28 gives 6.72 change from a twenty, once however it is clicked', async ({
  page,
  station,
  simulator,
}) => {
  await payForChalk(page);
  await button(page, 'Cash').click();
  await expectAccessible(page);
  await button(page, '$20.00').dblclick();

  await expect(paidHeading(page)).toBeVisible();
  await expect(page.getByText('$6.72 change')).toBeVisible();
  await expect(receipt(page)).toContainText('Sales tax 6.25% $0.78');
  await expectAccessible(page);
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 13.28']);
  expect((await simulator.records()).intents).toEqual([]);

  await page.emulateMedia({ media: 'print' });
  await expect(receipt(page)).toBeVisible();
  await expect(paidHeading(page)).toBeHidden();
  await page.emulateMedia({ media: 'screen' });

  await scan(page, CHALK);
  await expect(button(page, 'Pay $13.28')).toBeVisible();
});

test('a declined card says why, the next is charged once, and its receipt has the fields that networks require', async ({
  page,
  station,
  simulator,
}) => {
  // Each name that scripts rely on is the only match even in part, as Playwright matches by default.
  await page.getByLabel('Search or scan').pressSequentially(`${CHALK}\n`);
  await page.getByRole('button', { name: 'Pay' }).click();
  await page.getByRole('button', { name: 'Card' }).dblclick();
  await expect(button(page, 'Tap approved card')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Tap declined card').click();
  await expect(page.getByRole('alert')).toContainText('There is not enough money on the card.');
  await expect
    .poll(() => simulator.control('GET', 'screen'))
    .toMatchObject({ screen: { state: 'waiting_for_card' } });
  await button(page, 'Tap approved card').click();

  await expect(paidHeading(page)).toBeVisible();
  await expect(receipt(page)).toContainText('Visa 4242 $13.28');
  for (const text of [
    /Application \w/,
    /AID A0/,
    /Account type Credit/,
    /Authorization code \w/,
    /Verification \w/,
    /Entry method Contactless/,
  ])
    await expect(receipt(page)).toContainText(text);
  await expect.poll(async () => (await station.call('orders.list')).rows[0]?.status).toBe('paid');
  const { intents, charges } = await simulator.records();
  expect(intents).toMatchObject([{ status: 'succeeded', amount_received: 1328 }]);
  expect(charges.map(({ status }) => status)).toEqual(['failed', 'succeeded']);
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 13.28']);
});

test('a sale with a search, a variant and a weight is made by keyboard alone, and the next by card', async ({
  page,
  station,
  simulator,
}) => {
  const enter = async (text: string) => {
    await page.keyboard.type(text);
    await page.keyboard.press('Enter');
  };
  await expect(field(page, 'Search or scan')).toBeFocused();
  await enter('pass day');
  await enter('cafe au');
  await expect(button(page, /^Regular/)).toBeFocused();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(field(page, 'Search or scan')).toBeFocused();
  await enter('almonds');
  await expect(field(page, 'Weight in kg')).toBeFocused();
  await enter('0.5');
  await expect(field(page, 'Search or scan')).toBeFocused();
  await page.keyboard.press('F2');
  await expect(button(page, 'Card')).toBeFocused();
  await page.keyboard.press('F7');
  await expect(field(page, 'Amount received')).toBeFocused();
  await enter('50');

  await expect(paidHeading(page)).toBeVisible();
  await expect(receipt(page)).toContainText('Café au lait · Large $4.75');
  await expect(receipt(page)).toContainText('Almonds $9.45');
  await page.keyboard.press('Enter');
  await expect(page.getByText('Nothing rung up yet')).toBeVisible();

  await expect(field(page, 'Search or scan')).toBeFocused();
  await enter('pass day');
  await expect(button(page, 'Pay $22.00')).toBeEnabled();
  await page.keyboard.press('F2');
  await expect(button(page, 'Card')).toBeFocused();
  await page.keyboard.press('Enter');
  await expect.poll(() => simulator.presentCard()).toBe(true);
  await expect(paidHeading(page)).toBeVisible();
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 37.09', 'A-000102 Paid 22.00']);
});

test.describe('on a touch screen', () => {
  test.use({ hasTouch: true });

  test('a sale is made by taps alone, and two quick taps on a tile count twice', async ({
    page,
    shell,
  }) => {
    test.skip(shell !== 'browser', 'Touch is emulated in the browser only.');
    await button(page, /^Day pass/).tap({ trial: true });
    const { x, y, width, height } = await button(page, /^Day pass/).boundingBox();
    // Not through the locator, which would wait for the first tap's answer.
    for (let tap = 0; tap < 2; tap++) await page.touchscreen.tap(x + width / 2, y + height / 2);
    for (const name of ['Pay $44.00', 'Cash', '5', '5', 'Take this amount'])
      await button(page, name).tap();
    await expect(page.getByText('$11.00 change')).toBeVisible();
    await button(page, 'New sale').tap();
    await expect(page.getByText('Nothing rung up yet')).toBeVisible();
  });
});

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
  verifiedSales,
} from './support/counter.ts';
import { expect, test } from './support/index.ts';
import { scanner } from './support/scanner.ts';

// The other files run light and wide, so between them both schemes and sizes are checked.
test.use({ colorScheme: 'dark', viewport: { width: 1024, height: 768 } });

const SHIRT_MEDIUM = '040120000030';

test('a scan that lands in a price is rung up instead, and a burst keeps its order and names an unknown code', async ({
  page,
  station,
}) => {
  await button(page, /^Private coaching/).click();
  await field(page, 'Price').fill('40');
  await scanner(page, CHALK);
  await expect(field(page, 'Price')).toHaveValue('40');
  await button(page, 'Add').click();
  await expect(button(page, 'Pay $53.28')).toBeVisible();
  await button(page, 'Park').click();
  await expect(page.getByText('Nothing rung up yet')).toBeVisible();

  await field(page, 'Search or scan').focus();
  await scanner(page, [CHALK, SHIRT_MEDIUM, '01234567890', CHALK, 'PASS-DAY', CHALK].join('\n'));
  await page.keyboard.press('F2');

  await expect(button(page, 'Cash')).toBeVisible();
  await expect(page.getByRole('alert')).toContainText('No item has the barcode 01234567890.');
  const { sale } = await station.call('cart.get');
  expect(sale?.lines.map(({ quantity, sku }) => `${quantity} ${sku}`)).toEqual([
    '3 CHALK-300',
    '1 SHIRT-M',
    '1 PASS-DAY',
  ]);
});

test('lines, discounts and notes survive parking, and the order shows them until they are erased', async ({
  page,
  station,
}) => {
  const dialog = page.getByRole('dialog');
  await scan(page, CHALK);
  await button(page.getByRole('region', { name: 'Cart' }), /Loose chalk/).click();
  await button(dialog, 'One more').click();
  await field(dialog, 'Percent off').fill('110');
  await field(dialog, 'Note').fill('For <b>Sam</b>');
  await button(dialog, 'Save').click();
  await expect(dialog.getByRole('alert')).toHaveText('The discount cannot be more than 100%.');
  await expectAccessible(page);
  await field(dialog, 'Percent off').focus();
  for (const key of ['1', '0']) await button(dialog, key).click();
  await button(dialog, 'Save').click();

  await button(page, 'Custom amount').click();
  for (const key of ['7', '.', '5']) await button(dialog, key).click();
  await button(dialog, 'Add').click();
  await button(page, 'Discount').click();
  await button(dialog, 'Amount').click();
  await field(dialog, 'Amount off').fill('6');
  await button(dialog, 'Apply').click();
  await expect(button(page, 'Pay $25.50')).toBeVisible();

  await scan(page, 'kayak');
  await expect(page.getByRole('alert')).toContainText('No item matches “kayak”.');
  await button(page, 'Park').click();
  await expect(page.getByRole('alert')).toBeHidden();
  await scan(page, CHALK);
  await button(page, 'More').click();
  await expectAccessible(page);
  await button(dialog, 'Clear the sale').click();
  await expect(page.getByText('Nothing rung up yet')).toBeVisible();
  await button(page, '1 parked').click();
  await button(dialog, 'Bring back').click();
  await button(page, 'Pay $25.50').click();
  await button(page, 'Cash').click();
  await button(page, 'Exact $25.50').click();
  await expect(paidHeading(page)).toBeVisible();

  await open(page, 'Orders');
  await field(page, 'Search orders').fill('matcha');
  await expect(page.getByText('No order matches “matcha”')).toBeVisible();
  await field(page, 'Search orders').fill('25.50');
  await page.getByRole('link', { name: 'A-000101' }).click();
  await expect(receipt(page)).toContainText('10% off −$2.50For <b>Sam</b>');
  await expect(page.getByRole('list', { name: 'Timeline' })).toContainText('$25.50');
  await expectAccessible(page);
  await button(page, 'Erase notes').click();
  await button(dialog, 'Erase them').click();
  await expect(receipt(page)).not.toContainText('Sam');
  expect(await verifiedSales(station)).toEqual(['A-000101 Paid 25.50']);
});

test('a bill is split, a card is taken back, and a reload stays on Pay', async ({
  page,
  station,
  simulator,
}) => {
  await payForChalk(page);
  await button(page, 'Split the bill').click();
  await field(page, 'Amount to take now').fill('5');
  await button(page, 'Card').click();
  await button(page, 'Tap approved card').click();
  await expect(page.getByText('Still due $8.28')).toBeVisible();

  await page.reload();
  await button(page, 'Take back').click();
  await button(page, 'Take it back').click();
  await expect(page.getByText('Still due')).toBeHidden();
  await button(page, 'Cash').click();
  await field(page, 'Amount received').fill('10');
  await button(page, 'Take this amount').click();
  await expect(page.getByText('Still due $3.28')).toBeVisible();
  await button(page, 'Card').click();
  await button(page, 'Tap approved card').click();

  await expect(paidHeading(page)).toBeVisible();
  await expect
    .poll(async () => (await simulator.records()).intents)
    .toMatchObject([
      { amount: 500, status: 'canceled' },
      { amount_received: 328, status: 'succeeded' },
    ]);
  await station.verify();
});

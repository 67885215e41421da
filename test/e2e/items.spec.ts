import { button, expectAccessible, field, open, scan } from './support/counter.ts';
import { expect, test } from './support/index.ts';

test('a new item with variants sells by its barcode, and stops once it is archived', async ({
  page,
}) => {
  const dialog = page.getByRole('dialog').last();
  await open(page, 'Items');
  await button(page, 'Categories').click();
  await button(page, 'New category').click();
  await field(dialog, 'Name').fill('Clothing');
  await button(dialog, 'Save category').click();
  await expect(page.getByRole('dialog', { name: 'Categories' })).toContainText('Clothing');
  await button(dialog, 'Close').click();

  await button(page, 'New item').click();
  await field(dialog, 'Name').fill('Wool beanie');
  await field(dialog, 'Category').selectOption('Clothing');
  await button(dialog, 'Add a variant').click();
  const [small, large] = [field(dialog, 'Variant 1'), field(dialog, 'Variant 2')];
  await field(small, 'Variant name').fill('Small');
  await field(small, 'Price').fill('16');
  await field(large, 'Variant name').fill('Large');
  await field(large, 'Price').fill('-20');
  await field(large, 'Barcodes').pressSequentially('5550001\n5550002\n');
  await button(dialog, 'Save item').click();
  await expect(dialog.getByRole('alert')).toHaveText('The price cannot be negative.');
  await expectAccessible(page);
  await field(large, 'Price').fill('20');
  await button(dialog, 'Save item').click();
  await expect(dialog).toBeHidden();

  await open(page, 'Sell');
  await button(page, 'Clothing').click();
  await expect(button(page, /^Wool beanie from \$16.00/)).toBeVisible();
  await scan(page, '5550002');
  await expect(button(page, 'Pay $21.25')).toBeVisible();

  await open(page, 'Items');
  await field(page, 'Search items').fill('bean');
  await button(page, /^Wool beanie/).click();
  await button(dialog, 'Archive').click();
  await expect(page.getByText('No item matches “bean”')).toBeVisible();
  await open(page, 'Sell');
  await scan(page, '5550001');
  await expect(page.getByRole('alert')).toContainText('No item matches “5550001”.');
});

test('a long shelf draws only what is in view, and scrolls on to its last item', async ({
  page,
  station,
}) => {
  for (let number = 100; number < 240; number++)
    await station.call('catalog.saveItem', { name: `Zip ${number}`, variants: [{ price: '1' }] });
  await button(page, 'All').click();
  const tiles = page.getByRole('list', { name: 'Items' }).getByRole('button');
  await expect(async () => {
    await tiles.last().scrollIntoViewIfNeeded({ timeout: 1000 });
    expect(await tiles.last().textContent()).toContain('Zip 239');
  }).toPass({ intervals: [20] });
  expect(await tiles.count()).toBeLessThan(60);
});

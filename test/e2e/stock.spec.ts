import { CHALK, button, expectAccessible, field, open, scan } from './support/counter.ts';
import { expect, test } from './support/index.ts';
import { scanner } from './support/scanner.ts';

const TAPE = '040120000016';

const link = (page, name) => page.getByRole('main').getByRole('link', { name, exact: true });

async function addLine(page, search, label, quantity) {
  await field(page, 'Search stock').fill(search);
  await field(page, 'Search stock').press('Enter');
  await field(page, label).fill(quantity);
  await field(page, label).press('Enter');
}

test('an item is oversold with a warning, then delivered, labelled and sold by its new barcode', async ({
  page,
  station,
}) => {
  const dialog = page.getByRole('dialog');
  await expect(button(page, 'Loose chalk 300 g $12.50 14 left')).toBeVisible();
  await expect(button(page, 'Finger tape $4.95 2 left')).toBeVisible();

  await open(page, 'Items');
  await button(page, 'New item').click();
  await field(dialog, 'Name').fill('Guidebook');
  await field(dialog, 'Price').fill('32');
  await field(dialog, 'Cost').fill('20');
  await field(dialog, 'Track stock').check();
  await field(dialog, 'In stock').fill('1');
  await button(dialog, 'Save item').click();
  await open(page, 'Sell');
  await scan(page, 'Guidebook');
  await scan(page, 'Guidebook');
  await expect(button(page, /^2 Guidebook Only 1 in stock/)).toBeVisible();
  const { sale } = await station.call('cart.get');
  await station.call('cart.payCash', { orderId: sale.orderId, due: sale.due });

  await open(page, 'Attention');
  await link(page, 'Show the stock').click();
  await button(page, 'Guidebook Cost $20.00 · Margin 37.5% Below zero −1').click();
  await expect(page.getByRole('list', { name: 'History' })).toContainText(/Sale A-\d+.*−2/);
  await expectAccessible(page);

  await link(page, 'Delivery').click();
  await addLine(page, 'guide', 'Delivered', '2.5');
  await expect(dialog.getByRole('alert')).toHaveText('The quantity must be a whole number.');
  await field(dialog, 'Delivered').fill('31');
  await button(dialog, 'Save the line').click();
  await field(page, 'Supplier and reference').fill('Invoice 88');
  await button(page, 'Book the delivery').dblclick();
  await button(dialog, 'Print labels').click();
  await button(page, 'Make barcodes').click();
  const code = await page.getByRole('img', { name: /^Barcode 4\d{11}$/ }).textContent();
  await expectAccessible(page);

  await page.evaluate(() => (window.print = () => {}));
  const printed = async () => {
    await button(page, 'Print 31 labels').click();
    await expect(page.locator('.label-pages .barcode path')).toHaveCount(31);
    const pdf = (await page.pdf({ preferCSSPageSize: true })).toString('latin1');
    return [...pdf.matchAll(/MediaBox \[0 0 (\d+)\S* (\d+)/g)].map(([, w, h]) => `${w}×${h} pt`);
  };
  // Electron's window cannot be asked for a PDF from outside.
  if (test.info().project.use.shell !== 'electron') {
    expect(await printed()).toEqual(['612×792 pt', '612×792 pt']);
    await field(page, 'Paper').selectOption('roll-51');
    await expect(field(page, 'Skip')).toBeHidden();
    expect(await printed()).toEqual(Array(31).fill('144×72 pt'));
  }

  await open(page, 'Sell');
  await scan(page, code);
  await expect(button(page, 'Pay $34.00')).toBeVisible();
  expect(await station.exported('items')).toContain(`Guidebook,,${code},32.00,30,yes`);
  await station.verify();
});

test('a count made by scanning survives serving a customer, and waste comes off after it', async ({
  page,
  station,
  shell,
}) => {
  await open(page, 'Stock');
  await link(page, 'Count').click();
  await expect(page.getByText('Scan or choose an item')).toBeVisible();
  const tapeCount = page.getByRole('dialog', { name: 'Finger tape' }).getByRole('textbox');
  await scanner(page, TAPE);
  await expect(tapeCount).toHaveValue('1');
  // The station answers the second scan when the first digits of the third are in the field.
  const slow = Promise.withResolvers<void>();
  await page.route('**/api', (route) => slow.promise.then(() => route.fallback()));
  await scanner(page, TAPE);
  await scanner(page, CHALK, {
    async midway() {
      slow.resolve();
      if (shell === 'browser') await expect(tapeCount).toHaveValue('2');
    },
  });
  for (const code of [TAPE, CHALK]) await scanner(page, code);
  await expect(page.getByRole('dialog', { name: 'Loose chalk' }).getByRole('textbox')).toHaveValue(
    '2',
  );
  await page.keyboard.type('12\n', { delay: 150 });
  await expect(button(page, 'Finger tape Difference +1 3')).toBeVisible();
  await expect(button(page, 'Loose chalk 300 g Difference −2 12')).toBeVisible();
  await expectAccessible(page);

  await open(page, 'Sell');
  await scan(page, CHALK);
  await expect(button(page, 'Pay $13.28')).toBeVisible();
  const { sale } = await station.call('cart.get');
  await station.call('cart.payCash', { orderId: sale.orderId, due: sale.due });
  await open(page, 'Stock');
  await link(page, 'Count').click();
  await button(page, 'Book the count').click();

  await expect(page.getByRole('heading', { name: 'Stock', exact: true })).toBeVisible();
  await button(page, /^Loose chalk 300 g .* 11$/).click();
  await button(page, 'Waste').click();
  await field(page, 'Quantity').fill('7');
  await field(page, 'Note').fill('Dropped');
  await button(page, 'Book the waste').click();
  await expect(page.getByText('Dropped')).toBeVisible();
  await button(page, 'Erase the note').first().click();
  await button(page, 'Erase it').click();
  await expect(page.getByText('Dropped')).toBeHidden();
  await expect(page.getByRole('region', { name: 'Item’s stock' })).toContainText('4 in stockLow');
  await expect(button(page, 'Low · 2')).toBeVisible();
});

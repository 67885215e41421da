import type { Locator, Page } from '@playwright/test';
import {
  CHALK,
  button,
  expectAccessible,
  field,
  open,
  paidHeading,
  payForChalk,
  scan,
  statusBar,
  verifiedSales,
} from './support/counter.ts';
import { expect, test } from './support/index.ts';

// The day, worked out beforehand. Chalk is 12.50 plus 6.25%, and a day pass is 22.00 with no tax.
//
//   receipt                            net     tax    cash    card    gift card
//   101  chalk                       12.50    0.78   13.28
//   102  2 chalk, 10% off            22.50    1.41           23.91
//   103  day pass, split             22.00           10.00   12.00
//   104  a gift card of 25.00                        25.00
//   105  chalk                       12.50    0.78                    13.28
//   106  return of 101              −12.50   −0.78  −13.28
const DAY = {
  Takings: [
    'Sales (5) $69.50',
    'Returns (1) −$12.50',
    'Tax $2.19',
    'Gift cards sold $25.00',
    'Total takings $84.19',
  ],
  Tenders: [
    'Cash (3) $48.28',
    'Cash, paid back −$13.28',
    'Card (2) $35.91',
    'Gift card (1) $13.28',
    'Total tenders $84.19',
  ],
  Taxes: ['Sales tax, charged on $35.00', 'Sales tax, collected $2.19'],
  Discounts: ['On whole sales (1) $2.50'],
};
const DRAWER = [
  'Float $150.00',
  'Cash taken $48.28',
  'Cash paid back −$13.28',
  'Paid in (1) $5.00',
  'Paid out (1) −$8.40',
  'Expected $181.60',
  'Counted $181.35',
  'Short −$0.25',
];

const link = (page: Page, name: string) => page.getByRole('link', { name });
const zReport = (page: Page) => page.getByRole('region', { name: 'Z report' });

async function expectTables(within: Page | Locator, tables: Record<string, string[]>) {
  for (const [name, rows] of Object.entries(tables)) {
    const table = within.getByRole('table', { name, exact: true });
    await expect(table.getByRole('row')).toHaveText(rows, { useInnerText: true });
  }
}

async function count(page: Page, pieces: Record<string, number>) {
  for (const [value, many] of Object.entries(pieces)) await field(page, value).fill(String(many));
}

async function closeShift(page: Page, counted: string) {
  await button(page, 'Finish the count').click();
  await button(
    page.getByRole('dialog', { name: `Close with ${counted} counted?` }),
    'Close the shift',
  ).click();
}

async function finishBy(page: Page, ...buttons: string[]) {
  for (const name of buttons) await button(page, name).click();
  await expect(paidHeading(page)).toBeVisible();
}

async function moveCash(page: Page, way: string, amount: string, reason: string) {
  await button(page, way).click();
  await field(page, 'Amount').fill(amount);
  await field(page, 'Reason').fill(reason);
  await button(page, 'Record').click();
  await expect(page.getByRole('list', { name: 'Cash movements' })).toContainText(reason);
}

async function trade(page: Page) {
  await payForChalk(page);
  await finishBy(page, 'Cash', '$20.00');

  await scan(page, CHALK);
  await expect(button(page, 'Pay $13.28')).toBeVisible();
  await scan(page, CHALK);
  await button(page, 'Discount').click();
  await field(page, 'Percent off').fill('10');
  await finishBy(page, 'Apply', 'Pay $23.91', 'Card', 'Tap approved card');

  await scan(page, 'PASS-DAY');
  await button(page, 'Pay $22.00').click();
  await button(page, 'Cash').click();
  await field(page, 'Amount received').fill('10');
  await button(page, 'Take this amount').click();
  await expect(page.getByText('Still due $12.00')).toBeVisible();
  await finishBy(page, 'Card', 'Tap approved card');

  await button(page, 'New sale').click();
  await button(page, 'Gift card').click();
  await field(page, 'Amount').fill('25');
  await finishBy(page, 'Add to the sale', 'Pay $25.00', 'Cash', 'Exact $25.00');
  const code = await page.getByText(/^\w{4}(-\w{4}){3}$/).innerText();

  await payForChalk(page);
  await button(page, 'Gift or credit').click();
  await field(page, 'Gift card or credit code').fill(code);
  await field(page, 'Gift card or credit code').press('Enter');
  await finishBy(page, 'Take $13.28');

  await open(page, 'Orders');
  await link(page, 'A-000101').click();
  await link(page, 'Return or exchange').click();
  await button(page, 'Everything').click();
  await button(page, 'Refund $13.28').click();
  await link(page, 'Done').click();
}

test('a day from float to Z report comes to the figures worked out beforehand', async ({
  page,
  station,
}) => {
  test.slow();
  const today = new Date().toLocaleDateString('sv');
  await open(page, 'Shift');
  await link(page, 'Close shift').click();
  for (const key of ['1', 'Next', '2']) await button(page, key).click();
  await closeShift(page, '$200.00');
  await expect(zReport(page)).toContainText('Balanced');
  await expect(statusBar(page)).toContainText('No shift open');
  await button(page, '7').click();
  await expect(field(page, 'Cash in the drawer')).toHaveValue('7');
  await button(page, 'Notes and coins').click();
  await count(page, { '$20.00': 5, '$5.00': 10 });
  await button(page, 'Open the shift').click();
  await expect(statusBar(page)).toContainText('Shift since');

  await open(page, 'Sell');
  await trade(page);
  await open(page, 'Shift');
  await moveCash(page, 'Paid in', '5', 'Lost property sale');
  await moveCash(page, 'Paid out', '8.40', 'Milk');
  await link(page, 'X report').click();
  await expectTables(page, { Drawer: DRAWER.slice(0, -2) });

  await link(page, 'Close shift').click();
  await count(page, { '$20.00': 7, '$5.00': 8, '$1.00': 1.5, '$0.25': 1, '$0.10': 1 });
  await button(page, 'Finish the count').click();
  await expect(page.getByRole('alert')).toContainText('The count of $1.00 must be a whole number');
  await expect(page.getByText('181.60')).toBeHidden();
  await expectAccessible(page);
  await count(page, { '$1.00': 1 });
  await closeShift(page, '$181.35');
  await expect(zReport(page).getByRole('heading')).toHaveText('Z report A-0023');
  await expectTables(zReport(page), { ...DAY, Drawer: DRAWER });
  await expectAccessible(page);

  await page.evaluate('window.print = () => {}');
  await button(zReport(page), 'Print').click();
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('article', { name: 'Z report A-0023' })).toContainText(
    'Short -$0.25',
  );
  await page.emulateMedia({ media: 'screen' });
  await expect(zReport(page)).toContainText('Milk');
  await button(page, 'Erase reasons').click();
  await button(page, 'Erase them').click();
  await expect(zReport(page)).not.toContainText('Milk');

  await open(page, 'Reports');
  await expect(
    page.getByRole('list', { name: 'Net sales by day' }).getByRole('listitem'),
  ).toHaveCount(7);
  await field(page, 'First day').fill('2199-01-01');
  await expect(page.getByRole('alert')).toHaveText('The last day is before the first.');
  await field(page, 'First day').fill(today);
  await expectTables(page, { ...DAY, 'Sales by staff': ['Owner (5) $69.50', 'Total $69.50'] });
  await button(page, 'Items').click();
  await expectTables(page, {
    'Sales by item, less returns': [
      'Item Quantity Returned Net',
      'Loose chalk 300 g 3 $12.50 $35.00',
      'Day pass 1 $22.00',
    ],
  });
  await button(page, 'Z reports').click();
  await expect(link(page, 'A-0023')).toContainText('$0.25 short');
  expect(await verifiedSales(station)).toHaveLength(5);
});

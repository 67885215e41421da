import type { Page } from '@playwright/test';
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

const link = (page: Page, name: string | RegExp) => page.getByRole('link', { name });
const moneyBack = (page: Page) => page.getByRole('list', { name: 'Money going back' });

async function payCash(page: Page) {
  await button(page, 'Cash').click();
  await button(page, /^Exact/).click();
  await expect(paidHeading(page)).toBeVisible();
}

async function openReturn(page: Page, number: string) {
  await open(page, 'Orders');
  await field(page, 'Search orders').fill(number);
  await link(page, number).click();
  await link(page, 'Return or exchange').click();
}

async function latestNumber(page: Page) {
  await expect(receipt(page)).toContainText(/A-\d{6}/);
  return /A-\d{6}/.exec(await receipt(page).innerText())?.[0] ?? '';
}

async function ringUpAmount(page: Page, amount: string) {
  await button(page, 'Custom amount').click();
  await field(page, 'Amount').fill(amount);
  await page.getByRole('dialog').getByRole('checkbox').first().uncheck();
  await button(page, 'Add').click();
}

test('a card sale comes back offline in two parts: to the card, and as store credit', async ({
  page,
  station,
}) => {
  await payForChalk(page);
  await button(page, 'Card').click();
  await button(page, 'Tap approved card').click();
  const number = await latestNumber(page);
  await expect(page.getByRole('contentinfo')).toContainText('Nothing waiting');
  await page.getByRole('switch', { name: 'Go offline' }).click();

  await openReturn(page, number);
  await button(page, 'An amount').click();
  await field(page, 'Amount to refund').fill('20');
  await expect(page.getByRole('alert')).toHaveText('Only $13.28 is left to refund.');
  await field(page, 'Amount to refund').fill('3');
  await expect(moneyBack(page)).toContainText('Visa 4242');
  await button(page, 'Refund $3.00').dblclick();
  await expect(moneyBack(page)).toContainText('Queued');
  await page.getByRole('switch', { name: 'Go offline' }).click();
  await expect(moneyBack(page)).toContainText('Sent to the card');
  await link(page, 'Done').click();

  await link(page, 'Return or exchange').click();
  await button(page, 'One more').click();
  await expect(field(page, 'Restock')).toBeChecked();
  await button(page, 'Faulty or damaged').click();
  await expect(field(page, 'Restock')).not.toBeChecked();
  await button(page, 'Store credit').click();
  await expect(moneyBack(page)).toContainText('On a new slip');
  await expectAccessible(page);
  await button(page, 'Refund $10.28').click();
  await expect(page.getByRole('region', { name: /^Store credit/ })).toContainText('$10.28');
  await expect(receipt(page)).toContainText('Faulty or damaged');
  await expectAccessible(page);

  await page.evaluate(() => void (window.print = () => {}));
  await button(page, 'Print').click();
  await page.emulateMedia({ media: 'print' });
  await expect(page.getByRole('article')).toHaveText([
    /Total returned \$10\.28/,
    /\w{4}(-\w{4}){3}/,
  ]);
  await page.emulateMedia({ media: 'screen' });

  await link(page, 'Done').click();
  await expect(page.getByRole('list', { name: 'Returns' }).getByRole('listitem')).toHaveCount(2);
  await expect(link(page, 'Return or exchange')).toBeHidden();
  expect(await verifiedSales(station)).toContain(`${number} Refunded 13.28`);
});

test('an exchange for dearer goods takes the difference, and one for cheaper gives it back', async ({
  page,
  station,
}) => {
  await payForChalk(page);
  await payCash(page);
  await openReturn(page, await latestNumber(page));
  await button(page, 'Everything').click();
  await button(page, 'Exchange for other goods').click();
  await expect(field(page, 'Search or scan')).toBeVisible();
  await page.reload();
  await expect(page.getByText('$13.28 of credit')).toBeVisible();
  await ringUpAmount(page, '20');
  await button(page, 'Pay $20.00').click();
  await expect(page.getByText('$6.72 to pay')).toBeVisible();
  await expectAccessible(page);
  await button(page, 'Confirm the exchange').click();
  await button(page, 'Take back').click();
  await button(page, 'Take it back').click();
  await button(page, 'Use it').click();
  await expect(page.getByRole('region', { name: 'Bill' })).toContainText('Still due $6.72');
  await payCash(page);

  await button(page, 'New sale').click();
  await payForChalk(page);
  await payCash(page);
  const number = await latestNumber(page);
  await openReturn(page, number);
  await button(page, 'Everything').click();
  await button(page, 'Exchange for other goods').click();
  await ringUpAmount(page, '10');
  await button(page, 'Pay $10.00').click();
  await button(page, 'Confirm the exchange').click();
  await expect(page.getByText('$3.28 cash back')).toBeVisible();
  await link(page, 'Done').click();
  await expect(paidHeading(page)).toBeVisible();
  expect(await verifiedSales(station)).toContain(`${number} Refunded 13.28`);

  // A day pass has no stock to go back into.
  await scan(page, 'PASS-DAY');
  await button(page, 'Pay $22.00').click();
  await payCash(page);
  await openReturn(page, await latestNumber(page));
  await button(page, 'Everything').click();
  await expect(button(page, 'Refund $22.00')).toBeVisible();
  await expect(field(page, 'Restock')).toBeHidden();
});

test('a gift card is sold, spent beside rounded cash, topped up and listed', async ({ page }) => {
  await open(page, 'Settings');
  await link(page, 'Checkout').click();
  await field(page, 'Smallest coin').fill('0.05');
  await button(page, 'Save').click();
  await expect(page.getByText('Checkout saved')).toBeVisible();
  await open(page, 'Sell');
  await button(page, 'Gift card').click();
  await field(page, 'Amount').fill('10');
  await button(page, 'Add to the sale').click();
  await button(page, 'Pay $10.00').click();
  await payCash(page);
  const code = await page.getByText(/^\w{4}(-\w{4}){3}$/).innerText();
  await expect(receipt(page)).not.toContainText(code);
  await expectAccessible(page);

  await payForChalk(page);
  await button(page, 'Gift or credit').click();
  await field(page, 'Gift card or credit code').fill('WRONG');
  await field(page, 'Gift card or credit code').press('Enter');
  await expect(page.getByRole('alert')).toContainText('No gift card or store credit has that code');
  await field(page, 'Gift card or credit code').fill(code);
  await field(page, 'Gift card or credit code').press('Enter');
  await button(page, 'Take $10.00').click();
  await button(page, 'Cash').click();
  await button(page, 'Exact $3.30').click();
  await expect(receipt(page)).toContainText('Cash rounding $0.02');

  await scan(page, CHALK);
  await button(page, 'More').click();
  await button(page, 'Tax exempt').click();
  await field(page, 'Reason or certificate number').fill('ST-2 4471');
  await button(page, 'Make it exempt').click();
  await button(page, 'Gift card').click();
  await button(page, 'Top up').click();
  await field(page, 'Gift card or credit code').fill(code);
  await button(page, 'Look up').click();
  await field(page, 'Amount').fill('25');
  await expectAccessible(page);
  await button(page, 'Add to the sale').click();
  await button(page, 'Pay $37.50').click();
  await payCash(page);
  await expect(receipt(page)).toContainText('ST-2 4471');

  await open(page, 'Orders');
  await link(page, 'Gift cards').click();
  await page.getByRole('link', { name: new RegExp(`^Gift card ${code.slice(-4)}`) }).click();
  await expect(page.getByRole('region', { name: 'Card' })).toContainText('holds $25.00');
  await expect(page.getByRole('list', { name: 'History' }).getByRole('listitem')).toHaveCount(3);
  await expectAccessible(page);
  await button(page, 'Show its code').click();
  await expect(page.getByRole('dialog')).toContainText(code);
});

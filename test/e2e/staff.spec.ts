import type { Locator, Page } from '@playwright/test';
import { TEST_SHOP } from '../shell/own-shop.ts';
import {
  CHALK,
  button,
  expectAccessible,
  field,
  open,
  paidHeading,
  scan,
  statusBar,
} from './support/counter.ts';
import { expect, test } from './support/index.ts';

const lockHeading = (page: Page) => page.getByRole('heading', { name: 'Who is at the register?' });

async function typePin(within: Page | Locator, name: string, pin: string) {
  await within
    .getByRole('group', { name: 'Who' })
    .getByRole('button', { name: new RegExp(`^${name}`) })
    .click();
  await field(within, `PIN for ${name}`).fill(pin);
  await field(within, `PIN for ${name}`).press('Enter');
}

test('a cashier signs in, gets a discount approved, and a card finishes behind the lock', async ({
  page,
  station,
}) => {
  await button(page, 'Lock or switch: Owner').click();
  await expect(button(page, 'Cashier 1 Cashier · PIN 3333')).toBeVisible();
  await typePin(page, 'Cashier 1', '9999');
  await expect(page.getByRole('alert')).toHaveText('That PIN is not right.');
  await expectAccessible(page);
  for (let digit = 0; digit < 4; digit++) await button(page, '3').click();
  await button(page, 'Sign in').click();
  await expect(statusBar(page)).toContainText('Cashier 1');
  await expect(page.getByRole('link', { name: 'Items' })).toBeHidden();

  await scan(page, CHALK);
  await button(page, 'Discount').click();
  const form = page.getByRole('dialog').first();
  await field(form, 'Percent off').fill('40');
  await field(form, 'Percent off').press('Enter');
  const approval = page.getByRole('dialog', { name: 'Manager’s approval' });
  await button(approval, 'Cancel').click();
  await expect(form.getByRole('alert')).toHaveText('A manager must approve a discount of 40%.');
  await field(form, 'Percent off').press('Enter');
  await expect(approval).toBeVisible();
  await expectAccessible(page);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.type('2222', { delay: 120 });
  await page.keyboard.press('Enter');
  await expect(statusBar(page)).toContainText('Counter reader ready');
  await button(page, 'Pay $7.97').click();
  await button(page, 'Card').click();
  await expect(button(page, 'Tap approved card')).toBeVisible();

  await page.keyboard.press('F12');
  await expect(page.getByText('A card payment of $7.97 is under way')).toBeVisible();
  await button(page, 'Tap approved card').click();
  await expect(page.getByText('A card payment of $7.97')).toBeHidden();
  await typePin(page, 'Manager', '2222');
  await expect(paidHeading(page)).toBeVisible();

  await page.getByRole('link', { name: 'Set up your own shop' }).click();
  await expect(page.getByText('Your role does not include Switch shop')).toBeVisible();
  await open(page, 'Audit');
  const entries = page.getByRole('list', { name: 'Audit' }).getByRole('listitem');
  await expect(entries.filter({ hasText: 'Sale completed for $7.97' }).first()).toContainText(
    'Cashier 1',
  );
  await field(page, 'Kind').selectOption('Approvals');
  await expect(entries.first()).toContainText('Manager approved a discount of 40% for Cashier 1');
  await expectAccessible(page);
  await station.verify();
});

test('an owner turns PINs on, adds a person, forgets their own PIN, and gets back in', async ({
  page,
  station,
}) => {
  await station.call('host.open', { mode: 'test' });
  await expect(statusBar(page)).toBeHidden();
  await station.call('shop.setUp', { ...TEST_SHOP, mode: 'test', taxRounding: 'order' });
  await open(page, 'Settings', 'Staff');
  await button(page, 'Add the owner').click();
  await field(page, 'Name').fill('Owner');
  await field(page, 'New PIN').fill('8642');
  await field(page, 'New PIN again').fill('8642');
  await button(page, 'Save').click();
  const shown = page.getByRole('dialog', { name: 'Your recovery code' }).getByText(/^[\d-]{29}$/);
  const code = await shown.innerText();
  await button(page, 'I have written it down').click();

  await button(page, 'Add a person').click();
  await field(page, 'Name').fill('Weekend cashier');
  await field(page, 'New PIN').fill('2580');
  await field(page, 'New PIN again').fill('2581');
  await button(page, 'Save').click();
  await expect(page.getByRole('alert')).toHaveText('The two PINs are not the same.');
  await field(page, 'New PIN again').fill('2580');
  await button(page, 'Save').click();
  await expect(page.getByRole('dialog')).toBeHidden();
  await expectAccessible(page);

  await button(page, 'Lock or switch: Owner').click();
  await expect(lockHeading(page)).toBeVisible();
  await page.reload();
  await expect(button(page, 'Weekend cashier Cashier')).toBeVisible();
  await button(page, 'Forgotten PIN').click();
  await field(page, 'Recovery code').fill(code);
  await field(page, 'New PIN').fill('135790');
  await field(page, 'New PIN again').fill('135790');
  await button(page, 'Set the new PIN').click();
  await expect(shown).toBeVisible();
  await expect(shown).not.toHaveText(code);
  await button(page, 'I have written it down').click();
  await button(page, 'Lock or switch: Owner').click();
  await typePin(page, 'Owner', '135790');
  await expect(button(page, 'Add a person')).toBeVisible();
});

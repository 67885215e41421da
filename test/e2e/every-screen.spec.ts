import type { Page } from '@playwright/test';
import { expectAccessible } from './support/counter.ts';
import { expect, test } from './support/index.ts';
import { settled } from './support/settling.ts';

const hashOf = (page: Page) => new URL(page.url()).hash;

/** What has to be scrolled sideways, or has spilled out of its box. */
function tooWide(page: Page) {
  return page
    .locator('.page, .side, .panel, .button, nav, footer')
    .evaluateAll((boxes) =>
      boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.textContent),
    );
}

async function inspect(page: Page) {
  // These are the same on every screen, and are half of what axe would read.
  const exclude =
    hashOf(page) === '#/settings' ? [] : ['nav', '.frame > header', '.frame > footer'];
  await page.emulateMedia({ colorScheme: 'light' });
  await expectAccessible(page, { exclude });
  expect(await tooWide(page), hashOf(page)).toEqual([]);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectAccessible(page, { exclude, runOnly: ['color-contrast', 'link-in-text-block'] });
}

// The screens are found as a person finds them, so a new one is inspected without being listed.
test('every screen and settings page fits 1024 × 768 and passes axe, light and dark', async ({
  page,
}) => {
  test.slow();
  await page.setViewportSize({ width: 1024, height: 768 });
  const found = new Set(['#/sell']);
  const inspected: string[] = [];

  for (const hash of found) {
    await page.evaluate((to) => (location.hash = to), hash);
    await settled(page);
    const links = await page
      .locator('nav a, .page > .heading a')
      .evaluateAll((all) => all.map((link) => link.hash));
    for (const link of links) found.add(link);
    await inspect(page);
    inspected.push(hash);
    for (const tab of (await page.locator('.page > .heading [aria-pressed]').all()).slice(1)) {
      await tab.click();
      await inspect(page);
      inspected.push(hashOf(page));
    }
  }

  // One that is reached in each way: the rail, the sections, a heading's link and a tab.
  expect(inspected).toEqual(
    expect.arrayContaining(['#/attention', '#/settings/shops', '#/orders/deposits', '#/reports/z']),
  );
});

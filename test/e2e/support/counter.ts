import { readFileSync } from 'node:fs';
import { type Locator, type Page, expect } from '@playwright/test';
import { PAST_SALES } from '../../support/practice-history.ts';
import type { Station } from './index.ts';
import { settled } from './settling.ts';

const AXE = readFileSync(new URL(import.meta.resolve('axe-core/axe.min.js')), 'utf8');

/** Loose chalk: 12.50, and 13.28 with tax. */
export const CHALK = '012345678905';

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });
export const field = (within: Page | Locator, label: string) =>
  within.getByLabel(label, { exact: true });
export const paidHeading = (page: Page) => page.getByRole('heading', { name: 'Paid' });
export const statusBar = (page: Page) => page.getByRole('contentinfo');
export const receipt = (page: Page) => page.getByRole('article', { name: 'Receipt' });

export async function open(page: Page, ...links: string[]) {
  for (const name of links) await page.getByRole('navigation').getByRole('link', { name }).click();
  await settled(page);
}

export async function scan(page: Page, code: string) {
  await field(page, 'Search or scan').fill(code);
  await field(page, 'Search or scan').press('Enter');
}

/** Rings up the chalk and opens Pay, with the reader connected. */
export async function payForChalk(page: Page) {
  await expect(statusBar(page)).toContainText('Counter reader ready');
  await scan(page, CHALK);
  await button(page, 'Pay $13.28').click();
}

/** Checks the ledger, and answers each sale exported after the practice shop's history as "number status total". */
export async function verifiedSales(station: Station) {
  await station.verify();
  const [head = [], ...rows] = (await station.exported('sales'))
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  expect(rows.length).toBeGreaterThanOrEqual(PAST_SALES);
  return rows
    .slice(PAST_SALES)
    .map((row) => ['Number', 'Status', 'Total'].map((name) => row[head.indexOf(name)]).join(' '));
}

/** By every rule of axe on the whole page, unless `runOnly` names rules or `exclude` selects parts. */
export async function expectAccessible(
  page: Page,
  scope: { runOnly?: string[]; exclude?: string[] } = {},
) {
  await settled(page);
  if (!(await page.evaluate(`'axe' in window`))) await page.evaluate(`${AXE};0`);
  const found = await page.evaluate(async ({ runOnly, exclude = [] }) => {
    // Describing each element that passed is what takes the time.
    const options = { runOnly, resultTypes: ['violations'], selectors: false };
    const { violations } = await window.axe.run({ exclude }, options);
    return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
  }, scope);
  expect(found, new URL(page.url()).hash).toEqual([]);
}

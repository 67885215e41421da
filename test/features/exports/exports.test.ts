import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { createCustomer } from '../../../src-main/features/customers/index.ts';
import { EXPORTS } from '../../../src-main/station/index.ts';
import { downloaded, exportedLines, exportedRows, exportedText } from '../../support/exports.ts';
import { MONTHLY, PACK, openGym } from '../../support/gym.ts';
import { TAXED, addCustomer, invoiceFor } from '../../support/invoices.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openTill } from '../../support/open-till.ts';
import { readyPayee, ringUpFor } from '../../support/payees.ts';
import { sellGiftCard } from '../../support/returns.ts';
import { sellForCash } from '../../support/selling.ts';
import { sell, shelve } from '../../support/stock.ts';
import { payByCard, sellByCard } from '../../support/stripe-side.ts';

const rowsOf = async (till, kind, options?) => (await exportedLines(till, kind, options)).slice(1);

test('sales, their lines and the reports on them agree, and keep to the days asked for', async () => {
  const till = await openTill({ shop: TAXED });
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  const chalk = await shelve(
    till,
    'Chalk',
    { tracked: true, level: '10', cost: '1.50' },
    { sku: 'CH', taxIds },
  );
  await sell(till, chalk, '3');
  till.clock.skip(DAY_MS);
  await sell(till, chalk, '1');

  const range = { to: '2026-12-21' };
  expect(await rowsOf(till, 'sale-lines', { range })).toEqual([
    'A-000001,2026-12-21,Chalk,,CH,,3,each,4.00,0.00,12.00,1.20,13.20,USD,2026-12-21T15:00:00.000Z,A',
  ]);
  expect(await exportedRows(till, 'sales', { range: 'today' })).toMatchObject([
    { Number: 'A-000002', Total: '4.40' },
  ]);
  const journal = await exportedRows(till, 'journal', { range: { from: '2026-12-22' } });
  expect(new Set(journal.map(({ Reference }) => Reference))).toEqual(new Set(['A-000002']));
  expect(await rowsOf(till, 'sales-by-day')).toEqual([
    '2026-12-21,12.00,USD',
    '2026-12-22,4.00,USD',
  ]);
  expect((await rowsOf(till, 'sales-by-hour')).filter((row) => !row.includes(',0.00'))).toEqual([
    '9,16.00,USD',
  ]);
  expect(await rowsOf(till, 'items-sold')).toEqual(['Chalk,4,each,0.00,16.00,USD']);
  expect(await rowsOf(till, 'stock')).toEqual(['Chalk,CH,6,each,,1.50,9.00,USD']);
  expect(await rowsOf(till, 'summary')).toEqual(
    expect.arrayContaining([
      '2026-12-21,2026-12-22,Takings,Sales,2,16.00,USD',
      '2026-12-21,2026-12-22,Margin,Their cost,,-6.00,USD',
    ]),
  );
  expect(await exportedRows(till, 'items')).toMatchObject([
    { Taxes: 'Tax (10% added)', 'Variant ID': chalk },
  ]);
  await expect(exportedText(till, 'items', { range })).rejects.toThrow('takes no period');
  await expect(downloaded(till, 'sales', { from: '2027-02-01', to: '2027-01-01' })).rejects.toThrow(
    'before the first',
  );
});

test('invoices, their ageing and shifts are exported as the screen shows them', async () => {
  const till = await openTill();
  await till.call('shifts.open', { float: { total: '100' } });
  await invoiceFor(till, await addCustomer(till), '80', { days: '10' });
  await till.call('shifts.close', { count: { total: '99' } });
  till.clock.skip(15 * DAY_MS);
  await sellForCash(till, '5');

  expect(await exportedRows(till, 'invoices')).toMatchObject([
    {
      Customer: 'Ridge School',
      Due: '2026-12-31',
      Status: 'Overdue',
      Owed: '80.00',
      'Days late': '5',
    },
  ]);
  expect(await rowsOf(till, 'ageing')).toContain('2027-01-05,1–30 days late,1,80.00,USD');
  const [short, taken] = [
    'Z report A-0001,2026-12-21,Drawer,Short,,-1.00,USD',
    'X report,2027-01-05,Drawer,Cash taken,,5.00,USD',
  ];
  expect(await rowsOf(till, 'shifts')).toEqual(expect.arrayContaining([short, taken]));
  expect(await rowsOf(till, 'shifts', { range: 'today' })).not.toContain(short);
});

test('money at Stripe names each line’s sale and payout, and payees their balance', async () => {
  const till = await openCardTill();
  await sellByCard(till, '100.00');
  till.clock.skip(3 * DAY_MS);
  await till.clock.advance();
  const [payout] = await exportedRows(till, 'payouts');
  expect(payout).toMatchObject({ Amount: '97.25', Status: 'Paid' });
  expect(await exportedRows(till, 'stripe-lines')).toContainEqual(
    expect.objectContaining({
      Amount: '100.00',
      Fee: '2.75',
      Net: '97.25',
      Sale: 'A-000001',
      Payout: payout.Payout,
    }),
  );

  await ringUpFor(till, await readyPayee(till), '50');
  await payByCard(till);
  expect(await rowsOf(till, 'payees')).toEqual(['Trainer,40.00,40.00,0.00,0.00,USD']);
});

test('members are listed with their plan, last day, classes and tag, until it ends', async () => {
  const gym = await openGym('2027-01-10');
  const [ana, ben] = [await gym.person('Ana'), await gym.person('Ben'), await gym.person('Cy')];
  await gym.sell(await gym.plan('Monthly', '60', MONTHLY), [ana]);
  await gym.sell(await gym.plan('Two classes', '20', PACK), [ben]);
  await gym.call('tags.link', { customerId: ana, code: '000417' });
  expect(await exportedRows(gym.till, 'members')).toMatchObject([
    { Name: 'Ana', Plan: 'Monthly', 'Paid until': '2027-02-09', 'Classes left': '', Tag: '000417' },
    { Name: 'Ben', Plan: 'Two classes', 'Paid until': '2027-02-08', 'Classes left': '2', Tag: '' },
  ]);
  gym.goTo('2027-02-09');
  expect(await exportedRows(gym.till, 'members')).toMatchObject([{ Name: 'Ana' }]);
});

test('no export has a formula, a key or a gift card’s code', async () => {
  const till = await openTill();
  const item = await shelve(
    till,
    '=1+1',
    { tracked: true, level: '1' },
    { sku: '@A1', barcodes: ['-2+3'] },
  );
  await sell(till, item, '3');
  await invoiceFor(
    till,
    await addCustomer(till, '+cmd', { notes: '=A1\n=A2', phone: '+1 413 555 0101' }),
    '5',
  );
  const code = await sellGiftCard(till, '25');

  const files = [];
  for (const kind of EXPORTS)
    files.push(await exportedText(till, kind), (await downloaded(till, kind)).text);
  const cells = files.flatMap((text) => Papa.parse(text, { delimiter: ',' }).data.flat());
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell) && !/^-[\d.]+$/.test(cell))).toEqual([]);
  expect(cells).toEqual(
    expect.arrayContaining([
      "'=1+1",
      "'@A1",
      "'-2+3",
      "'+cmd",
      '-2',
      `Gift card ${code.slice(-4)}`,
    ]),
  );
  expect(cells.join().replaceAll('-', '')).not.toMatch(
    new RegExp(`${code.replaceAll('-', '')}|sk_test`),
  );
  expect(files.filter((text) => !text.startsWith('\uFEFF'))).toEqual([]);
});

test.each([
  ['en-US', "'1/2,'12.50,'012345678905,3.20,1.125,yes"],
  ['de-DE', `'1/2;'12.50;'012345678905;"3,20";"1,1250";yes`],
])('for Excel in %s, codes stay text and numbers are written its way', async (locale, row) => {
  const till = await openTill({ shop: { locale } });
  const item = { price: '3.20', sku: '12.50', barcodes: ['012345678905'], unit: 'kg' };
  await shelve(till, '1/2', { tracked: true, level: '1.125' }, item);
  expect(await downloaded(till, 'items')).toEqual({
    fileName: 'items-2026-12-21.csv',
    text: expect.stringContaining(row),
  });
  expect(await exportedText(till, 'items')).toContain('\n1/2,12.50,012345678905,3.20,1.125,yes');
});

async function crowdedTill() {
  const till = await openTill();
  till.station.context.ledger.write((tx) => {
    for (let n = 0; n < 250; n++)
      createCustomer(tx, { name: `Customer ${n}`, notes: 'n'.repeat(3000) });
  });
  return till;
}

test('a sale goes through in the middle of an export, which shows the shop as it was', async () => {
  const till = await crowdedTill();
  const { id } = await till.call('exports.open', { kind: 'customers' });
  const parts = [await till.call('exports.read', { id })];
  expect((await sellForCash(till, '5')).number).toBe('A-000001');
  await addCustomer(till, 'Zed');
  while (!parts.at(-1).isLast) parts.push(await till.call('exports.read', { id }));
  expect(parts.length).toBeGreaterThan(1);
  expect(
    parts
      .map(({ text }) => text)
      .join('')
      .trim()
      .split('\n'),
  ).toHaveLength(251);
});

test('an export that nobody reads is closed after a minute, and says that it was cut short', async () => {
  const till = await crowdedTill();
  const { id } = await till.call('exports.open', { kind: 'customers' });
  await till.call('exports.read', { id });
  await addCustomer(till, 'Zed');
  const folded = () => till.db.get('PRAGMA wal_checkpoint(PASSIVE)');
  expect(folded().checkpointed).toBeLessThan(folded().log);
  await till.clock.advance(MINUTE_MS);
  await expect(till.call('exports.read', { id })).rejects.toThrow('stopped before its end');
  expect(folded().checkpointed).toBe(folded().log);
});

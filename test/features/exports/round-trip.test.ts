import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { activeCategories, everyItem } from '../../../src-main/features/catalog/index.ts';
import { everyCustomer } from '../../../src-main/features/customers/index.ts';
import { activeTaxes } from '../../../src-main/features/shop/index.ts';
import { stockOf } from '../../../src-main/features/stock/index.ts';
import { exportedRows, exportedText } from '../../support/exports.ts';
import { MONTHLY, PACK, openGym } from '../../support/gym.ts';
import { openOffline, openTill } from '../../support/open-till.ts';

// Not 4E+12, which is reported as a ruined code whoever wrote the file.
const AWKWARD = [
  '=1+1',
  "'=x",
  "'007",
  "'90s",
  '-5',
  '@a',
  '0012',
  '12.50',
  '12.5',
  '1,250',
  '1/2',
  '4E12',
  'a, "b"',
  'a; b',
  'Total',
  'Price',
  'Regular',
  'Default Title',
  'variable',
  '<b>&amp;',
  'Crème 抹茶 🧗',
  'sep=;',
];
const text = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc
    .string({ unit: fc.constantFrom(...`aB0 '"=+-@,;.é`.split('')), minLength: 1, maxLength: 6 })
    .filter((typed) => typed.trim() !== ''),
);
const orBlank = (some) => fc.oneof(fc.constant(''), some);
const decimal = (places: number) =>
  fc.oneof(fc.nat(2000), fc.nat(9_999_999)).map((units) => (units / 10 ** places).toFixed(places));

const TAXES = [
  { name: 'VAT, reduced', rate: '5.5', kind: 'included' },
  { name: '=State (6%)', rate: '6.25', kind: 'added' },
  { name: 'City', rate: '1.125', kind: 'compound' },
].map((tax) => ({ ...tax, isDefault: false }));
const CATEGORIES = ['Gear, new', '+ Food > Hot', '10'];

const variant = fc.record({
  name: text,
  sku: orBlank(text),
  barcodes: fc.array(
    fc.oneof(fc.constantFrom('012345678905', '12345678905', '4006381333932'), text),
    { maxLength: 3 },
  ),
  price: fc.option(decimal(2)),
  stock: fc.record({
    tracked: fc.boolean(),
    level: decimal(3),
    lowAt: orBlank(decimal(3)),
    cost: orBlank(decimal(2)),
  }),
});
const item = fc.record({
  name: text,
  unit: fc.constantFrom('each', 'kg', 'm'),
  category: fc.nat(CATEGORIES.length),
  taxes: fc.subarray([0, 1, 2]),
  favourite: fc.boolean(),
  active: fc.boolean(),
  isPlain: fc.boolean(),
  variants: fc.uniqueArray(variant, {
    minLength: 1,
    maxLength: 3,
    selector: ({ name }) => name.toLowerCase().replace(/\s+/g, ' ').trim(),
  }),
});
const lines = fc.array(text, { maxLength: 3 }).map((each) => each.join('\n'));
const customer = fc
  .record({
    name: orBlank(text),
    email: fc.constantFrom('', 'zoe@example.com', "+O'Sam@example.com"),
    phone: fc.constantFrom('', '+1 413 555 0101', '04135550102'),
    company: orBlank(text),
    address: lines,
    notes: lines,
    reference: orBlank(text),
  })
  .filter(({ name, company, email, phone }) => name + company + email + phone !== '');

async function fill(till, items, customers) {
  const taxIds = activeTaxes(till.db).map(({ id }) => id);
  const categoryIds = [];
  for (const name of CATEGORIES)
    categoryIds.push(await till.call('catalog.saveCategory', { name, colour: 'grey' }));
  for (const { category, taxes, isPlain, active, variants, ...fields } of items) {
    const some = isPlain ? [{ ...variants[0], name: '' }] : variants;
    const quantity = (typed: string) => (fields.unit === 'each' ? typed.split('.')[0] : typed);
    await till.call('stock.saveItem', {
      item: {
        ...fields,
        active,
        categoryId: categoryIds[category] ?? null,
        taxIds: taxes.map((at) => taxIds[at]),
        variants: some.map(({ stock: _stock, ...rest }) => rest),
      },
      stock: some.map(({ stock }) => ({
        ...stock,
        level: quantity(stock.level),
        lowAt: quantity(stock.lowAt),
      })),
    });
  }
  for (const details of customers) await till.call('customers.add', details);
}

/** Read from the tables, so that what an export leaves out is missed. */
function contentsOf({ db }) {
  const sorted = (things: unknown[]) => things.map((thing) => JSON.stringify(thing)).toSorted();
  const items = [...everyItem(db)].map(({ id: _id, categoryId, taxIds, variants, ...fields }) => ({
    ...fields,
    category: activeCategories(db).find(({ id }) => id === categoryId)?.name,
    taxes: sorted(
      activeTaxes(db)
        .filter(({ id }) => taxIds.includes(id))
        .map(({ name, rate, kind }) => [name, rate, kind]),
    ),
    variants: variants.map(({ id, name, sku, barcodes, price }) => {
      const { tracked, level, lowAt, cost } = stockOf(db, id);
      return { name, sku, barcodes, price, level: tracked ? level : null, lowAt, cost };
    }),
  }));
  const customers = [...everyCustomer(db)].map(({ id: _id, ...details }) => details);
  return { items: sorted(items), customers: sorted(customers) };
}

/** Answers the rows that were added or changed. */
async function importText(till, kind, file: string) {
  const bytes = Buffer.from(file);
  const id = await till.call('import.open', { kind, fileName: `${kind}.csv`, size: bytes.length });
  await till.call('import.send', { id, offset: 0, base64: bytes.toString('base64') });
  const preview = await till.call('import.read', { id });
  expect(preview).toMatchObject({ stage: 'preview', summary: { counts: { skipped: 0 } } });
  const pages = ['added', 'archived', 'changed'].map((show) =>
    till.call('import.rows', { id, show }),
  );
  const rows = (await Promise.all(pages)).flatMap((page) => page.rows);
  await till.call('import.start', { id });
  return rows;
}

test.each([
  ['a program', 'en-US', false, 99],
  ['Excel', 'en-US', true, 7],
  ['Excel in German', 'de-DE', true, 5],
])(
  'what is exported for %s gives an empty shop the same items and customers',
  async (_, locale, forExcel, seed) => {
    const some = (thing) => fc.array(thing, { maxLength: 25, size: 'max' });
    await fc.assert(
      fc.asyncProperty(some(item), some(customer), async (items, customers) => {
        const from = await openTill({ shop: { key: null, locale, taxes: TAXES } });
        const to = await openOffline();
        await fill(from, items, customers);
        for (const kind of ['items', 'customers']) {
          const file = await exportedText(from, kind, { forExcel });
          await importText(to, kind, file);
          for (const till of [from, to]) expect(await importText(till, kind, file)).toEqual([]);
        }
        expect(contentsOf(to)).toEqual(contentsOf(from));
      }),
      {
        seed,
        numRuns: 5,
        endOnFailure: true,
      },
    );
  },
);

test('exported members come back on the same plans, with their days, classes and tags', async () => {
  const [from, to] = [await openGym('2027-01-10'), await openGym('2027-01-10')];
  for (const [name, terms, code] of [
    ['Monthly', MONTHLY, '000417'],
    ['Two classes', PACK, 'B2'],
  ] as const) {
    const customerId = await from.person(`On ${name}`);
    await from.sell(await from.plan(name, '60', terms), [customerId]);
    await from.call('tags.link', { customerId, code });
    await to.plan(name, '60', terms);
  }
  await importText(
    to.till,
    'members',
    await exportedText(from.till, 'members', { forExcel: true }),
  );
  const members = async ({ till }) =>
    (await exportedRows(till, 'members')).map((row) =>
      ['Name', 'Plan', 'Paid until', 'Classes left', 'Tag'].map((heading) => row[heading]),
    );
  expect(await members(to)).toEqual([
    ['On Monthly', 'Monthly', '2027-02-09', '', '000417'],
    ['On Two classes', 'Two classes', '2027-02-08', '2', 'B2'],
  ]);
});

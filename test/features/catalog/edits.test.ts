import { expect, test } from 'vitest';
import { eventsOf, stateOf } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';
import { asEdit, stockItem } from '../../support/selling.ts';

const listed = async (till, input) => (await till.call('catalog.items', input)).rows;

test('an edit records only what it changes', async () => {
  const till = await openOffline();
  const item = await stockItem(till, 'Chalk', { price: '5.00' });
  const count = eventsOf(till.db).length;

  await till.call('catalog.saveItem', asEdit(item));
  await till.call('catalog.saveItem', asEdit(item, { favourite: true }));

  const added = eventsOf(till.db).slice(count);
  expect(added.map((event) => JSON.parse(event.payload))).toEqual([
    { item: { favourite: true }, variants: [] },
  ]);
});

test('a removed variant’s barcode no longer scans', async () => {
  const till = await openOffline();
  const variants = ['S', 'M'].map((name) => ({ name, price: '20', barcodes: [`tee-${name}`] }));
  const edit = asEdit(await stockItem(till, 'Tee', { variants }));

  await till.call('catalog.saveItem', { ...edit, variants: edit.variants.slice(1) });

  expect(await till.call('cart.scan', { code: 'tee-S' })).toEqual({ is: 'unknown' });
  expect(await till.call('cart.scan', { code: 'tee-M' })).toEqual({
    is: 'added',
    cart: await till.call('cart.get'),
  });
});

test('an item whose category and tax were removed has neither, and can still be edited', async () => {
  const till = await openOffline();
  const categoryId = await till.call('catalog.saveCategory', { name: 'Gear', colour: 'blue' });
  const tax = { name: 'Tax', rate: '5', kind: 'added', isDefault: true };
  const taxId = await till.call('shop.saveTax', tax);
  await stockItem(till, 'Chalk', { categoryId, taxIds: [taxId] });
  expect(await listed(till, { shelf: { categoryId } })).toMatchObject([
    { categoryId, taxIds: [taxId] },
  ]);

  await till.call('catalog.removeCategory', { id: categoryId });
  await till.call('shop.removeTax', { id: taxId });
  await till.call('catalog.saveItem', asEdit((await listed(till))[0], { name: 'Block chalk' }));

  expect(await listed(till)).toMatchObject([{ name: 'Block chalk', categoryId: null, taxIds: [] }]);
});

test('categories need different names, whatever their case, and pictures count as names', async () => {
  const till = await openOffline();
  const save = (name) => till.call('catalog.saveCategory', { name, colour: 'red' });
  for (const name of ['Café', '☕', '🍕']) await save(name);
  await expect(save('CAFE')).rejects.toThrow('already a category');
  await expect(save('☕')).rejects.toThrow('already a category');
  expect(await till.call('catalog.categories')).toHaveLength(3);
});

test('a bad item is refused with its reason, and nothing changes', async () => {
  const till = await openOffline();
  const edit = asEdit(await stockItem(till, 'Tee'));
  const [variant] = edit.variants;
  const before = stateOf(till.db);

  for (const [changes, message] of [
    [{ name: ' \n' }, 'The item’s name is needed'],
    [{ variants: [] }, 'An item needs a price'],
    [{ variants: [{ ...variant, price: '-1' }] }, 'The price cannot be negative'],
    [
      {
        variants: [
          { name: 'S', price: '1' },
          { name: 's', price: '2' },
        ],
      },
      'a name of its own',
    ],
    [{ variants: ['S', 'M'].map((name) => ({ ...variant, name })) }, 'listed twice'],
    [{ variants: [{ ...variant, id: 'other' }] }, 'variant no longer exists'],
    [{ categoryId: 'gone' }, 'category no longer exists'],
    [{ taxIds: ['gone'] }, 'tax no longer exists'],
  ]) {
    await expect(till.call('catalog.saveItem', { ...edit, ...changes })).rejects.toThrow(message);
  }
  expect(stateOf(till.db)).toEqual(before);
});

test('a long shelf comes in pages, in order of name, with no item missed or repeated', async () => {
  const till = await openOffline();
  const names = Array.from({ length: 70 }, (_, index) => `Item ${100 + index}`);
  for (const name of names.toReversed()) await stockItem(till, name);

  const first = await till.call('catalog.items');
  const second = await till.call('catalog.items', { offset: first.nextOffset });

  expect([...first.rows, ...second.rows].map((item) => item.name)).toEqual(names);
  expect(second.nextOffset).toBeNull();
});

import { expect, test } from 'vitest';
import { costOfGoodsSold } from '../../../src-main/features/stock/index.ts';
import { exportedLines } from '../../support/exports.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { giveBack } from '../../support/returns.ts';
import { deliver, sell, shelve } from '../../support/stock.ts';

test('margin is on the price without its included tax, and value leaves out what is below zero', async () => {
  const taxes = [
    { name: 'Levy', rate: '5', kind: 'added', isDefault: true },
    { name: 'VAT', rate: '20', kind: 'included', isDefault: true },
  ];
  const till = await openTill({ shop: { key: null, taxes } });
  const taxIds = (await till.call('shop.taxes')).map(({ id }) => id);
  const stock = { tracked: true, level: '3', cost: '6' };
  const variantId = await shelve(till, 'Chalk', stock, { price: '12', taxIds });
  await shelve(till, 'Almonds', { ...stock, level: '1.25', cost: '3.98' }, { unit: 'kg' });
  await shelve(till, 'Balm', { ...stock, cost: '' });
  await sell(till, await shelve(till, 'Tape', stock), '5');

  expect((await till.call('stock.get', { variantId, withCosts: true })).costs).toEqual({
    cost: 600,
    margin: { amount: 400, percent: 40 },
    value: 1800,
  });
  expect(await till.call('stock.value')).toEqual({ value: 1800 + 498, uncosted: 1 });
});

test('goods cost what they did when sold, and a restocked return takes that back', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', {});
  const start = till.clock.now();
  await sell(till, variantId, '1');
  await till.call('stock.edit', { variantId, cost: '2.00' });
  const orderId = await sell(till, variantId, '3');
  await deliver(till, [{ variantId, quantity: '10', cost: '2.50' }]);
  await sell(till, variantId, '2');
  await till.clock.advance(1000);
  await giveBack(till, orderId, 0, { restock: true });
  await giveBack(till, orderId, 0, { restock: false });

  expect(costOfGoodsSold(till.db, start, start + 1000)).toEqual([
    { variantId, cost: 3 * 200 + 2 * 250, uncosted: 1000 },
  ]);
  expect(costOfGoodsSold(till.db, start + 1000, start + 2000)).toEqual([
    { variantId, cost: -200, uncosted: 0 },
  ]);
});

test('a cashier sees levels and never a cost', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', { tracked: true, level: '3', cost: '6' });
  const [{ id: itemId }] = (await till.call('catalog.items')).rows;
  await till.call('staff.add', { name: 'Robin', role: 'owner', pin: '4826' });
  const { id } = await till.call('staff.add', { name: 'Kit', role: 'cashier', pin: '7391' });
  await till.call('staff.signIn', { staffId: id, pin: '7391' });

  expect((await till.call('stock.list')).rows).toMatchObject([
    { level: { quantity: '3' }, costs: null },
  ]);
  for (const [name, input] of [
    ['stock.list', { withCosts: true }],
    ['stock.get', { variantId, withCosts: true }],
    ['stock.ofItem', { itemId, withCosts: true }],
    ['stock.value', {}],
    ['stock.delivery', {}],
    ['stock.deliveries', {}],
  ])
    await expect(till.call(name, input)).rejects.toMatchObject({ code: 'not_allowed' });
});

test('the items export has a row for each variant, with its stock', async () => {
  const till = await openOffline();
  const codes = { sku: 'CH', barcodes: ['012345678905', '555'] };
  await sell(till, await shelve(till, 'Chalk, loose', { tracked: true, cost: '1' }, codes), '2');
  await shelve(till, '=Old', {}, { active: false, price: null });
  await till.call('stock.saveItem', {
    item: {
      name: 'Cord',
      unit: 'm',
      variants: ['Red', 'Blue'].map((name) => ({ name, price: '2' })),
    },
    stock: [{}, { tracked: true, level: '7.5', lowAt: '2' }],
  });
  const lines = await exportedLines(till, 'items');
  expect(lines.map((line) => line.split(',').slice(0, -4).join(','))).toEqual([
    'Name,SKU,Barcode,Price,Stock,Active,Variant,Category,Unit,Cost,Low at,Other barcodes',
    '"Chalk, loose",CH,012345678905,4.00,-2,yes,,,each,1.00,,555',
    'Cord,,,2.00,,yes,Red,,m,,,',
    'Cord,,,2.00,7.5,yes,Blue,,m,,2,',
    "'=Old,,,,,no,,,each,,,",
  ]);
});

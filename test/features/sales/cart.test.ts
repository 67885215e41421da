import { expect, test } from 'vitest';
import { stateOf } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';
import { asEdit, stockItem } from '../../support/selling.ts';

async function openCounter() {
  const till = await openOffline();
  const sale = async () => (await till.call('cart.get')).sale;
  const add = (item, typed) => till.call('cart.add', { variantId: item.variants[0].id, ...typed });
  return { till, sale, add };
}

test('the same item joins its line, unless that line has a discount or a note', async () => {
  const { till, sale, add } = await openCounter();
  const chalk = await stockItem(till, 'Chalk', { price: '10' });
  await add(chalk);
  await add(chalk, { quantity: '2' });
  await till.call('cart.editLine', {
    lineId: (await sale()).lastLineId,
    discount: { percent: '15' },
  });
  await add(chalk);
  await till.call('cart.editLine', { lineId: (await sale()).lastLineId, note: 'Gift' });
  await add(chalk);
  await till.call('cart.edit', { discount: { amount: '0.50' } });

  const { lines, total } = await sale();
  expect(lines.map((line) => [line.quantity, line.total])).toEqual([
    ['3', 2522],
    ['1', 989],
    ['1', 989],
  ]);
  expect(total).toBe(4500);
});

test('a weight or an open price is asked for, and a fixed price cannot be overridden', async () => {
  const { till, sale, add } = await openCounter();
  const nuts = await stockItem(till, 'Nuts', { price: '3.98', unit: 'kg', sku: 'N1' });
  const repair = await stockItem(till, 'Repair', { price: null });

  expect(await till.call('cart.scan', { code: 'N1' })).toMatchObject({ is: 'ask' });
  await expect(add(nuts)).rejects.toThrow('The quantity must be a number');
  await expect(add(repair)).rejects.toThrow('The price must be a number');
  await expect(add(nuts, { quantity: '1', price: '1' })).rejects.toThrow('fixed price');
  await add(nuts, { quantity: '1.250' });
  await add(repair, { price: '15' });

  expect((await sale()).lines.map((line) => line.total)).toEqual([498, 1500]);
});

test('the cart survives a restart, and keeps its price when the catalogue changes', async () => {
  const { till, sale, add } = await openCounter();
  const chalk = await stockItem(till, 'Chalk', { price: '10' });
  await add(chalk);
  await till.call('cart.edit', { note: 'For Ada' });
  const before = await sale();

  await till.call(
    'catalog.saveItem',
    asEdit(chalk, { variants: [{ id: chalk.variants[0].id, price: '99' }] }),
  );
  await till.restart();

  expect(await sale()).toEqual(before);
});

test('removing the last line ends the sale, with its discount and note', async () => {
  const { till, sale } = await openCounter();
  await till.ringUp('5');
  await till.call('cart.edit', { discount: { percent: '50' }, note: 'For Ada' });
  await till.call('cart.removeLine', { lineId: (await sale()).lastLineId });
  await till.ringUp('8');
  expect(await sale()).toMatchObject({ total: 800, notes: { order: '' } });
});

test('negative and absurd figures are refused, and change nothing', async () => {
  const { till, sale } = await openCounter();
  const bill = await till.ringUp('50000');
  const lineId = (await sale()).lastLineId;
  const before = stateOf(till.db);

  for (const [name, input, message] of [
    ['cart.addCustom', { amount: '-5' }, 'cannot be negative'],
    ['cart.addCustom', { amount: '0' }, 'more than zero'],
    ['cart.addCustom', { amount: '9'.repeat(40) }, 'cannot be more than'],
    ['cart.addCustom', { amount: '9'.repeat(41) }, 'too long'],
    ['cart.addCustom', { amount: '99999999.99' }, 'A sale cannot come to more than'],
    ['cart.editLine', { lineId, quantity: '99999' }, 'A sale cannot come to more than'],
    ['cart.editLine', { lineId, quantity: '0' }, 'more than zero'],
    ['cart.editLine', { lineId, quantity: '2', discount: { percent: '101' } }, 'more than 100%'],
    ['cart.edit', { discount: { amount: '-1' } }, 'cannot be negative'],
    ['cart.payCash', { ...bill, tendered: '0' }, 'more than zero'],
    ['cart.payCash', { ...bill, tendered: '96385074' }, 'far more than'],
    ['cart.payCash', { ...bill, due: -1 }, 'The amount due is now $50,000.00'],
    ['cart.payOther', { ...bill, amount: '50000.01' }, 'Only $50,000.00 is due'],
  ]) {
    await expect(till.call(name, input)).rejects.toThrow(message);
  }
  expect(stateOf(till.db)).toEqual(before);
});

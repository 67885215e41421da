import { randomUUID } from 'node:crypto';
import { expect, test } from 'vitest';
import { stateOf } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';
import { giveBack } from '../../support/returns.ts';
import { asEdit } from '../../support/selling.ts';
import { bookCount, deliver, levelOf, namesOn, sell, shelve, waste } from '../../support/stock.ts';

test('every movement is in the history, with who and why, and they add up to the level', async () => {
  const till = await openOffline();
  await till.call('staff.add', { name: 'Robin', role: 'owner', pin: '4826' });
  const variantId = await shelve(till, 'Chalk', { tracked: true, level: '10' });
  const orderId = await sell(till, variantId, '3');
  await giveBack(till, orderId, 0, { restock: true });
  await giveBack(till, orderId, 0, { restock: false });
  await deliver(till, [{ variantId, quantity: '12' }], 'Invoice 77');
  await waste(till, variantId, '2', { note: 'Burst' });
  await till.call('stock.edit', { variantId, level: '17' });

  const { rows } = await till.call('stock.history', { variantId });
  expect(rows).toMatchObject([
    { title: 'Count', change: '-1', counted: '17', who: 'Robin' },
    { title: 'Waste: Damaged', change: '-2', note: 'Burst' },
    { title: 'Delivery', change: '12', note: 'Invoice 77' },
    { title: expect.stringMatching(/^Return /), change: '1', orderId },
    { title: 'Sale A-000001', change: '-3', orderId, who: 'Robin' },
    { title: 'Tracking began', change: '10' },
  ]);
  expect(await levelOf(till, variantId)).toBe('17');
  expect(till.verify()).toMatchObject({ ok: true });
});

test('weighed goods are exact, and two lines of one sale both count', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Almonds', { tracked: true, level: '0,6' }, { unit: 'kg' });
  await till.call('cart.add', { variantId, quantity: '0.1' });
  await sell(till, variantId, '0.2');
  await sell(till, variantId, '0.299');
  expect(await levelOf(till, variantId)).toBe('0.001');
});

test('sales made before tracking began, or while it was off, leave the level alone', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Tape', {});
  await sell(till, variantId, '40');
  expect(await levelOf(till, variantId)).toBeNull();
  await till.call('stock.edit', { variantId, tracked: true, level: '5' });
  expect(await levelOf(till, variantId)).toBe('5');

  await till.call('stock.edit', { variantId, tracked: false });
  await sell(till, variantId, '9');
  await deliver(till, [{ variantId, quantity: '6' }]);
  expect(await levelOf(till, variantId)).toBe('6');
  expect((await till.call('stock.history', { variantId })).rows).toHaveLength(1);
});

test('sales made while a count is being typed are kept, through a restart too', async () => {
  const till = await openOffline();
  const chalk = await shelve(till, 'Chalk', { tracked: true, level: '10' });
  const tape = await shelve(till, 'Tape', { tracked: true, level: '10' });
  const balm = await shelve(till, 'Balm', {});
  await till.call('stock.countLine', { variantId: chalk, quantity: '9' });
  await till.call('stock.countLine', { variantId: balm, quantity: '5' });
  for (const variantId of [chalk, tape, balm]) await sell(till, variantId, '2');
  await till.restart();
  await till.call('stock.countLine', { variantId: tape, quantity: '8' });

  expect((await till.call('stock.count')).lines).toMatchObject([
    { counted: '8', onShelf: '8', outcome: { difference: '0' } },
    { counted: '5', onShelf: '3', outcome: 'begins' },
    { counted: '9', onShelf: '7', outcome: { difference: '-1' } },
  ]);
  await bookCount(till);
  const levels = await Promise.all([chalk, tape, balm].map((id) => levelOf(till, id)));
  expect(levels).toEqual(['7', '8', '3']);
});

test('a line of an open count gives way to a newer count of the same item', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', { tracked: true, level: '10' });
  await till.call('stock.countLine', { variantId, quantity: '7' });
  await till.call('stock.edit', { variantId, level: '8' });
  await bookCount(till);
  expect(await levelOf(till, variantId)).toBe('8');
});

test('a delivery or waste that is sent twice is booked once', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', { tracked: true });
  const id = await deliver(till, [{ variantId, quantity: '12', cost: '1.50' }], 'Invoice 77');
  await till.call('stock.deliveryLine', { variantId, quantity: '100' });
  await expect(till.call('stock.bookDelivery', { id })).rejects.toThrow('already been booked');
  const same = { id: randomUUID() };
  await Promise.all([waste(till, variantId, '1', same), waste(till, variantId, '1', same)]);

  expect(await levelOf(till, variantId)).toBe('11');
  expect((await till.call('stock.deliveries')).rows).toMatchObject([
    { reference: 'Invoice 77', lineCount: 1, total: 1800 },
  ]);
});

test('stock runs low, then below zero, which is flagged and never stops a sale', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', { tracked: true, level: '4', lowAt: '3' });
  const states = [];
  for (const quantity of ['1', '3', '2']) {
    states.push((await till.call('stock.get', { variantId })).level.state);
    await sell(till, variantId, quantity);
  }
  expect(states).toEqual(['enough', 'low', 'out']);
  const [item] = (await till.call('catalog.items')).rows;
  expect(await till.call('stock.levels', { itemIds: ['unknown', item.id] })).toEqual([
    [],
    [{ variantId, quantity: '-2', state: 'negative' }],
  ]);
  expect(await namesOn(till, 'low')).toEqual(['Chalk']);
  expect(await till.call('attention.list')).toContainEqual(
    expect.objectContaining({ title: 'Stock of Chalk is below zero' }),
  );

  await till.call('catalog.saveItem', asEdit(item, { active: false }));
  expect(await till.call('stock.warnings')).toEqual({ low: 0, negative: 0 });
  await till.call('catalog.saveItem', asEdit(item));
  expect(await till.call('stock.warnings')).toEqual({ low: 1, negative: 1 });
  await deliver(till, [{ variantId, quantity: '6' }]);
  expect(await namesOn(till, 'low')).toEqual([]);
});

test('bad figures are refused in plain words, and change nothing', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', { tracked: true, level: '4' });
  const untracked = await shelve(till, 'Tape', {});
  const before = stateOf(till.db);
  const item = { name: 'Balm', variants: [{ price: '1' }] };
  const wasted = { id: randomUUID(), cause: 'lost', quantity: '1' };
  for (const [name, input, message] of [
    ['stock.edit', { variantId, level: '1.5' }, 'The stock must be a whole number.'],
    ['stock.edit', { variantId, cost: '2', lowAt: '-1' }, 'The low level cannot be negative.'],
    ['stock.edit', { variantId: 'gone' }, 'That item is no longer on sale.'],
    ['stock.countLine', { variantId, quantity: '' }, 'The count must be a number.'],
    ['stock.countLine', { variantId, quantity: '012345678905' }, 'cannot be more than 9999999'],
    ['stock.deliveryLine', { variantId, quantity: '0' }, 'The quantity must be more than zero.'],
    ['stock.labelLine', { variantId, quantity: '501' }, 'from 1 to 500 labels'],
    ['stock.waste', { ...wasted, variantId: untracked }, 'is not tracked'],
    ['stock.saveItem', { item, stock: [{ cost: 'cheap' }] }, 'The cost must be a number.'],
  ])
    await expect(till.call(name, input)).rejects.toThrow(message);
  expect(stateOf(till.db)).toEqual(before);
});

test('verify notices a level that was edited by hand', async () => {
  const till = await openOffline();
  await shelve(till, 'Chalk', { tracked: true, level: '4' });
  till.db.run('UPDATE stock SET level = 5000');
  expect(till.verify().problem).toContain('level is 5000, but the events give 4000');
});

test('the note on a delivery, a count or waste can be erased, and nothing else that way', async () => {
  const till = await openOffline();
  const variantId = await shelve(till, 'Chalk', { tracked: true });
  await deliver(till, [{ variantId, quantity: '5' }], 'From Sam');
  await waste(till, variantId, '1', { note: 'Sam dropped it' });
  await till.call('stock.countLine', { variantId, quantity: '3' });
  await bookCount(till, 'Sam counted');
  const noted = async () =>
    (await till.call('stock.history', { variantId })).rows.filter(({ note }) => note);
  expect(await noted()).toHaveLength(3);

  for (const { subject } of await noted()) await till.call('stock.eraseNote', { subject });

  expect(await noted()).toEqual([]);
  expect(await levelOf(till, variantId)).toBe('3');
  const subject = await sell(till, variantId, '1');
  await expect(till.call('stock.eraseNote', { subject })).rejects.toThrow('no such delivery');
});

test('a line taken off a list, or a list cleared, books nothing', async () => {
  const till = await openOffline();
  const chalk = await shelve(till, 'Chalk', { tracked: true });
  const tape = await shelve(till, 'Tape', { tracked: true });
  await till.call('stock.deliveryLine', { variantId: chalk, quantity: '5' });
  await till.call('stock.removeLine', { sheet: 'delivery', variantId: chalk });
  await deliver(till, [{ variantId: tape, quantity: '2' }]);
  await till.call('stock.countLine', { variantId: tape, quantity: '9' });
  const { id } = await till.call('stock.count');

  await till.call('stock.clearSheet', { sheet: 'count' });

  await expect(till.call('stock.bookCount', { id })).rejects.toThrow('booked or cleared');
  expect([await levelOf(till, chalk), await levelOf(till, tape)]).toEqual(['0', '2']);
});

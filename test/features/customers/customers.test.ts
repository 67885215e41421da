import { expect, test } from 'vitest';
import { createCustomer } from '../../../src-main/features/customers/index.ts';
import { reverseTender, tendersOf } from '../../../src-main/features/sales/index.ts';
import { ZOE, addCustomer, customerAt, found, merge, sellTo } from '../../support/customers.ts';
import { stateOf } from '../../support/ledger.ts';
import { openOffline } from '../../support/open-till.ts';
import { giveBack } from '../../support/returns.ts';
import { sellForCash } from '../../support/selling.ts';

const atCounter = async (till) => (await till.call('cart.get')).customerId;

test('bad details are refused in plain words, and nothing is written', async () => {
  const till = await openOffline();
  const id = await addCustomer(till, { name: 'Kit' });
  const before = stateOf(till.db);
  for (const [name, input, message] of [
    ['customers.add', { name: ' \t', notes: 'Who?' }, 'Give a name, a company'],
    ['customers.add', { email: 'a@example.com, b@example.com' }, 'must be one address'],
    ['customers.add', { name: 'Kit', phone: 'none' }, 'at least four digits'],
    ['customers.add', { name: 'K'.repeat(151) }, 'at most 150 characters'],
    ['customers.edit', { id, name: '' }, 'Give a name, a company'],
    ['customers.edit', { id: 'nobody', name: 'Kit' }, 'no such customer'],
    ['customers.merge', { keptId: id, duplicateId: id }, 'already the same customer'],
  ])
    await expect(till.call(name, input)).rejects.toThrow(message);
  await till.call('customers.edit', { id, name: ' Kit ' });
  expect(stateOf(till.db)).toEqual(before);
});

test('a search ranks the start of a name, then its words, then the other details', async () => {
  const till = await openOffline();
  for (const details of [
    { name: 'Abe Low', company: 'Marsh & Sons' },
    { name: 'Bo Reed', email: 'marsupial@example.com' },
    { name: 'Cy Marsden', phone: '07700 900123' },
    { name: 'Marsha O’Neil' },
    { name: '山田太郎' },
    ZOE,
  ])
    await addCustomer(till, details);

  expect(await found(till, 'mars')).toEqual(['Marsha O’Neil', 'Cy Marsden', 'Bo Reed', 'Abe Low']);
  for (const typed of [
    'z',
    'quill ZOE',
    '0142',
    '555-01',
    '6175550142',
    'ZQ@marm',
    '@marmalade',
    'OLDSYS-7731',
  ])
    expect([typed, await found(till, typed)]).toEqual([typed, [ZOE.name]]);
  expect(await found(till, '+44 7700 900123')).toEqual(['Cy Marsden']);
  expect(await found(till, 'oneil')).toEqual(['Marsha O’Neil']);
  expect(await found(till, '太郎')).toEqual(['山田太郎']);
  for (const typed of ['"', '%', 'a" OR "b', 'name_words:*', 'walnuts', '()'])
    expect([typed, await found(till, typed)]).toEqual([typed, []]);
  expect(await till.call('customers.alike', { email: '', phone: '617.555.0142' })).toMatchObject([
    ZOE,
  ]);
});

test('a name that starts with the letter comes first, however many others hold it', async () => {
  const till = await openOffline();
  till.station.context.ledger.write((tx) => {
    for (let n = 0; n < 250; n++) createCustomer(tx, { name: `Ann Zed${n}` });
  });
  await addCustomer(till);

  const labels = await found(till, 'z');

  expect([labels[0], labels.length]).toEqual([ZOE.name, 50]);
});

test('the customer stays with the sale through a restart and parking, and reaches its receipt', async () => {
  const till = await openOffline();
  const id = await addCustomer(till);
  await till.call('cart.setCustomer', { customerId: id });
  await till.restart();
  const bill = await till.ringUp('5');
  await till.call('cart.setAside');
  expect(await atCounter(till)).toBeNull();
  await till.call('cart.resume', { orderId: bill.orderId });
  await till.call('cart.payCash', bill);

  const paper = async (kind) =>
    JSON.stringify(await till.call('receipts.get', { kind, id: bill.orderId }));
  expect(await paper('sale')).toContain(`Customer: ${ZOE.name}`);
  expect(await paper('gift')).not.toContain(ZOE.name);
  expect(await atCounter(till)).toBeNull();
  await sellForCash(till, '7');
  expect((await till.call('orders.list', { search: 'zoe' })).rows).toMatchObject([{ total: 500 }]);
});

test('removing the last line keeps the customer, clearing drops them, and an exchange brings them back', async () => {
  const till = await openOffline();
  const id = await addCustomer(till);
  const order = await sellTo(till, id, '9');
  await till.ringUp('5');
  await till.call('cart.setCustomer', { customerId: id });
  await till.call('cart.removeLine', { lineId: (await till.call('cart.get')).sale.lastLineId });
  expect(await atCounter(till)).toBe(id);
  await till.call('cart.clear');
  expect(await atCounter(till)).toBeNull();

  await till.call('returns.startExchange', {
    orderId: order.id,
    returnsSeen: 0,
    wanted: { amount: '9' },
    reason: 'changed_mind',
  });

  expect(await atCounter(till)).toBe(id);
});

test('an order can be given a customer afterwards, but only once', async () => {
  const till = await openOffline();
  const [zoe, kit] = [await addCustomer(till), await addCustomer(till, { name: 'Kit' })];
  const { id: orderId } = await sellForCash(till, '5');

  await till.call('orders.setCustomer', { orderId, customerId: zoe });

  await expect(till.call('orders.setCustomer', { orderId, customerId: kit })).rejects.toThrow(
    'already has a customer',
  );
  expect(await customerAt(till, zoe)).toMatchObject({ orders: 1, bought: 500 });
});

test('a merge joins details, history, debts and store credit, and the old name still finds them', async () => {
  const till = await openOffline();
  const kept = await addCustomer(till, {
    name: 'Zoe Q',
    email: 'new@example.com',
    notes: 'Size 38',
  });
  const duplicate = await addCustomer(till);
  await giveBack(till, (await sellTo(till, duplicate, '12')).id, 0, { to: 'store_credit' });
  const { id: unpaid } = await sellTo(till, kept, '30');
  till.station.context.ledger.write((tx) => reverseTender(tx, unpaid, tendersOf(tx.db, unpaid)[0]));
  await sellForCash(till, '99');

  await merge(till, duplicate, kept);

  expect(await customerAt(till, duplicate)).toMatchObject({
    ...ZOE,
    id: kept,
    name: 'Zoe Q',
    email: 'new@example.com',
    notes: `Size 38\n${ZOE.notes}`,
    orders: 2,
    bought: 4200,
    owed: 3000,
    storeCredit: 1200,
    duplicates: [ZOE],
  });
  const { rows } = await till.call('orders.ofCustomer', { customerId: kept });
  expect(rows.map(({ total }) => total)).toEqual([3000, 1200]);
  for (const typed of ['', 'zoe', 'quillfeather'])
    expect(await found(till, typed)).toEqual(['Zoe Q']);
  expect(till.verify()).toMatchObject({ ok: true });
});

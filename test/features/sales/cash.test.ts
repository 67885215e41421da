import { expect, test } from 'vitest';
import { detailsOf, findOrder, tendersOf } from '../../../src-main/features/sales/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { openOffline } from '../../support/open-till.ts';
import { sellForCash } from '../../support/selling.ts';

test.each([
  { currency: 'USD', price: '12.50', tendered: '20', net: 1250, tax: 78, change: 672 },
  { currency: 'JPY', price: '1,250', tendered: '2000', net: 1250, tax: 78, change: 672 },
  { currency: 'KWD', price: '1.255', tendered: '2', net: 1255, tax: 78, change: 667 },
])('a cash sale in $currency books tax and change in its minor unit', async (given) => {
  const { currency, price, tendered, net, tax, change } = given;
  const taxes = [{ name: 'Tax', rate: '6.25', kind: 'added', isDefault: true }];
  const till = await openOffline({ currency, taxes });
  const [{ id }] = await till.call('shop.taxes');
  await till.call('cart.addCustom', { amount: price, taxIds: [id] });
  const bill = await till.bill();

  await till.call('cart.payCash', { ...bill, tendered });

  expect(tendersOf(till.db, bill.orderId)).toMatchObject([{ amount: net + tax, change }]);
  expect(balances(till.db)).toEqual({ cash: net + tax, sales: -net, [`tax:${id}`]: -tax });
  expect(await till.call('cart.get')).toMatchObject({ sale: null, justPaid: bill.orderId });
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a double click takes a part payment once, and a whole one once', async () => {
  const till = await openOffline();
  const part = { ...(await till.ringUp('30')), tendered: '10' };
  await till.call('cart.payCash', part);
  await expect(till.call('cart.payCash', part)).rejects.toThrow('The amount due is now $20.00');

  const rest = { ...(await till.bill()), reference: 'Slip 7' };
  await till.call('cart.payOther', rest);
  await expect(till.call('cart.payOther', rest)).rejects.toThrow('already paid');

  expect(balances(till.db)).toEqual({ cash: 1000, other_tenders: 2000, sales: -3000 });
});

test('a partly paid sale cannot change until its payment is taken back', async () => {
  const till = await openOffline();
  await till.call('cart.payCash', { ...(await till.ringUp('30')), tendered: '10' });
  await expect(till.call('cart.clear')).rejects.toThrow('Part of this sale is paid');

  const tenderId = (await till.call('cart.get')).sale.tenders[0].id;
  await till.call('cart.takeBack', { tenderId });
  await expect(till.call('cart.takeBack', { tenderId })).rejects.toThrow('no longer part');
  await till.call('cart.clear');

  expect(balances(till.db)).toEqual({});
});

test('a sale discounted to nothing completes with no money moved', async () => {
  const till = await openOffline();
  const { orderId } = await till.ringUp('5');
  await till.call('cart.edit', { discount: { percent: '100' } });
  await till.call('cart.payCash', await till.bill());
  expect([findOrder(till.db, orderId).total, balances(till.db)]).toEqual([0, {}]);
});

test('a sale set aside keeps its note and part payment through a restart, and is numbered when paid', async () => {
  const till = await openOffline();
  const { orderId } = await till.ringUp('30');
  await till.call('cart.edit', { note: 'For Ada' });
  await till.call('cart.payCash', { orderId, due: 3000, tendered: '10' });
  await till.call('cart.setAside');
  expect((await sellForCash(till, '4')).number).toBe('A-000001');
  await till.restart();
  await till.ringUp('6');

  await till.call('cart.resume', { orderId });
  await expect(till.call('cart.resume', { orderId })).rejects.toThrow('no longer parked');
  await till.call('cart.payCash', { orderId, due: 2000 });

  const order = findOrder(till.db, orderId);
  expect([order.number, detailsOf(till.db, order).notes.order]).toEqual(['A-000002', 'For Ada']);
  expect((await till.call('cart.get')).aside).toMatchObject([{ total: 600 }]);
  expect(balances(till.db)).toEqual({ cash: 3400, sales: -3400 });
});

test('a parked sale that is thrown away takes its notes with it', async () => {
  const till = await openOffline();
  const { orderId } = await till.ringUp('30');
  await till.call('cart.edit', { note: 'ring 555-0142' });
  await till.call('cart.setAside');
  await till.call('cart.resume', { orderId });
  expect(till.db.all('SELECT body FROM personal_details')).toHaveLength(1);

  await till.call('cart.clear');

  expect(till.db.all('SELECT body FROM personal_details')).toEqual([]);
  expect(till.verify()).toMatchObject({ ok: true });
});

import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { salesRows } from '../../../src-main/features/orders/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { pressInAttention, problemsAt } from '../../support/counter-view.ts';
import { eventsOf } from '../../support/ledger.ts';
import { openTill } from '../../support/open-till.ts';
import { balanceOf, giveBack, refundAmount, sellGiftCard } from '../../support/returns.ts';

const lastOrder = async (till) => (await till.call('cart.get')).justPaid;

test('a card is topped up, spent in part and put back, and its history says so', async () => {
  const till = await openTill();
  const code = await sellGiftCard(till, '25');
  await till.call('giftCards.sell', { amount: '10', code });
  expect(await balanceOf(till, code)).toBe(2500);
  await till.call('cart.payCash', await till.bill());
  expect(await till.call('giftCards.justSold')).toMatchObject([{ balance: 3500, code: null }]);

  await till.call('giftCards.pay', { ...(await till.ringUp('50')), code });
  const { sale } = await till.call('cart.get');
  expect(sale.due).toBe(1500);
  await till.call('cart.takeBack', { tenderId: sale.tenders[0].id });
  await till.call('giftCards.pay', { ...(await till.bill()), code, amount: '5' });

  const { movements } = await till.call('giftCards.check', { code });
  expect(movements.map(({ cause, amount }) => `${cause} ${amount}`)).toEqual([
    'spent -500',
    'put_back 3500',
    'spent -3500',
    'loaded 1000',
    'loaded 2500',
  ]);
  expect(await till.call('giftCards.liabilities')).toEqual({ gift_card: 3000, store_credit: 0 });
  expect(balances(till.db)).toEqual({ cash: 3500, gift_cards: -3000, receivables: -500 });
});

test('a code is read in any case, without its dashes, and with O or I for a digit', async () => {
  const till = await openTill();
  const code = await sellGiftCard(till, '25');
  expect(code).toMatch(/^[0-9A-Z]{4}(-[0-9A-Z]{4}){3}$/);
  expect(await sellGiftCard(till, '5')).not.toBe(code);

  const misread = code.replaceAll('0', 'O').replaceAll('1', 'I').replaceAll('-', ' ').toLowerCase();

  expect(await balanceOf(till, misread)).toBe(2500);
  expect((await till.call('giftCards.list', { search: code.slice(-4) })).rows).toMatchObject([
    { balance: 2500 },
  ]);
});

test('an unspent card can be returned, and one that has been used cannot', async () => {
  const till = await openTill();
  const unspent = await sellGiftCard(till, '25');
  const unspentOrder = await lastOrder(till);
  const used = await sellGiftCard(till, '30');
  const usedOrder = await lastOrder(till);
  await till.call('giftCards.pay', { ...(await till.ringUp('1')), code: used });

  await expect(giveBack(till, usedOrder, 0)).rejects.toThrow('has only $29.00 left');
  await expect(refundAmount(till, usedOrder, '5')).rejects.toThrow('Only $0.00 is left');
  await giveBack(till, unspentOrder, 0);

  expect(await balanceOf(till, unspent)).toBe(0);
  expect(balances(till.db)).toEqual({ cash: 3000, gift_cards: -2900, sales: -100 });
});

test('discounts and tax pass a gift card by, and an unpaid one never exists', async () => {
  const till = await openTill({
    shop: { taxes: [{ name: 'Tax', rate: '10', kind: 'added', isDefault: true }] },
  });
  await till.call('giftCards.sell', { amount: '50' });
  await till.ringUp('20');
  await till.call('cart.edit', { discount: { amount: '60' } });
  const { sale } = await till.call('cart.get');
  expect(sale).toMatchObject({ orderDiscount: 2000, total: 5000, taxes: [] });

  for (const change of [{ quantity: '2' }, { discount: { percent: '5' } }])
    await expect(
      till.call('cart.editLine', { lineId: sale.lines[0].id, ...change }),
    ).rejects.toThrow('at its full value');
  await till.call('cart.clear');
  expect((await till.call('giftCards.list')).rows).toEqual([]);
});

test('bad amounts and codes are refused, and the card keeps its money', async () => {
  const till = await openTill();
  const empty = await sellGiftCard(till, '5');
  await till.call('giftCards.pay', { ...(await till.ringUp('5')), code: empty });
  const code = await sellGiftCard(till, '25');
  const bill = await till.ringUp('40');
  const refusals = [
    ['giftCards.pay', { ...bill, code: empty }, 'is empty'],
    ['giftCards.pay', { ...bill, code, amount: '25.01' }, 'has only $25.00 left'],
    ['giftCards.pay', { ...bill, code, amount: '41' }, 'Only $40.00 is due'],
    ['giftCards.pay', { ...bill, code, amount: '0' }, 'more than zero'],
    ['giftCards.pay', { ...bill, code, due: 1 }, 'The amount due is now $40.00'],
    ['giftCards.pay', { ...bill, code: code.slice(-4) }, 'No gift card or store credit'],
    ['giftCards.check', { code: "' OR 1=1 --" }, 'No gift card or store credit'],
    ['giftCards.check', { code: ' ' }, 'is needed'],
    ['giftCards.sell', { amount: '0' }, 'more than zero'],
    ['giftCards.sell', { amount: '-5' }, 'cannot be negative'],
    ['giftCards.sell', { amount: '012345678905' }, 'cannot be more than'],
    ['giftCards.sell', { amount: '5', code: 'NOPE' }, 'No gift card or store credit'],
  ];

  for (const [name, input, message] of refusals)
    await expect(till.call(name, input)).rejects.toThrow(message);

  expect(await balanceOf(till, code)).toBe(2500);
  expect(await till.bill()).toEqual(bill);
});

test('a code is in no order, return, list, export or log, and showing it again is on record', async () => {
  const till = await openTill();
  const code = await sellGiftCard(till, '25');
  const soldOn = await lastOrder(till);
  const bill = await till.ringUp('18');
  await till.call('giftCards.pay', { ...bill, code });
  await expect(till.call('giftCards.pay', { ...bill, code })).rejects.toThrow('already paid');
  const made = await giveBack(till, bill.orderId, 0);
  const { rows } = await till.call('giftCards.list');
  expect((await till.call('giftCards.slip', { cardId: rows[0].cardId })).code).toBe(code);

  const sale = await till.call('orders.get', { id: soldOn });
  const logs = join(till.folder, 'logs');
  const seen = JSON.stringify([
    sale,
    made,
    rows,
    [...salesRows(till.db)],
    await till.call('orders.get', { id: bill.orderId }),
    await till.call('returns.get', { id: made.id }),
    await till.call('giftCards.check', { code }),
    till.db.all('SELECT * FROM journal_lines'),
    readdirSync(logs).map((name) => readFileSync(join(logs, name), 'utf8')),
  ]).replaceAll('-', '');

  expect(seen).toContain(`Gift card ${code.slice(-4)}`);
  expect(seen).not.toContain(code.replaceAll('-', '').slice(0, 12));
  expect(sale.timeline.at(-1).text).toBe(`The code of Gift card ${code.slice(-4)} was shown again`);
});

test('25.00 spent as 20.00 and 15.00 on two registers is in Attention until it is written off', async () => {
  const a = await openTill();
  const code = await sellGiftCard(a, '25');
  const b = await openTill({ shop: null, clock: a.clock });
  b.station.context.ledger.receive(eventsOf(a.db));
  await a.call('giftCards.pay', { ...(await a.ringUp('20')), code });
  await b.call('giftCards.pay', { ...(await b.ringUp('15')), code });

  a.station.context.ledger.receive(eventsOf(b.db));

  expect(await problemsAt(a)).toEqual([`Gift card ${code.slice(-4)} is overspent by $10.00`]);
  await pressInAttention(a, 'Write off $10.00');
  expect(await problemsAt(a)).toEqual([]);
  const [{ cardId }] = (await a.call('giftCards.list')).rows;
  expect((await a.call('giftCards.get', { cardId })).balance).toBe(0);
  expect(a.verify()).toMatchObject({ ok: true });
});

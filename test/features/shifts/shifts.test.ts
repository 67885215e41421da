import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { backUpShop, restoreShop } from '../../../src-main/station/index.ts';
import { pressInAttention } from '../../support/counter-view.ts';
import { tempFolder } from '../../support/folders.ts';
import { send, stateOf } from '../../support/ledger.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { plugInPrinter } from '../../support/printing-till.ts';
import { giveBack } from '../../support/returns.ts';
import { sellForCash } from '../../support/selling.ts';
import { closeShift, figuresIn, openShift } from '../../support/shifts.ts';
import { hire, outcome } from '../../support/staff.ts';
import { sellByCard, watchRequests } from '../../support/stripe-side.ts';

test('offline sales of 6.00 and 9.00 stay in the shift that made them, whenever they sync', async () => {
  const till = await openCardTill();
  const other = await openTill({ shop: null });
  send(till, other);
  watchRequests(till, { kind: 'drop_request' });
  await openShift(till, '100.00');
  await openShift(other, '40.00');
  await sellForCash(till, '6.00');
  // A wrong clock puts this one in the time of the next shift.
  till.clock.jump(DAY_MS);
  await sellForCash(till, '9.00');
  till.clock.jump(-DAY_MS);
  const first = await closeShift(till, '115.00');
  expect(first).toMatchObject({
    expected: 11_500,
    variance: 0,
    takings: { sales: { amount: 1500, count: 2 } },
  });

  await openShift(till, '100.00');
  watchRequests(till);
  await till.clock.advance(10 * MINUTE_MS);
  send(till, other);
  send(other, till);

  const noSales = { sales: { amount: 0, count: 0 }, tenders: [] };
  expect(await closeShift(till, '100.00')).toMatchObject({ expected: 10_000, takings: noSales });
  expect(await other.call('shifts.report')).toMatchObject({ expected: 4000, takings: noSales });
  expect({ id: first.id, ...(await other.call('shifts.report', { id: first.id })) }).toEqual(first);
  expect([till.verify().ok, other.verify().ok]).toEqual([true, true]);
});

test('the cash account is the drawer, from the float to a count that is 0.35 short', async () => {
  const till = await openOffline();
  await till.call('shifts.open', { float: { pieces: [{ value: 2000, count: '5' }] } });
  await sellForCash(till, '30.00');
  for (const [kind, amount] of [
    ['paid_in', '5'],
    ['paid_out', '8.40'],
    ['from_safe', '20'],
    ['to_safe', '50'],
  ])
    await till.call('shifts.moveCash', { kind, amount, reason: 'Milk' });
  expect(await till.call('shifts.noSale')).toEqual({ hasDrawer: false });
  expect(balances(till.db).cash).toBe(9660);

  const pieces = [
    [2000, '4'],
    [500, ' 3 '],
    [100, ''],
    [25, '5'],
  ].map(([value, count]) => ({ value, count }));
  const id = await till.call('shifts.close', { count: { pieces } });

  const report = await till.call('shifts.report', { id });
  expect(report.title).toBe('Z report A-0001');
  expect(figuresIn(report, 'Drawer')).toEqual({
    Float: 10_000,
    'Cash taken': 3000,
    'Paid in': 500,
    'Paid out': -840,
    'From the safe': 2000,
    'To the safe': -5000,
    'No sale': 0,
    Expected: 9660,
    Counted: 9625,
    Short: -35,
  });
  expect(figuresIn(report, 'Paid in and out')).toEqual({
    'Paid in: Milk': 500,
    'Paid out: Milk': -840,
    'From the safe: Milk': 2000,
    'To the safe: Milk': -5000,
  });
  expect(figuresIn(report, 'Count')).toEqual({
    '4 × $20.00': 8000,
    '3 × $5.00': 1500,
    '5 × $0.25': 125,
  });
  expect(balances(till.db)).toEqual({
    sales: -3000,
    paid_in: -500,
    paid_out: 840,
    cash_variance: 35,
    safe: 2625,
  });
  expect((await till.call('shifts.print', { id })).parts.flat()).toContainEqual({
    is: 'row',
    label: 'Short',
    value: '-$0.35',
    weight: 'main',
  });
  expect((await till.call('shifts.get')).open).toBeNull();
});

test('the float, a paid out and a no-sale each kick the drawer, and the Z report prints', async () => {
  const till = await openOffline();
  const printer = await plugInPrinter(till, { hasDrawer: true });
  const kick = Buffer.from([0x1b, 0x70]);
  for (const [name, input] of [
    ['shifts.open', { float: { total: '100' } }],
    ['shifts.moveCash', { kind: 'paid_out', amount: '3', reason: 'Milk\u001bp' }],
    ['shifts.noSale', {}],
  ]) {
    await till.call(name, input);
    expect((await printer.next(1))[0].includes(kick)).toBe(true);
  }
  const { id } = await closeShift(till, '98');

  expect(await till.call('shifts.print', { id })).toBeNull();

  const [paper] = await printer.next(1);
  expect(paper.toString('latin1')).toMatch(/Z report A-0001.*Over +\$1\.00.*Paid out: Milk p/s);
  expect(paper.includes(kick)).toBe(false);
});

test('a sale with no shift open opens one, which wants its float before it closes', async () => {
  const till = await openOffline();
  await sellForCash(till, '6.00');
  await till.restart();
  expect((await till.call('shifts.get')).open).toMatchObject({ float: null });
  await expect(closeShift(till, '56')).rejects.toThrow('Enter the float');
  await openShift(till, '50');
  expect(await closeShift(till, '56')).toMatchObject({ expected: 5600, variance: 0 });
});

test('a part-paid sale leaves its cash in this shift, and is a sale of the next', async () => {
  const till = await openOffline();
  await openShift(till, '0');
  const bill = await till.ringUp('30.00');
  await till.call('cart.payCash', { ...bill, tendered: '10' });
  await till.call('cart.setAside');
  const first = await closeShift(till, '10');
  await openShift(till, '0');
  await till.call('cart.resume', { orderId: bill.orderId });
  await till.call('cart.payCash', await till.bill());
  const second = await closeShift(till, '20');

  expect([first.variance, second.variance]).toEqual([0, 0]);
  expect([first, second].map((report) => figuresIn(report, 'Takings'))).toEqual([
    { Sales: 0, Tax: 0, 'Paid on unfinished or earlier sales': 1000, 'Total takings': 1000 },
    { Sales: 3000, Tax: 0, 'Paid earlier, or still to be charged': -1000, 'Total takings': 2000 },
  ]);
});

test('a shift waits for the card on the reader, and a later return leaves its Z report alone', async () => {
  const till = await openCardTill();
  await openShift(till, '50');
  const { orderId } = await till.startCard('20.00');
  await expect(closeShift(till, '50')).rejects.toThrow('A card payment is under way');
  await till.tap();
  const { id, ...first } = await closeShift(till, '50');
  expect(figuresIn(first, 'Tenders')).toEqual({ Card: 2000, 'Total tenders': 2000 });

  await giveBack(till, orderId, 0);

  expect(await till.call('shifts.report', { id })).toEqual(first);
  expect(figuresIn(await till.call('shifts.report'), 'Tenders')).toEqual({
    'Card, paid back': -2000,
    'Total tenders': -2000,
  });
});

test('a card refund that fails and is handed over in cash comes out of the drawer', async () => {
  const till = await openCardTill();
  await openShift(till, '50');
  const { orderId } = await sellByCard(till, '20.00');
  await giveBack(till, orderId, 0);
  await till.clock.advance();
  till.simulator.failRefund(till.simulator.records().refunds[0].id);
  await till.call('feed.check');
  await till.clock.advance();
  await pressInAttention(till, 'Paid back in cash');
  expect(figuresIn(await closeShift(till, '30'), 'Drawer')).toMatchObject({
    'Card refunds paid in cash': -2000,
    Expected: 3000,
    Difference: 0,
  });
});

test('a cashier learns the expected cash only by closing, and sees no earlier Z report', async () => {
  const till = await openOffline();
  const { signIn } = await hire(till);
  await openShift(till, '10');
  const earlier = await closeShift(till, '10');
  await signIn('cashier');
  await openShift(till, '100');
  await sellForCash(till, '23.45');

  expect(JSON.stringify(await till.call('shifts.get'))).not.toMatch(/\b1?2345\b/);
  for (const [name, input] of [
    ['shifts.report'],
    ['shifts.print'],
    ['shifts.closed'],
    ['reports.range', { range: 'today' }],
  ])
    expect([name, await outcome(till.call(name, input))]).toEqual([name, 'not_allowed']);
  expect(await outcome(till.call('shifts.noSale'))).toBe('needs_approval');

  const report = await closeShift(till, '124');
  expect(report).toMatchObject({ expected: 12_345, variance: 55 });
  expect(report.facts).toContainEqual({ label: 'Closed by', value: 'Cashier' });
  expect(await outcome(till.call('shifts.report', { id: earlier.id }))).toBe('not_allowed');
  expect(await outcome(closeShift(till, '123.45'))).toBe('no_shift');
});

test('bad counts and movements are refused in words, and change nothing', async () => {
  const till = await openOffline();
  await openShift(till, '100');
  const before = stateOf(till.db);
  const count = (...pieces) => ({
    count: { pieces: pieces.map(([value, text]) => ({ value, count: text })) },
  });
  const move = (amount, reason) => ({ kind: 'paid_out', amount, reason });
  for (const [name, input, message] of [
    ['shifts.open', { float: { total: '100' } }, 'already has its float'],
    ['shifts.close', { count: { total: '' } }, 'The total must be a number.'],
    ['shifts.close', { count: { total: '-1' } }, 'cannot be negative'],
    ['shifts.close', count([500, '1.5']), 'The count of $5.00 must be a whole number'],
    ['shifts.close', count([500, '012345678905']), 'up to 99999'],
    ['shifts.close', count([300, '1']), 'counted once'],
    ['shifts.close', count([500, '1'], [500, '1']), 'counted once'],
    ['shifts.moveCash', move('0', 'Milk'), 'more than zero'],
    ['shifts.moveCash', move('5', ' '), 'The reason is needed.'],
    ['shifts.report', { id: 'nothing' }, 'no such Z report'],
  ])
    await expect(till.call(name, input)).rejects.toThrow(message);
  expect(stateOf(till.db)).toEqual(before);
});

test('yen are counted in yen, and a currency with no list of coins by its total', async () => {
  const yen = await openTill({ country: 'JP', shop: { key: null } });
  expect(await yen.call('shifts.addUp', { count: { pieces: [{ value: 500, count: '３' }] } })).toBe(
    1500,
  );
  const pesos = await openOffline({ currency: 'MXN' });
  expect((await pesos.call('shifts.get')).denominations).toEqual([]);
  expect(await pesos.call('shifts.addUp', { count: { total: '12.50' } })).toBe(1250);
});

test('a restored shop carries on with the open shift, and never repeats a Z number', async () => {
  const till = await openOffline();
  await openShift(till, '100');
  await sellForCash(till, '5');
  const file = join(tempFolder(), 'backup.sqlite');
  await backUpShop(till.folder, file);
  await closeShift(till, '105');
  till.close();

  await restoreShop(till.folder, file, till.ports);
  await till.start();
  await sellForCash(till, '7');
  expect(await closeShift(till, '112')).toMatchObject({ title: 'Z report A-0002', variance: 0 });
  expect((await till.call('shifts.get')).open).toBeNull();
  expect([balances(till.db).cash, till.verify().ok]).toEqual([undefined, true]);

  const folder = tempFolder();
  await restoreShop(folder, file, till.ports);
  const elsewhere = await openTill({ folder, shop: null });
  expect((await closeShift(elsewhere, '105')).title).toMatch(/^Z report A-\w+-0001$/);
});

test('a closed shift’s reasons can be erased, and the next shift keeps its own', async () => {
  const till = await openTill();
  const payOut = (reason) =>
    till.call('shifts.moveCash', { kind: 'paid_out', amount: '5', reason });
  await openShift(till, '100');
  await payOut('Sam, windows');
  const { id, isErasable } = await closeShift(till, '95');

  await till.call('shifts.eraseReasons', { id });
  await payOut('Milk');

  const erased = await till.call('shifts.report', { id });
  expect([isErasable, erased.isErasable]).toEqual([true, false]);
  expect(figuresIn(erased, 'Paid in and out')).toEqual({ 'Paid out': -500 });
  expect(figuresIn(await till.call('shifts.report'), 'Paid in and out')).toEqual({
    'Paid out: Milk': -500,
  });
});

import { expect, test } from 'vitest';
import { openDraft, saveDraft } from '../../../src-main/features/sales/draft.ts';
import { expectOneShop, race, whileApart } from '../../support/conflicts.ts';
import { pressInAttention, problemsAt } from '../../support/counter-view.ts';
import { CASH_ONLY, openRegisters, syncAll } from '../../support/hub.ts';
import { sendLink } from '../../support/links.ts';
import { readyPayee, ringUpFor } from '../../support/payees.ts';
import { balanceOf } from '../../support/returns.ts';
import { levelOf, shelve } from '../../support/stock.ts';

async function park(till, ...others) {
  const { orderId } = await till.bill();
  await till.call('cart.setAside');
  await syncAll(till, ...others);
  return { orderId };
}

const payCash = async (till) => till.call('cart.payCash', await till.bill());

test('a parked sale comes back on one of three registers that race for it', async () => {
  const all = await openRegisters(3, CASH_ONLY);
  const [a, b] = all;
  await a.call('cart.addCustom', { amount: '12', note: 'For Kit' });
  const parked = await park(...all);
  expect((await a.call('cart.get')).aside).toMatchObject([{ parkedOn: null }]);
  expect((await b.call('cart.get')).aside).toMatchObject([{ parkedOn: 'A' }]);

  const outcomes = await race(...all.map((till) => till.call('cart.resume', parked)));

  expect(outcomes).toEqual(['done', 'not_found', 'not_found']);
  await syncAll(...all);
  const carts = await Promise.all(all.map((till) => till.call('cart.get')));
  expect(carts.flatMap(({ aside }) => aside)).toEqual([]);
  expect(carts.flatMap(({ sale }) => sale?.total ?? [])).toEqual([1200]);
});

test('a sale keeps its note and its payee on another register, and once cleared is gone on both', async () => {
  const [a, b] = await openRegisters(2);
  await ringUpFor(a, await readyPayee(a), '50');
  await a.call('cart.edit', { note: 'For Kit' });
  await b.call('cart.resume', await park(a, b));
  expect(JSON.stringify(await b.call('cart.get'))).toContain('For Kit');
  await payCash(b);
  expect((await b.call('payees.accounts'))[0].earned).toBe(4000);

  await a.ringUp('5');
  const parked = await park(a, b);
  await b.call('cart.resume', parked);
  await b.call('cart.clear');
  await expect(a.call('cart.resume', parked)).rejects.toThrow('no longer parked');
  await expectOneShop([a, b], {});
});

test('a sale that is part paid, or has a link out, stays on its register unless that is revoked', async () => {
  const [a, b] = await openRegisters(2);
  await b.call('cart.payCash', { ...(await b.ringUp('30')), tendered: '10' });
  const partPaid = await park(b, a);
  const { orderId } = await sendLink(b, '8');
  await syncAll(a, b);
  for (const parked of [partPaid, { orderId }])
    await expect(a.call('cart.resume', parked)).rejects.toThrow('began on register B');

  await a.call('hub.revoke', { letter: 'B' });
  await a.call('cart.resume', partPaid);

  expect((await a.bill()).due).toBe(2000);
});

test('the owner can keep a register that is apart to its own parked sales', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  await a.call('conflicts.setLimits', { cardSpend: '', refund: '', mayResume: false });
  await a.ringUp('12');
  const parked = await park(a, b);
  await whileApart([a, b], async () => {
    await expect(b.call('cart.resume', parked)).rejects.toThrow('Register A parked this sale');
    await a.call('cart.resume', parked);
  });
  expect((await a.bill()).due).toBe(1200);
});

test('a sale that another register has finished meanwhile cannot be paid again', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  await a.ringUp('12');
  const parked = await park(a, b);
  await whileApart([a, b], async () => {
    for (const till of [a, b]) await till.call('cart.resume', parked);
    await payCash(b);
  });

  expect((await a.call('cart.get')).sale.finishedAs).toBe('B-000001');
  await expect(payCash(a)).rejects.toThrow('Another register finished this sale as B-000001');
  await a.call('cart.clear');
  await expectOneShop([a, b], { books: { cash: 1200, sales: -1200 } });
});

test.each([
  ['Refund $29.00 on B-000001', '4', 0, { cash: 2900, refunds: 400, gift_cards: -2500 }],
  ['Keep both', '3', 2500, { cash: 5800, gift_cards: -5000 }],
])('a parked sale finished twice is two orders: "%s"', async (button, level, second, books) => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  const variantId = await shelve(a, 'Tape', { tracked: true, level: '5' });
  await a.call('cart.add', { variantId });
  await a.call('giftCards.sell', { amount: '25' });
  const parked = await park(a, b);
  const codes = [];
  await whileApart([a, b], async () => {
    for (const till of [a, b]) {
      await till.call('cart.resume', parked);
      await payCash(till);
      codes.push((await till.call('giftCards.justSold'))[0].code);
      await till.clock.advance(1000);
    }
  });
  await expectOneShop([a, b], {
    problems: ['One sale was finished twice, as A-000001 and B-000001'],
  });

  await pressInAttention(a, button);

  await expectOneShop([a, b], { books: { ...books, sales: -800 } });
  expect(await levelOf(b, variantId)).toBe(level);
  expect([await balanceOf(b, codes[0]), await balanceOf(a, codes[1])]).toEqual([2500, second]);
});

test('one cart finished by a register and by its copy is one order of both, and both codes work', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  await a.ringUp('4');
  await a.call('giftCards.sell', { amount: '25' });
  // As a copied folder would have it.
  const draft = openDraft(a.db);
  b.station.context.ledger.write((tx) => saveDraft(tx, draft));
  const codes = [];
  for (const till of [a, b]) {
    await payCash(till);
    codes.push((await till.call('giftCards.justSold'))[0].code);
    await till.clock.advance(1000);
  }
  await expectOneShop([a, b], {
    problems: ['One sale was finished twice, as A-000001 and B-000001'],
    books: { cash: 5800, sales: -800, gift_cards: -5000 },
  });

  await pressInAttention(b, 'Refund $29.00 on B-000001');

  expect(await problemsAt(b)).toEqual([]);
  await expectOneShop([a, b], {
    books: { cash: 2900, sales: -800, refunds: 400, gift_cards: -2500 },
  });
  expect([await balanceOf(b, codes[0]), await balanceOf(a, codes[1])]).toEqual([2500, 2500]);
});

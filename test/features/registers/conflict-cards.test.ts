import { expect, test } from 'vitest';
import { expectOneShop, race, whileApart } from '../../support/conflicts.ts';
import { pressInAttention } from '../../support/counter-view.ts';
import { CASH_ONLY, openRegisters, syncAll } from '../../support/hub.ts';
import { balanceOf, giveBack, sellGiftCard } from '../../support/returns.ts';
import { sellForCash } from '../../support/selling.ts';

const pay = async (till, price, code, amount) =>
  till.call('giftCards.pay', { ...(await till.ringUp(price)), code, amount });

test('a card of 25.00 pays once when two registers race, though one had not heard of it', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  const code = await sellGiftCard(a, '25');
  await a.sync();

  expect(await race(pay(a, '25', code), pay(b, '25', code))).toEqual(['done', 'empty_card']);

  await expectOneShop([a, b], { books: { cash: 2500, sales: -2500 } });
});

test('a card is either spent or returned, never both', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  const code = await sellGiftCard(a, '25');
  const [{ orderId }] = (await a.call('giftCards.list')).rows;
  await syncAll(a, b);

  const outcomes = await race(giveBack(a, orderId, 0), pay(b, '25', code));

  expect(outcomes.filter((outcome) => outcome === 'done')).toHaveLength(1);
  await expectOneShop([a, b], {});
  expect(await balanceOf(a, code)).toBe(0);
});

test('a plain sale does not wait for a hub that has stopped answering', async () => {
  const [a] = await openRegisters(1, CASH_ONLY);
  a.line.stall();
  // The clock stands still, so a wait for the hub would never end.
  expect((await sellForCash(a, '5')).number).toBe('A-000001');
});

test('apart, one card pays no more than the owner’s limit in all, until the hub is back', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  expect(await a.call('conflicts.limits')).toEqual({
    cardSpend: 10000,
    refund: 10000,
    mayResume: true,
  });
  await expect(
    a.call('conflicts.setLimits', { cardSpend: 'lots', refund: '', mayResume: true }),
  ).rejects.toThrow('The gift card limit');
  await a.call('conflicts.setLimits', { cardSpend: '30', refund: '', mayResume: true });
  const code = await sellGiftCard(a, '200');

  await whileApart([a, b], async () => {
    await pay(b, '20', code);
    await expect(pay(b, '50', code)).rejects.toThrow(
      `The other registers cannot be reached, so Gift card ${code.slice(-4)} can pay only $10.00 for now.`,
    );
    await b.call('giftCards.pay', { ...(await b.bill()), code, amount: '10' });
    await expect(b.call('giftCards.pay', { ...(await b.bill()), code })).rejects.toThrow(
      'cannot be used for now',
    );
    // No other register knows of this one.
    await pay(a, '80', await sellGiftCard(a, '80'));
  });

  await b.call('giftCards.pay', { ...(await b.bill()), code });
  expect(await balanceOf(b, code)).toBe(13000);
});

test('a card that reached the hub a moment before the line failed has the limit', async () => {
  const [a] = await openRegisters(1, CASH_ONLY);
  const code = await sellGiftCard(a, '500');
  await a.station.context.hub.sync.exchange();
  a.line.cut();

  await expect(pay(a, '500', code)).rejects.toThrow('can pay only $100.00');
});

test('25.00 spent as 20.00 and 15.00 apart is written off once, and only in touch', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  const code = await sellGiftCard(a, '25');
  await whileApart([a, b], async () => {
    await pay(a, '20', code);
    await pay(b, '15', code);
  });
  await expectOneShop([a, b], {
    problems: [`Gift card ${code.slice(-4)} is overspent by $10.00`],
    books: { cash: 2500, gift_cards: 1000, sales: -3500 },
  });
  const writeOff = (till) => pressInAttention(till, 'Write off $10.00');
  await whileApart([a, b], () => expect(writeOff(b)).rejects.toThrow('cannot be reached'));

  expect(await race(writeOff(a), writeOff(b))).toEqual(['already_resolved', 'done']);

  await expectOneShop([a, b], { books: { cash: 2500, write_offs: 1000, sales: -3500 } });
  expect(await balanceOf(b, code)).toBe(0);
});

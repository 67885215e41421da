import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { INTEGRATIONS, openCardTill } from '../../support/open-card-till.ts';
import { openOffline } from '../../support/open-till.ts';
import { auditOf, hire, outcome, whoIsAt } from '../../support/staff.ts';

test('keys and sales put the idle lock off, reads do not, and the sale is kept', async () => {
  const till = await openOffline();
  const { signIn } = await hire(till);
  await signIn('cashier');
  await till.clock.advance(4 * MINUTE_MS);
  await till.call('staff.touch');
  await till.clock.advance(4 * MINUTE_MS);
  await till.ringUp('7.00');
  await till.clock.advance(5 * MINUTE_MS - 1);
  await till.call('cart.get');
  const pushes = [];
  till.pushes.add((push) => pushes.push(...push.message));

  await till.clock.advance(1);

  expect(pushes).toContain('staff');
  expect(await outcome(till.call('staff.touch'))).toBe('locked');
  await signIn('manager');
  expect((await till.bill()).due).toBe(700);
  expect((await auditOf(till))[1]).toBe('Cashier: Left the register idle until it locked');
});

test('it locks after a sleep and with the clock set back, and never once turned off', async () => {
  const till = await openOffline();
  const { signIn } = await hire(till);
  await till.call('staff.setIdleLock', { minutes: 1 });
  till.clock.skip(HOUR_MS);
  expect(await outcome(till.call('cart.get'))).toBe('locked');

  await signIn('owner');
  till.clock.jump(-DAY_MS);
  await till.clock.advance(MINUTE_MS);
  expect(await whoIsAt(till)).toBe('locked');

  await signIn('owner');
  for (const minutes of [-1, 1.5, 241])
    await expect(till.call('staff.setIdleLock', { minutes })).rejects.toThrow('up to 240');
  await till.call('staff.setIdleLock', { minutes: 0 });
  await till.clock.advance(HOUR_MS);
  expect(await whoIsAt(till)).toBe('Owner');
});

const sellerOf = (till) => till.db.all(`SELECT staff FROM events WHERE type = 'sale.completed'`);

test.each(INTEGRATIONS)(
  'a %s card payment finishes while locked, as the sale of who started it',
  async (integration) => {
    const till = await openCardTill({ integration });
    const { ids, signIn } = await hire(till);
    await till.call('staff.setIdleLock', { minutes: 1 });
    await signIn('cashier');
    const { orderId } = await till.startCard('18.40');
    await till.clock.advance(MINUTE_MS);
    expect([await whoIsAt(till), (await till.payment()).step]).toEqual([
      'locked',
      'waiting_for_card',
    ]);

    await till.tap();
    await till.clock.advance(10_000);

    expect(sellerOf(till)).toEqual([{ staff: ids.cashier }]);
    await signIn('manager');
    expect(await till.call('orders.get', { id: orderId })).toMatchObject({
      status: 'paid',
      total: 1840,
    });
  },
);

test('a card payment resumes after a restart with nobody signed in, and stays its cashier’s', async () => {
  const till = await openCardTill();
  const { ids, signIn } = await hire(till);
  await signIn('cashier');
  await till.startCard('9.00');
  await till.restart();
  await till.clock.advance(5000);
  expect([await whoIsAt(till), (await till.payment()).step]).toEqual([
    'locked',
    'waiting_for_card',
  ]);

  await signIn('manager');
  await till.tap();

  expect(sellerOf(till)).toEqual([{ staff: ids.cashier }]);
});

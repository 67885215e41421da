import { expect, test } from 'vitest';
import { MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { exchange } from '../../support/ledger.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openTill } from '../../support/open-till.ts';
import { sellByCard } from '../../support/stripe-side.ts';
import { feeEvents } from './fee-events.ts';

async function twoRegisters() {
  const a = await openCardTill();
  const b = await openTill({ shop: null, clock: a.clock, simulator: a.simulator });
  const sync = () => exchange(a, b);
  sync();
  await b.call('account.setKey', { key: 'sk_test_till' });
  await sellByCard(a, '100.00');
  return { a, b, sync };
}

test('a fee read before its payment is known is booked once the payment is', async () => {
  const { b, sync } = await twoRegisters();
  await b.call('money.refresh');
  expect(balances(b.db)).toEqual({});
  sync();
  await b.clock.wakeAfter(5 * MINUTE_MS);
  expect(balances(b.db)).toEqual({ stripe_balance: 9725, stripe_fees: 275, sales: -10_000 });
});

test.each([
  ['before', 2],
  ['after', 1],
])(
  'a register that reads a fee %s hearing that another booked it leaves it booked once',
  async (when, events) => {
    const { a, b, sync } = await twoRegisters();
    sync();
    await a.call('money.refresh');
    if (when === 'after') sync();
    await b.call('money.refresh');
    sync();
    for (const till of [a, b]) {
      expect([feeEvents(till).length, balances(till.db).stripe_fees]).toEqual([events, 275]);
      expect(till.verify().ok).toBe(true);
    }
  },
);

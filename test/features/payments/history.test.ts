import { expect, test, vi } from 'vitest';
import { DAY_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { pressInAttention } from '../../support/counter-view.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { refundAmount } from '../../support/returns.ts';
import { dashboardOf, sellByCard } from '../../support/stripe-side.ts';

test('Attention reads no settled payment, return or refund, however many there are', async () => {
  const till = await openCardTill();
  const { orderId, intentId } = await sellByCard(till, '40.00');
  await refundAmount(till, orderId, '5.00');
  await dashboardOf(till).refunds.create({ payment_intent: intentId, amount: 100 });
  await till.clock.advance(MINUTE_MS);
  await pressInAttention(till, 'Mark as seen');

  const reads = vi.spyOn(till.db, 'all');
  expect(await till.call('attention.list')).toEqual([]);

  const plans = reads.mock.calls
    .filter(([sql]) => /FROM (payments|card_)/.test(sql))
    .flatMap(([sql, ...values]) => till.db.sqlite.prepare(`EXPLAIN QUERY PLAN ${sql}`).all(values))
    .map(({ detail }) => detail);
  // Each of these indexes holds only the exceptions.
  expect([...new Set(plans.filter((plan) => /^(SCAN|SEARCH)/.test(plan)))]).toEqual([
    'SCAN payments USING INDEX payments_unsettled',
    'SEARCH own USING INDEX payments_by_intent (intent_id=?)',
    'SCAN payments USING INDEX payments_owed_back',
    'SCAN payments USING INDEX payments_stray',
    'SCAN card_refunds USING INDEX card_refunds_made_elsewhere',
    'SCAN payments USING INDEX payments_overpaid_back',
    'SCAN card_charges USING INDEX card_charges_failed',
  ]);
});

test('looking for a lost intent reads back minutes, in a shop years old with no card sale', async () => {
  const till = await openCardTill();
  till.clock.skip(700 * DAY_MS);
  await till.clock.advance(MINUTE_MS);
  till.simulator.inject({ kind: 'drop_reply', method: 'POST', path: 'payment_intents$', times: 1 });
  const sentBefore = till.simulator.requests.length;
  await till.startCard('9.00');
  await till.clock.advance(5000);

  const { params } = till.simulator.requests
    .slice(sentBefore)
    .find(({ method, path }) => method === 'GET' && path === '/v1/payment_intents');
  expect(till.clock.now() - params.created.gte * 1000).toBeLessThan(3 * MINUTE_MS);
  expect(await till.payment()).toMatchObject({ step: 'waiting_for_card' });
});

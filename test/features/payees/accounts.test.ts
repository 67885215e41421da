import { join } from 'node:path';
import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { backUpShop, restoreShop } from '../../../src-main/station/index.ts';
import { filesHolding } from '../../support/bytes.ts';
import { tempFolder } from '../../support/folders.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { openTill } from '../../support/open-till.ts';
import { addPayee, checkedBalance, readyPayee, ringUpFor } from '../../support/payees.ts';
import { refundAmount } from '../../support/returns.ts';
import { payByCard } from '../../support/stripe-side.ts';

const statusAt = async (till) => (await till.call('payees.list'))[0].status;
const creating = { method: 'POST', path: '^/v1/accounts$' };

test.each([
  { kind: 'drop_reply' },
  { kind: 'late' },
  { kind: 'status', status: 500, when: 'before' },
  { kind: 'status', status: 500, when: 'after' },
])('a payee gets one Stripe account through %o', async (fault) => {
  const till = await openTill();
  till.simulator.inject({ ...creating, ...fault });
  await addPayee(till);
  await till.clock.advance(MINUTE_MS);
  till.simulator.deliverLate();

  expect([await statusAt(till), till.simulator.records().connectedAccounts]).toMatchObject([
    'unfinished',
    [{ controller: { stripe_dashboard: { type: 'express' } } }],
  ]);
});

test('a reply lost before two days offline still leaves one account', async () => {
  const till = await openTill();
  till.simulator.inject({ ...creating, kind: 'drop_reply' });
  await addPayee(till);
  till.close();
  till.clock.skip(2 * DAY_MS);
  await till.restart();

  expect(await statusAt(till)).toBe('unfinished');
  expect(till.simulator.records().connectedAccounts).toHaveLength(1);
});

test('a key that could not read transfers opens no account, and says what it lacks', async () => {
  const till = await openTill();
  till.simulator.addKey('sk_test_till', { denied: ['/v1/transfers'] });
  await addPayee(till);

  expect((await till.call('payees.list'))[0].whyNotReady).toContain('permission for: Transfers.');
  expect(till.simulator.records().connectedAccounts).toEqual([]);
});

test('a new platform is told which of Stripe’s settings to turn on, and the account then opens', async () => {
  const till = await openTill();
  till.simulator.setAccountsV1(false);
  await addPayee(till);
  const [{ key, detail, actions }] = await till.call('attention.list');
  expect(detail).toContain('turn on “Accounts v1 support”');

  till.simulator.setAccountsV1(true);
  await till.call('attention.resolve', { key, action: actions[0].label });
  await till.clock.advance();
  expect(await statusAt(till)).toBe('unfinished');
});

test('the status follows the sign-up by itself, and leaving the page finishes nothing', async () => {
  const till = await openTill();
  const { id } = await addPayee(till);
  const statuses = [];
  for (const choice of ['leave', 'review', 'finish']) {
    const { url } = await till.call('payees.makeLink', { id });
    till.simulator.browse(url);
    till.simulator.browse(url, choice);
    await till.clock.advance(2000);
    statuses.push(await statusAt(till));
  }
  expect(statuses).toEqual(['unfinished', 'verifying', 'ready']);
});

test('a payee who is not ready is refused when chosen, at Card, and by Stripe, and cash still works', async () => {
  const till = await openCardTill();
  const unready = await addPayee(till, { name: 'Newcomer' });
  await expect(ringUpFor(till, unready, '40')).rejects.toThrow(
    'Newcomer cannot be paid through Stripe. They have not finished signing up',
  );
  await till.call('cart.clear');
  await till.call('payees.remove', { id: unready.id });

  const payee = await readyPayee(till);
  const bill = await ringUpFor(till, payee, '40');
  await till.clock.advance();
  till.simulator.setAccountStage(payee.accountId, 'restricted');
  const paymentId = await till.call('payments.start', bill);
  await till.clock.advance();
  expect((await till.payment()).problem).toContain('not letting this sale’s payee receive');
  await till.call('payments.cancel', { paymentId });

  await till.call('payees.check', { id: payee.id });
  await expect(till.call('payments.start', bill)).rejects.toThrow('Stripe has paused their');
  expect(await till.call('attention.list')).toMatchObject([
    { title: 'Trainer can no longer be paid through Stripe' },
  ]);
  await till.call('cart.payCash', bill);
  expect(await checkedBalance(till)).toEqual({ earned: 3200, throughStripe: 0, owed: 3200 });

  till.simulator.setAccountStage(payee.accountId, 'enabled');
  till.clock.skip(7 * HOUR_MS);
  await till.clock.advance();
  expect(await till.call('attention.list')).toEqual([]);
});

test('bad terms are refused, and a payee is removed only when square, which erases the name', async () => {
  const till = await openTill();
  const payee = await readyPayee(till, { name: 'Zzyzx Coaching' });
  const saving = (fields) => till.call('payees.save', { name: 'B', percent: '5', ...fields });
  await expect(saving({ percent: '101' })).rejects.toThrow('cannot be more than 100%');
  await expect(saving({ fixed: '0.005' })).rejects.toThrow('at most 2 decimals');
  await expect(saving({ name: 'zzyzx coaching' })).rejects.toThrow('already a payee');

  const bill = await ringUpFor(till, payee, '10');
  await till.call('cart.payCash', bill);
  const { id } = payee;
  await expect(till.call('payees.remove', { id })).rejects.toThrow('Settle up first');
  await expect(till.call('payees.settle', { id, owed: 800, amount: '9' })).rejects.toThrow('$8.00');
  await till.call('payees.settle', { id, owed: 800, amount: '4' });
  await expect(till.call('payees.settle', { id, owed: 800, amount: '4' })).rejects.toThrow('now');
  await till.call('payees.settle', { id, owed: 400, amount: '4' });
  await till.call('payees.remove', { id });

  expect([await till.call('payees.list'), filesHolding(till.folder, 'Zzyzx')]).toEqual([[], []]);
  await refundAmount(till, bill.orderId, '5');
  expect(await till.call('payees.accounts')).toMatchObject([
    { name: 'A former payee', owed: -400 },
  ]);
  expect(till.verify()).toMatchObject({ ok: true });
});

test('a restore finds the payee and their payment again, and its refund is reversed', async () => {
  const till = await openCardTill();
  const backup = join(tempFolder(), 'backup.sqlite');
  await backUpShop(till.folder, backup);
  const { orderId } = await ringUpFor(till, await readyPayee(till), '50');
  await payByCard(till);

  till.close();
  await restoreShop(till.folder, backup, till.ports);
  await till.restart();
  const [{ key }] = await till.call('attention.list');
  await till.call('attention.resolve', { key, action: 'Record it as a sale' });
  expect(await statusAt(till)).toBe('no_fee');
  expect(await checkedBalance(till)).toEqual({ earned: 4000, throughStripe: 4000, owed: 0 });

  await refundAmount(till, orderId, '10');
  await till.clock.advance();
  expect(await checkedBalance(till)).toEqual({ earned: 3200, throughStripe: 3200, owed: 0 });
  expect(till.simulator.records().connectedAccounts).toHaveLength(1);
});

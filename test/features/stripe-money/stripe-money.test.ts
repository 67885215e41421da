import { expect, test } from 'vitest';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../../src-main/base/clock.ts';
import { journalRows } from '../../../src-main/features/reports/index.ts';
import { balances } from '../../../src-main/ledger/index.ts';
import { problemsAt } from '../../support/counter-view.ts';
import { openCardTill } from '../../support/open-card-till.ts';
import { readyPayee, ringUpFor } from '../../support/payees.ts';
import { refundAmount } from '../../support/returns.ts';
import { figuresIn } from '../../support/shifts.ts';
import { dashboardOf, payByCard, sellByCard, watchRequests } from '../../support/stripe-side.ts';
import { feeEvents } from './fee-events.ts';

const MONEY_READS = /^GET \/v1\/(balance|payouts)/;

async function sellOnWebsite(till, amount) {
  const { latest_charge: chargeId } = await dashboardOf(till).paymentIntents.create({
    amount,
    currency: 'usd',
    allowed_payment_method_types: ['card'],
    payment_method: 'pm_card_visa',
    confirm: true,
    description: 'Order for Maria',
  });
  return chargeId;
}

async function latestPayout(till) {
  const { rows } = await till.call('money.payouts');
  return till.call('money.payout', { id: rows[0].id });
}

async function linesOf(till, { id }, filter) {
  const { rows } = await till.call('money.lines', { id, filter });
  return rows.map(({ what, owner, order, amount, fee }) => [
    what,
    order?.number ?? owner,
    amount,
    fee,
  ]);
}

test('a payout of 117.92 is traced to the cent, and only the shop’s own fees are booked', async () => {
  const till = await openCardTill();
  const kept = await sellByCard(till, '100.00');
  const disputed = await sellByCard(till, '40.00');
  await refundAmount(till, kept.orderId, '10.00');
  await till.clock.advance(1000);
  till.simulator.openDispute(disputed.chargeId);
  await sellOnWebsite(till, 5000);
  till.simulator.billFee(145, 'Terminal data');
  await till.clock.wakeAfter(3 * DAY_MS);

  const payout = await latestPayout(till);
  expect(payout).toMatchObject({ amount: 11_792, status: 'paid' });
  expect(figuresIn(payout, 'This shop')).toEqual({
    Payments: 14_000,
    Refunds: -1000,
    Disputes: -4000,
    'Stripe’s fees': -1888,
    Net: 7112,
  });
  expect(figuresIn(payout, 'The payout')).toEqual({
    'This shop': 7112,
    'Other systems': 4825,
    'Account fees': -145,
    Total: 11_792,
  });
  expect(await linesOf(till, payout, 'sales')).toEqual([
    ['Payment', 'A-000002', 4000, 113],
    ['Payment', 'A-000001', 10_000, 275],
  ]);
  expect(await linesOf(till, payout, 'returned')).toEqual([
    ['Dispute', 'A-000002', -4000, 1500],
    ['Refund', 'A-000001', -1000, 0],
  ]);
  expect(await linesOf(till, payout, 'others')).toEqual([
    ['Terminal data', 'account', -145, 0],
    ['Payment', 'other_system', 5000, 175],
  ]);
  expect(till.db.sqlite.serialize().includes('Maria')).toBe(false);

  // With payouts unbooked, the account holds exactly the shop's part of them.
  expect(balances(till.db)).toMatchObject({ stripe_fees: 1888, stripe_balance: 7112 });
  const exported = [...journalRows(till.db, () => undefined)].filter(
    (row) => row[1] === 'Stripe fees',
  );
  expect(exported.map((row) => `${row[4]} ${row[2]}`).toSorted()).toEqual([
    'A-000001 2.75',
    'A-000002 1.13',
    'A-000002 15.00',
  ]);
  const report = await till.call('reports.range', { range: 'this_month' });
  expect(Object.values(figuresIn(report, 'Stripe’s fees'))).toEqual([1888]);
  const { fees } = await till.call('money.overview');
  expect(fees.rows.map(({ amount }) => amount)).toEqual([388, 1500, 175, 145, 2208]);
  expect(till.verify().ok).toBe(true);
});

test('a payee’s share, its fee and their reversals are traced to the order, as the journal has them', async () => {
  const till = await openCardTill();
  const { orderId } = await ringUpFor(till, await readyPayee(till), '200');
  await payByCard(till);
  await refundAmount(till, orderId, '50.00');
  await till.clock.advance(MINUTE_MS);
  till.simulator.payOut();
  await till.call('money.refresh');

  const payout = await latestPayout(till);
  expect(await linesOf(till, payout, 'others')).toEqual([]);
  expect(figuresIn(payout, 'This shop')).toEqual({
    Payments: 20_000,
    Refunds: -5000,
    'Transfers to payees': -15_000,
    'Kept from payees’ sales': 3000,
    'Stripe’s fees': -545,
    Net: 2455,
  });
  expect(balances(till.db).stripe_balance).toBe(payout.amount);
});

test('disputes are listed by deadline, whoever took the payment, until they are decided', async () => {
  const till = await openCardTill();
  const [first, second] = [await sellByCard(till, '20.00'), await sellByCard(till, '30.00')];
  const dueBy = Math.floor(till.simulator.now() / 1000) * 1000 + 7 * DAY_MS;
  till.simulator.openDispute(first.chargeId);
  await till.clock.wakeAfter(2 * DAY_MS);
  till.simulator.openDispute(await sellOnWebsite(till, 900));
  till.simulator.closeDispute(till.simulator.openDispute(second.chargeId), 'won');
  await till.clock.wakeAfter(6 * DAY_MS);
  expect((await till.call('money.overview')).disputes).toMatchObject([
    { amount: 2000, order: { number: 'A-000001' }, respondBy: dueBy, isOverdue: true },
    { amount: 900, isOurs: false, order: null, awaitsEvidence: true, isOverdue: false },
    { amount: 3000, status: 'won', awaitsEvidence: false },
  ]);
});

test('offline after a restart, everything is still there with its true age', async () => {
  const till = await openCardTill();
  await sellByCard(till, '100.00');
  await till.clock.wakeAfter(2 * DAY_MS);
  await sellByCard(till, '20.00');
  await till.call('money.refresh');
  const readAt = till.clock.now();
  till.simulator.setOffline(true);
  till.clock.skip(DAY_MS);
  await till.restart();

  await expect(till.call('money.refresh')).rejects.toThrow('Stripe cannot be reached');
  expect(await till.call('money.age')).toMatchObject({
    readAt,
    problem: expect.stringContaining('cannot be reached'),
  });
  expect((await till.call('money.overview')).balances).toMatchObject([
    { currency: 'USD', pending: 1941, available: 0, onItsWay: 9725 },
  ]);
  expect(await linesOf(till, await latestPayout(till))).toEqual([
    ['Payment', 'A-000001', 10_000, 275],
  ]);

  till.simulator.setOffline(false);
  await till.clock.advance(MINUTE_MS);
  expect((await till.call('money.age')).problem).toBe('The last reading did not get through.');
  await till.call('money.refresh');
  expect(await till.call('money.age')).toMatchObject({ readAt: till.clock.now(), problem: null });
});

test('an idle day costs 18 reads, and looking at the screen at most 3 in five minutes', async () => {
  const till = await openCardTill();
  await sellByCard(till, '100.00');
  await till.clock.wakeAfter(4 * DAY_MS);
  const seen = watchRequests(till);
  const reads = () => seen.splice(0).filter((request) => MONEY_READS.test(request)).length;
  for (let hour = 0; hour < 24; hour++) await till.clock.wakeAfter(HOUR_MS);
  expect(reads()).toBe(18);

  await till.clock.wakeAfter(6 * MINUTE_MS);
  for (let look = 0; look < 4; look++) {
    await till.call('money.age');
    await linesOf(till, await latestPayout(till));
    await till.clock.advance(MINUTE_MS);
  }
  expect(reads()).toBe(3);
});

test('a long payout is read in pages, resumes after a restart, and shows nothing until it is whole', async () => {
  const till = await openCardTill();
  await sellByCard(till, '100.00');
  for (let fee = 0; fee < 449; fee++) till.simulator.billFee(2, 'Billing');
  till.simulator.payOut();

  async function readUntilCutOff(pages) {
    till.simulator.setFaultSource(({ path }) =>
      path === '/v1/balance_transactions' && pages-- <= 0 ? { kind: 'drop_reply' } : undefined,
    );
    await expect(till.call('money.refresh')).rejects.toThrow('cannot be reached');
    await till.restart();
  }
  // 451 lines take five pages, and the payout's own list of them five more.
  await readUntilCutOff(3);
  await till.clock.wakeAfter(3 * HOUR_MS);
  await readUntilCutOff(2 + 5 + 4);
  expect((await latestPayout(till)).statements).toBeNull();
  const seen = watchRequests(till);
  await till.call('money.refresh');
  expect(seen.filter((request) => request.endsWith('balance_transactions'))).toHaveLength(1 + 1);

  const payout = await latestPayout(till);
  expect(figuresIn(payout, 'The payout')).toEqual({
    'This shop': 9725,
    'Account fees': -898,
    Total: 8827,
  });
  const ids = [];
  for (let offset = 0; offset !== null;) {
    const page = await till.call('money.lines', { id: payout.id, offset });
    expect(page.rows.length).toBeLessThanOrEqual(50);
    ids.push(...page.rows.map(({ id }) => id));
    offset = page.nextOffset;
  }
  expect([ids.length, new Set(ids).size]).toEqual([450, 450]);
  expect(feeEvents(till)).toHaveLength(1);
});

test('an Interac fee that Stripe lists an hour late is still booked', async () => {
  const till = await openCardTill({ country: 'CA' });
  await sellByCard(till, '30.00', { number: '4506445006931933' });
  await till.clock.wakeAfter(50 * MINUTE_MS);
  await till.call('money.refresh');
  expect(balances(till.db).stripe_fees).toBeUndefined();
  await till.clock.wakeAfter(4 * HOUR_MS);
  expect(balances(till.db)).toMatchObject({ stripe_fees: 15, stripe_balance: 2985 });
});

test('a payout that fails weeks after it was paid goes to Attention, and its money is found in later ones', async () => {
  const till = await openCardTill();
  await sellByCard(till, '100.00');
  await till.clock.wakeAfter(40 * DAY_MS);
  const { id, status } = await latestPayout(till);
  expect(status).toBe('paid');
  till.simulator.failPayout(id);
  await dashboardOf(till).payouts.create({ amount: 2000, currency: 'usd' });
  await till.call('money.refresh');
  expect(await latestPayout(till)).toMatchObject({
    amount: 2000,
    itemised: 'never',
    statements: null,
  });
  expect(await problemsAt(till)).toEqual(['A payout of $97.25 did not reach the bank']);

  await till.clock.wakeAfter(DAY_MS);
  expect(figuresIn(await latestPayout(till), 'The payout')).toEqual({
    'This shop': 0,
    'Payouts that came back': 9725,
    'Manual payouts': -2000,
    Total: 7725,
  });
  await expect(till.call('money.payout', { id: 'po_none' })).rejects.toThrow('no such payout');
});

test('a payout that Stripe’s list does not explain says by how much', async () => {
  const till = await openCardTill();
  const { fetch } = till.simulator;
  till.ports.fetch = async (url, init) => {
    const reply = await fetch(url, init);
    if (!url.includes('payout=')) return reply;
    const page = await reply.json();
    return Response.json({ ...page, data: page.data.filter(({ amount }) => amount !== 2000) });
  };
  await till.restart();
  await sellByCard(till, '100.00');
  await sellByCard(till, '20.00');
  await till.clock.wakeAfter(3 * DAY_MS);
  expect(figuresIn(await latestPayout(till), 'The payout')).toEqual({
    'This shop': 9725,
    'Not explained by Stripe': 1941,
    Total: 11_666,
  });
});

test('a key that may not read the balance is refused, and one that loses the right goes to Attention', async () => {
  const till = await openCardTill();
  till.simulator.addKey('rk_test_narrow', { denied: ['/v1/payouts', '/v1/balance'] });
  await expect(till.call('account.setKey', { key: 'rk_test_narrow' })).rejects.toThrow(
    'Balance, Balance Transaction Sources, Payouts',
  );
  await sellByCard(till, '100.00');
  till.simulator.addKey('sk_test_till', { denied: ['/v1/balance_transactions'] });
  await till.clock.wakeAfter(DAY_MS);
  expect(await problemsAt(till)).toEqual(['Stripe’s fees and payouts cannot be read']);
  till.simulator.addKey('sk_test_till', {});
  await till.call('attention.resolve', { key: 'money-permission', action: 'Try again' });
  expect([await problemsAt(till), balances(till.db).stripe_fees]).toEqual([[], 275]);
});

test('a key for another account shows none of the first one’s money', async () => {
  const till = await openCardTill();
  await sellByCard(till, '100.00');
  await till.clock.wakeAfter(3 * DAY_MS);
  const { id } = await latestPayout(till);
  till.simulator.addKey('sk_test_other', { accountId: 'acct_other' });
  await till.call('account.setKey', { key: 'sk_test_other' });
  expect(await till.call('money.overview')).toBeNull();
  expect((await till.call('money.payouts')).rows).toEqual([]);
  await expect(till.call('money.lines', { id })).rejects.toThrow('no such payout');
});

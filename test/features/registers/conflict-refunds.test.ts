import { expect, test } from 'vitest';
import { expectOneShop, race, whileApart } from '../../support/conflicts.ts';
import { pressInAttention, problemsAt } from '../../support/counter-view.ts';
import { CASH_ONLY, openRegisters, syncAll } from '../../support/hub.ts';
import { TAXED } from '../../support/invoices.ts';
import { checkedBalance, readyPayee, ringUpFor } from '../../support/payees.ts';
import { balanceOf, giveBack, refundAmount, sellGiftCard } from '../../support/returns.ts';
import { sellForCash } from '../../support/selling.ts';
import { figuresIn, reportOn } from '../../support/shifts.ts';
import { levelOf, sell, shelve } from '../../support/stock.ts';
import { dashboardOf, payByCard, watchRequests } from '../../support/stripe-side.ts';

const TEN_TOO_MUCH = ['Order A-000001 was refunded $10.00 too much'];

const refundsAt = ({ simulator }) => simulator.records().refunds.map(({ amount }) => amount);

/** Lines of 10.00, 20.00 and 70.00 on one card, so that Stripe itself would allow a second refund. */
async function cardOrder(options, card = {}) {
  const [a, b] = await openRegisters(2, options);
  for (const price of ['10', '20', '70']) await a.ringUp(price);
  const { orderId } = await a.bill();
  await payByCard(a, { ...card, readerId: a.readerId });
  await syncAll(a, b);
  return { a, b, orderId };
}

async function giveBackLines(till, orderId, count) {
  const { lines } = await till.call('returns.onOrder', { orderId });
  const wanted = { lines: lines.slice(0, count).map(({ id }) => ({ lineId: id, quantity: '1' })) };
  return giveBack(till, orderId, 0, { wanted });
}

async function letJobsRetry(a, b) {
  await a.clock.advance(20_000);
  await syncAll(a, b);
}

test('of a refund and an exchange that race for the same goods, one is made', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  const { id } = await sellForCash(a, '10');
  await syncAll(a, b);
  const exchange = await b.ringUp('10');

  expect(await race(giveBack(a, id, 0), giveBack(b, id, 0, { exchange }))).toEqual([
    'done',
    'stale_return',
  ]);

  await expectOneShop([a, b], {});
  expect((await a.call('returns.onOrder', { orderId: id })).returns).toHaveLength(1);
});

test('apart, an order is refunded no more than the limit, unless nobody else knows of it', async () => {
  const [a] = await openRegisters(1, CASH_ONLY);
  const { id } = await sellForCash(a, '300');
  await whileApart([a], async () => {
    await refundAmount(a, id, '60');
    await expect(refundAmount(a, id, '50', { to: 'store_credit' })).rejects.toThrow(
      'The other registers cannot be reached, so only $40.00 can be refunded on this order for now.',
    );
    expect((await giveBack(a, (await sellForCash(a, '500')).id, 0)).total).toBe(50000);
  });
  expect((await refundAmount(a, id, '240')).total).toBe(24000);
});

test('an order has the limit from the moment it is sent, and after a restart', async () => {
  const [a] = await openRegisters(1, CASH_ONLY);
  const { id } = await sellForCash(a, '300');
  await a.station.context.hub.sync.exchange();
  a.line.cut();

  await expect(refundAmount(a, id, '300')).rejects.toMatchObject({ code: 'over_limit' });
  await a.restart();
  await expect(refundAmount(a, id, '300')).rejects.toMatchObject({ code: 'over_limit' });
});

test.each([
  ['Take $11.00 back in cash', {}],
  ['Write off $11.00', { write_offs: 1100, cash: -1100 }],
])(
  'goods refunded in cash at two registers: "%s" mends tax and stock too',
  async (button, loss) => {
    const [a, b] = await openRegisters(2, { ...CASH_ONLY, shop: { ...TAXED, key: null } });
    const [{ id: taxId }] = await a.call('shop.taxes');
    const stock = { tracked: true, level: '5' };
    const rope = await shelve(a, 'Rope', stock, { price: '10', taxIds: [taxId] });
    await a.call('cart.add', { variantId: await shelve(a, 'Tape', stock, { taxIds: [] }) });
    const orderId = await sell(a, rope, '1');
    await whileApart([a, b], async () => {
      for (const till of [a, b]) await giveBack(till, orderId, 1, { restock: true });
    });
    await expectOneShop([a, b], { problems: ['Order A-000001 was refunded $11.00 too much'] });
    expect(await levelOf(a, rope)).toBe('6');
    await expect(giveBack(a, orderId, 0)).rejects.toThrow('Settle that in Attention first');

    const presses = [a, b].map((till) => pressInAttention(till, button));
    expect(await race(...presses)).toEqual(['already_resolved', 'done']);

    await syncAll(a, b);
    expect((await giveBack(a, orderId, 0)).total).toBe(400);
    await expectOneShop([a, b], {
      books: { sales: -1400, refunds: 1400, ...loss },
    });
    expect(await levelOf(b, rope)).toBe('5');
    const { rows } = await b.call('stock.history', { variantId: rope });
    expect(rows[0]).toMatchObject({ title: 'A return that was made twice', change: '-1' });
    const today = new Date(a.clock.now()).toLocaleDateString('sv', { timeZone: 'America/Chicago' });
    const report = await reportOn(b, today);
    expect(figuresIn(report, 'Takings')).toMatchObject({ Returns: -1400, Tax: 0 });
    expect(figuresIn(report, 'Tenders')['Total tenders']).toBe(0);
  },
);

test('store credit given twice is taken back, and a gift card returned twice is one problem', async () => {
  const [a, b] = await openRegisters(2, CASH_ONLY);
  const code = await sellGiftCard(a, '10');
  const [{ orderId }] = (await a.call('giftCards.list')).rows;
  let slips;
  await whileApart([a, b], async () => {
    ({ slips } = await giveBack(a, orderId, 0, { to: 'store_credit' }));
    await giveBack(b, orderId, 0);
  });
  await expectOneShop([a, b], { problems: TEN_TOO_MUCH });

  await pressInAttention(b, 'Cancel the extra $10.00');

  await expectOneShop([a, b], { books: {} });
  expect([await balanceOf(a, code), await balanceOf(a, slips[0].code)]).toEqual([0, 0]);
});

test.each([
  ['one after the other', false],
  ['at the same moment', true],
])('the same goods returned to a card %s are paid out once', async (_, isRace) => {
  const { a, b, orderId } = await cardOrder();
  await whileApart([a, b], async () => {
    if (isRace) watchRequests(a, { kind: 'drop_request' });
    await giveBack(a, orderId, 0);
    await a.clock.advance();
    await giveBack(b, orderId, 0);
    await a.clock.advance();
    const seen = watchRequests(a);
    for (const till of [a, b]) till.station.context.outbox.hurry();
    await a.clock.advance(20_000);
    expect(seen.filter((it) => it === 'POST /v1/refunds')).toHaveLength(isRace ? 2 : 0);
    expect(refundsAt(a)).toEqual([1000]);
  });
  await letJobsRetry(a, b);
  await expectOneShop([a, b], { problems: TEN_TOO_MUCH });

  await pressInAttention(a, 'Cancel the extra $10.00');

  await letJobsRetry(a, b);
  expect(refundsAt(a)).toEqual([1000]);
  await expectOneShop([a, b], { books: { stripe_balance: 9000, sales: -10000, refunds: 1000 } });
});

test.each([
  [1, 2, [1000, 2000]],
  [2, 1, [3000]],
])('returns of %i and %i lines that overlap pay each line once', async (atA, atB, paid) => {
  const { a, b, orderId } = await cardOrder();
  await whileApart([a, b], async () => {
    await giveBackLines(a, orderId, atA);
    await a.clock.advance();
    await giveBackLines(b, orderId, atB);
    await a.clock.advance(3000);
    expect(await problemsAt(b)).toContain(
      `A refund of $${atB === 1 ? 10 : 30}.00 on order A-000001 is waiting for another register`,
    );
  });
  await letJobsRetry(a, b);
  expect(refundsAt(a)).toEqual(paid);

  await pressInAttention(b, 'Cancel the extra $10.00');

  await letJobsRetry(a, b);
  expect(refundsAt(a)).toEqual(paid);
  await expectOneShop([a, b], { books: { stripe_balance: 7000, sales: -10000, refunds: 3000 } });
});

test('different goods returned apart are both paid, with nothing to settle', async () => {
  const { a, b, orderId } = await cardOrder();
  await whileApart([a, b], async () => {
    await giveBack(a, orderId, 0);
    await a.clock.advance();
    await giveBack(b, orderId, 1);
    await a.clock.advance();
  });
  await letJobsRetry(a, b);

  expect(refundsAt(a)).toEqual([1000, 2000]);
  await expectOneShop([a, b], { books: { stripe_balance: 7000, sales: -10000, refunds: 3000 } });
});

test('a refund that Stripe refused does not use up the next one’s turn', async () => {
  const { a, b, orderId } = await cardOrder();
  a.simulator.inject({
    method: 'POST',
    path: '/v1/refunds',
    kind: 'status',
    status: 400,
    when: 'before',
  });
  await giveBack(a, orderId, 0);
  await a.clock.advance();
  // Stripe keeps the answer to a request that it had begun on, and so its key.
  const [{ idempotencyKey }] = a.simulator.requests.filter(
    ({ method, path }) => method === 'POST' && path === '/v1/refunds',
  );
  await dashboardOf(a)
    .customers.create({}, { idempotencyKey })
    .catch(() => null);

  await pressInAttention(a, 'Refund $10.00');
  await letJobsRetry(a, b);

  expect(refundsAt(a)).toEqual([1000]);
  expect(
    a.simulator.requests.findLast(({ method, path }) => method === 'POST' && path === '/v1/refunds')
      .idempotencyKey,
  ).not.toBe(idempotencyKey);
});

test('an Interac card is not refunded at a second reader for goods that the first took back', async () => {
  const { a, b, orderId } = await cardOrder({ country: 'CA' }, { number: '4506445006931933' });
  let paymentId;
  await whileApart([a, b], async () => {
    [{ paymentId }] = (await giveBackLines(a, orderId, 2)).payouts;
    const refunding = a.call('payments.refundOnReader', { paymentId });
    await a.clock.advance();
    await a.tap({ number: '4506445006931933', readerId: a.readerId });
    await refunding;
    await giveBack(b, orderId, 0);
    // It answers without asking for the card.
    await b.call('payments.refundOnReader', { paymentId });
  });
  await expect(b.call('payments.refundOnReader', { paymentId })).rejects.toThrow('Attention first');
  expect(refundsAt(a)).toEqual([3000]);
});

test('a payee loses their share of goods that were refunded twice only once', async () => {
  const [a, b] = await openRegisters(2);
  await a.ringUp('10');
  const bill = await ringUpFor(a, await readyPayee(a), '90');
  await a.call('cart.payCash', bill);
  await whileApart([a, b], async () => {
    for (const till of [a, b]) await giveBack(till, bill.orderId, 0);
  });

  await pressInAttention(a, 'Write off $10.00');

  await expectOneShop([a, b], {});
  await checkedBalance(b);
  expect((await b.call('payees.accounts'))[0].earned).toBe(7200);
});

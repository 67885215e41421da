import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { correctionsOn, returnsOn } from '../../src-main/features/returns/events.ts';
import { findOrder, tendersOf } from '../../src-main/features/sales/index.ts';
import { balances } from '../../src-main/ledger/index.ts';
import { sum } from '../../src-main/pricing/index.ts';
import { sentAtStripe } from '../support/payees.ts';

// The simulator's records are the truth here. Nothing asks the station what it thinks it did.

function stripeSide({ simulator, foreignIntents }) {
  const { intents, refunds, disputes, invoicePayments } = simulator.records();
  // Stripe makes a renewal's intent itself, so that is given here the marks that ours have.
  for (const { invoice, payment } of invoicePayments) {
    const intent = intents.find(({ id }) => id === payment.payment_intent);
    if (intent) intent.metadata = { holdfast_order: invoice, holdfast_payment: intent.id };
  }
  const ours = intents.filter(({ id }) => !foreignIntents.includes(id));
  const amountsOn = (objects, intent) =>
    sum(
      objects.filter((object) => object.payment_intent === intent.id).map(({ amount }) => amount),
    );
  const standing = refunds.filter(({ status }) => status !== 'failed' && status !== 'canceled');
  const withheld = disputes.filter(({ status }) => status !== 'won');
  return {
    intents: ours,
    foreign: intents.filter(({ id }) => foreignIntents.includes(id)),
    refunds: standing,
    kept: (intent) =>
      intent.amount_received - amountsOn(standing, intent) - amountsOn(withheld, intent),
  };
}

export function onePaymentHasOneIntent(day) {
  // Stripe itself makes an intent for each visit to a Payment Link.
  const { sessions } = day.simulator.records();
  const visits = new Set(
    sessions.flatMap((visit) => (visit.payment_link && visit.payment_intent) ?? []),
  );
  for (const [paymentId, intents] of Map.groupBy(
    stripeSide(day).intents.filter(({ id }) => !visits.has(id)),
    ({ metadata }) => metadata.holdfast_payment,
  )) {
    assert.equal(intents.length, 1, `Payment ${paymentId} has ${intents.length} intents`);
  }
}

export function noRefundIsMadeTwice({ simulator }) {
  const requests = simulator
    .records()
    .refunds.flatMap(({ metadata }) => metadata.holdfast_refund ?? []);
  assert.equal(new Set(requests).size, requests.length, 'A refund was made twice');
}

/** Only registers that were apart can overdraw one, and Attention must then say so. */
export async function giftCardsAddUp({ till: { db }, world }) {
  const cards = db.all(
    'SELECT card_id AS id, total(amount) AS balance FROM gift_card_movements GROUP BY card_id',
  );
  const held = cards.map(({ balance }) => balance);
  const keys = await world.collisionKeys();
  const refundedTwice = [...keys]
    .flatMap((key) => /^over-refunded:(.*)/.exec(key)?.[1] ?? [])
    .flatMap((orderId) => returnsOn(db, orderId).flatMap(({ lines }) => lines));
  const isTold = (id) =>
    keys.has(`overspent:${id}`) || refundedTwice.some(({ loads }) => loads?.cardId === id);
  const { gift_cards: giftCards = 0, store_credit: credit = 0 } = balances(db);
  assert.equal(sum(held) + giftCards + credit, 0, 'Gift card balances differ from the journal');
  assert.ok(
    cards.every(({ id, balance }) => balance >= 0 || isTold(id)),
    'A gift card is overdrawn',
  );
}

export function otherSystemsAreLeftAlone(day) {
  for (const { id, status, cancellation_reason: reason } of stripeSide(day).foreign) {
    assert.ok(
      status === 'requires_capture' || reason === 'expired',
      `Another system's ${id} was touched`,
    );
  }
}

/** A hold may wait only for a sale that is still open, as a listed deposit, or for a person who has been asked. */
export async function noHoldIsStranded(day) {
  const sales = await day.world.openSales();
  const keys = await day.world.problemKeys();
  const deposits = await day.world.askAll('deposits.list', ({ rows }) => rows.map(({ id }) => id));
  for (const { id, status, metadata } of stripeSide(day).intents) {
    if (status !== 'requires_capture' || deposits.includes(metadata.holdfast_payment)) continue;
    const isOpen = sales.some((open) => open.orderId === metadata.holdfast_order);
    const isTender =
      isOpen &&
      tendersOf(day.till.db, metadata.holdfast_order).some(({ paymentId }) =>
        [id, metadata.holdfast_payment].includes(paymentId),
      );
    assert.ok(isTender || keys.has(`stray:${id}`), `The hold on ${id} is stranded`);
  }
}

export function everyCentIsBookedOnce(day) {
  const { db } = day.till;
  const { intents, kept, refunds } = stripeSide(day);
  const booked = (prefix) =>
    Object.fromEntries(
      db
        .all(
          `SELECT entry, amount FROM journal_lines WHERE account = 'stripe_balance' AND entry LIKE ?`,
          `${prefix}:%`,
        )
        .map(({ entry, amount }) => [entry.slice(prefix.length + 1), amount]),
    );
  const taken = intents.filter(({ status }) => status === 'succeeded');
  assert.deepEqual(
    booked('captured'),
    Object.fromEntries(taken.map((intent) => [intent.latest_charge, intent.amount_received])),
    'Captures differ from Stripe’s',
  );
  const failed = booked('refund-failed');
  assert.deepEqual(
    Object.fromEntries(Object.entries(booked('refund')).filter(([id]) => !(id in failed))),
    Object.fromEntries(refunds.map(({ id, amount }) => [id, -amount])),
    'Refunds differ from Stripe’s',
  );
  // The fees have an invariant of their own.
  const {
    stripe_balance: balance = 0,
    stripe_fees: fees = 0,
    card_pending: pending = 0,
  } = balances(db);
  assert.equal(
    balance + fees,
    sum(intents.map(kept)) - sentAtStripe(day),
    'The Stripe balance differs',
  );
  assert.equal(
    pending,
    sum(intents.map((intent) => intent.amount_capturable)),
    'Pending card money differs',
  );
}

/** Money beyond an order's total, or for no order, is in Attention. So is an order left short. */
export async function noSaleIsMispaidUnseen(day) {
  const { db } = day.till;
  const { intents, kept } = stripeSide(day);
  const keys = await day.world.problemKeys();
  const collisions = await day.world.collisionKeys();
  const sales = await day.world.openSales();
  for (const [orderId, cards] of Map.groupBy(intents, ({ metadata }) => metadata.holdfast_order)) {
    const tenders = tendersOf(db, orderId);
    const order = findOrder(db, orderId);
    const total = (order ?? sales.find((open) => open.orderId === orderId))?.total ?? 0;
    const due =
      total +
      sum(tenders.map(({ tip }) => tip)) -
      sum(tenders.filter(({ method }) => method !== 'card').map(({ amount }) => amount));
    const repaid = db.get(
      'SELECT total(r.amount) AS amount FROM cash_repayments r JOIN payments p ON p.id = payment_id WHERE order_id = ?',
      orderId,
    ).amount;
    if (collisions.has(`over-refunded:${orderId}`)) continue;
    const recovered = correctionsOn(db, orderId).flatMap((made) => made.recovered);
    const payouts = [
      ...returnsOn(db, orderId).flatMap((made) => made.payouts),
      ...recovered.map(({ by, amount }) => ({ method: by, amount: -amount })),
    ];
    const returned = sum(
      payouts.filter(({ method }) => method === 'card').map(({ amount }) => amount),
    );
    assert.ok(
      sum(payouts.map(({ amount }) => amount)) <= total,
      `Order ${orderId} gave back more than it cost`,
    );
    const isFlagged = cards.some(
      ({ id, metadata }) => keys.has(`owed:${id}`) || keys.has(`owed:${metadata.holdfast_payment}`),
    );
    assert.ok(
      sum(cards.map(kept)) - repaid <= due - returned ||
        isFlagged ||
        keys.has(`overpaid:${orderId}:${order?.owed}`),
      `Order ${orderId} is overpaid, and not in Attention`,
    );
    const paid = sum(cards.map((intent) => intent.amount_received));
    assert.ok(
      !order || paid + (order.invoice ? order.owed : 0) >= due || keys.has(`unpaid:${orderId}`),
      `Order ${orderId} is underpaid, and not in Attention`,
    );
  }
}

/** After the last shift is closed. */
export async function zReportsAddUpToTheJournal({ till }) {
  const { rows } = await till.call('shifts.closed');
  const reports = await Promise.all(rows.map(({ id }) => till.call('shifts.report', { id })));
  const { cash = 0, sales = 0, refunds = 0, tips = 0 } = balances(till.db);
  assert.equal(cash, 0, 'Cash fell between two shifts');
  assert.equal(
    sum(reports.map(({ takings }) => takings.netSales)) + sales + refunds,
    0,
    'Z reports differ from the journal’s sales',
  );
  assert.equal(
    sum(reports.map(({ takings }) => takings.tips)) + tips,
    0,
    'Z reports differ from the journal’s tips',
  );
}

export function theLedgerVerifies(day) {
  const verdict = day.till.verify();
  assert.ok(verdict.ok, verdict.problem);
  assert.equal(
    day.till.db.get('SELECT count(*) - count(DISTINCT number) AS repeats FROM orders').repeats,
    0,
    'A receipt number was used twice',
  );
}

/** Only an unexpected error is logged with its stack. */
export function theLogShowsNoBug(day) {
  const logs = join(day.till.folder, 'logs');
  const lines = readdirSync(logs).flatMap((name) =>
    readFileSync(join(logs, name), 'utf8').split('\n'),
  );
  assert.equal(
    lines.find((line) => line.includes('"stack"')),
    undefined,
  );
}

/** After every sale is finished and every Attention item dealt with. */
export async function nothingIsLeftOver(day, paidBackInError = 0) {
  const { card_pending: pending, unapplied, receivables } = balances(day.till.db);
  assert.deepEqual(
    { pending, unapplied, receivables },
    { pending: undefined, unapplied: paidBackInError || undefined, receivables: undefined },
  );
  assert.deepEqual(await day.till.call('attention.list'), []);
  assert.equal((await day.till.call('status.get')).waiting, 0, 'Jobs are still waiting');
}

import assert from 'node:assert/strict';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../src-main/base/clock.ts';
import { COUNTER_MOVES } from './counter-moves.ts';
import { CUSTOMER_MOVES, oneCustomerHasOneStripeCustomer } from './customer-moves.ts';
import { Day } from './day.ts';
import { HOLD_MOVES, bookingsMatchTheMoney, releaseDeposits } from './hold-moves.ts';
import * as holds from './invariants.ts';
import {
  INVOICE_MOVES,
  collectInvoices,
  invoicesAgreeWithTheJournal,
  zReportsSettleEveryInvoice,
} from './invoice-moves.ts';
import {
  LINK_MOVES,
  finishLinks,
  noLinkOutlivesItsDebt,
  onePaymentHasOnePage,
} from './link-moves.ts';
import {
  MEMBERSHIP_MOVES,
  finishMemberships,
  nameMember,
  renewalsMatchStripe,
} from './membership-moves.ts';
import { MONEY_MOVES, everyFeeIsBookedOnce, payoutsAddUp } from './money-moves.ts';
import { PAYEE_MOVES, payeesAddUp } from './payee-moves.ts';
import { RETURN_MOVES } from './return-moves.ts';
import { SAVED_CARD_MOVES, finishSavedCards, savedCardsMatchStripe } from './saved-card-moves.ts';
import { SABOTAGE } from './sabotage.ts';
import { SHIFT_MOVES } from './shift-moves.ts';
import { WORLD_MOVES } from './world-moves.ts';
import { World } from './world.ts';

export const MOVES = [
  ...COUNTER_MOVES,
  ...CUSTOMER_MOVES,
  ...RETURN_MOVES,
  ...INVOICE_MOVES,
  ...SHIFT_MOVES,
  ...HOLD_MOVES,
  ...LINK_MOVES,
  ...SAVED_CARD_MOVES,
  ...MEMBERSHIP_MOVES,
  ...MONEY_MOVES,
  ...PAYEE_MOVES,
  ...WORLD_MOVES,
];
const MOVES_A_DAY = 300;

async function screenOf(day) {
  const [cart, cards] = await Promise.all([day.press('cart.get'), day.press('payments.get')]);
  return (
    cart &&
    cards && { ...cart, ...cards, reader: day.simulator.readerScreen(day.till.readerId).state }
  );
}

export async function makeMove(day, moves) {
  const { dice, hazards } = day;
  await day.revive();
  const screen = await screenOf(day);
  if (!screen || hazards.isDead) return;
  const move = dice.weighted(moves.map((one) => ({ ...one, weight: one.weight(screen, day) })));
  day.note(move.name);
  await move.run(day, screen);
  // Sometimes the next move lands while this one's requests are still on their way.
  if (dice.chance(0.85)) await day.clock.advance(dice.pick([0, 100, 500, 1000]));
  else for (let turns = dice.between(0, 150); turns > 0; turns--) await Promise.resolve();
}

async function trade(day) {
  const { dice, hazards } = day;
  // A missing safeguard shows soonest on the worst kind of day.
  day.trouble = dice.pick(day.world.isSabotaged ? [2] : [0.2, 0.5, 1, 2]);
  day.mayRestore = dice.chance(0.15);
  hazards.odds = {
    network: day.trouble * 0.08,
    kill: day.trouble * 0.008,
    write: day.trouble * 0.008,
  };
  for (let moves = 0; moves < MOVES_A_DAY; moves++) await makeMove(day, MOVES);
}

export async function endTrouble(day) {
  day.note('trouble ends');
  day.hazards.odds = { network: 0, kill: 0, write: 0 };
  for (const end of day.spells.values()) end();
  day.simulator.deliverLate();
  await day.revive();
  await day.till.call('payments.cancelRefund');
  await day.clock.advance(2 * MINUTE_MS);
}

/** With the trouble over, a payment under way needs nothing but a card. */
export async function finishPayment({ till, simulator, clock }) {
  for (let round = 0; round < 10 && (await till.payment()); round++) {
    const { id, step } = await till.payment();
    if (step === 'stopped') await till.call('payments.retry', { paymentId: id });
    // This card is approved whatever the amount ends in.
    simulator.presentCard({ readerId: till.readerId, number: '4001000360000005' });
    await clock.advance(20 * SECOND_MS);
  }
  assert.equal(await till.payment(), null, 'The payment under way never finished');
}

/** Long enough for Stripe to forget a stored 500, and for a doomed refund to fail. */
async function nextDay(day) {
  await day.skip(25 * HOUR_MS);
  await day.clock.advance(15 * MINUTE_MS);
}

async function clearTheDesk(day) {
  const { till, simulator, clock } = day;
  await releaseDeposits(day);
  for (
    let { sale, aside } = await till.call('cart.get');
    sale || aside.length > 0;
    { sale, aside } = await till.call('cart.get')
  ) {
    await nameMember(day);
    if (sale?.order) await till.call('cart.setAside');
    else if (sale) await till.call('cart.payCash', { orderId: sale.orderId, due: sale.due });
    else await till.call('cart.resume', { orderId: aside[0].orderId });
  }
  for (let round = 0; round < 4; round++) {
    for (const { key, actions } of await till.call('attention.list')) {
      // The first button refunds. If that came back or was refused, the last one is the way out.
      const { label } = round === 0 ? actions[0] : actions.at(-1);
      day.inBackground(day.press('attention.resolve', { key, action: label }));
      await clock.advance();
      simulator.presentCard({ readerId: till.readerId });
      await clock.advance(2 * SECOND_MS);
    }
    await nextDay(day);
  }
  await collectInvoices(day);
  // Their links stop a moment later.
  await clock.advance();
}

export const BOOK_CHECKS = [
  holds.noRefundIsMadeTwice,
  holds.onePaymentHasOneIntent,
  oneCustomerHasOneStripeCustomer,
  holds.giftCardsAddUp,
  bookingsMatchTheMoney,
  onePaymentHasOnePage,
  noLinkOutlivesItsDebt,
  holds.otherSystemsAreLeftAlone,
  holds.everyCentIsBookedOnce,
  everyFeeIsBookedOnce,
  renewalsMatchStripe,
  holds.noHoldIsStranded,
  holds.noSaleIsMispaidUnseen,
  invoicesAgreeWithTheJournal,
  payeesAddUp,
  savedCardsMatchStripe,
];

async function checkBooks(day) {
  for (const check of BOOK_CHECKS) await Promise.try(check, day);
}

/** Plays one seed. Answers what happened in it, and if an invariant broke, which and after what. */
export async function playDay(seed, without) {
  const world = new World(seed, SABOTAGE[without]);
  const day = new Day(world);
  try {
    await day.open();
    await trade(day);
    await endTrouble(day);
    await finishSavedCards(day);
    await finishLinks(day);
    await finishPayment(day);
    await day.clock.advance(20 * MINUTE_MS);
    await finishMemberships(day);
    // Before the night, since a stranded hold would expire and hide.
    await holds.noHoldIsStranded(day);
    await nextDay(day);
    await checkBooks(day);
    await clearTheDesk(day);
    await checkBooks(day);
    await holds.nothingIsLeftOver(day);
    await payoutsAddUp(day);
    await day.press('shifts.open', { float: { total: '0' } });
    await day.till.call('shifts.close', { count: { total: '0' } });
    await holds.zReportsAddUpToTheJournal(day);
    await zReportsSettleEveryInvoice(day);
    holds.theLedgerVerifies(day);
    holds.theLogShowsNoBug(day);
    if (world.backgroundFailure) throw world.backgroundFailure;
    return { seed, counts: world.figures(), story: world.story, failure: null };
  } catch (failure) {
    return { seed, counts: world.figures(), story: world.story, failure };
  } finally {
    await world.close();
  }
}

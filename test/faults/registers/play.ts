import assert from 'node:assert/strict';
import { MINUTE_MS } from '../../../src-main/base/clock.ts';
import { requireShop } from '../../../src-main/features/shop/index.ts';
import { COUNTER_MOVES } from '../counter-moves.ts';
import { CUSTOMER_MOVES } from '../customer-moves.ts';
import * as holds from '../invariants.ts';
import { collectInvoices } from '../invoice-moves.ts';
import { MEMBERSHIP_MOVES, finishMemberships } from '../membership-moves.ts';
import { MONEY_MOVES } from '../money-moves.ts';
import { BOOK_CHECKS, finishPayment, makeMove } from '../play.ts';
import { RETURN_MOVES } from '../return-moves.ts';
import { WORLD_MOVES } from '../world-moves.ts';
import { MODEL_CHECKS, SAMENESS_CHECKS } from './checks.ts';
import {
  comeIntoStep,
  endTrouble,
  fillShelves,
  finishSales,
  nextDay,
  paidBackInError,
  settleProblems,
  wait,
} from './closing.ts';
import { COPY_MOVES } from './copy-moves.ts';
import { Fleet } from './fleet.ts';
import { HUB_MOVES, bringNewcomer, settleIn } from './hub-moves.ts';
import { HubServer } from './hub-server.ts';
import { RACE_MOVES } from './race-moves.ts';
import { Register } from './register.ts';
import { HUB_SABOTAGE } from './sabotage.ts';
import { SHOP_MOVES, stockTheShop } from './shop-moves.ts';

const MOVES = [
  ...COUNTER_MOVES.filter(({ name }) => !SHOP_MOVES.some((own) => own.name === name)),
  ...CUSTOMER_MOVES,
  ...RETURN_MOVES,
  ...MEMBERSHIP_MOVES,
  ...MONEY_MOVES,
  ...WORLD_MOVES,
  ...SHOP_MOVES,
  ...RACE_MOVES,
  ...HUB_MOVES,
  ...COPY_MOVES,
];
const CLEAR_THE_COUNTER = {
  name: 'clear the counter',
  weight: ({ sale }) => (sale ? 100 : 0.1),
  run: (day) => day.press('cart.clear'),
};
const MOST_MOVES = 5000;

/** The first register trades alone for a moment, and then founds the hub. */
async function open(fleet) {
  const first = await Register.make(fleet);
  await first.open();
  await stockTheShop(first);
  first.isTrading = true;
  fleet.shopId = requireShop(first.till.db).id;
  await first.connect(fleet.hub.url);
  await fleet.pass();
  await fleet.aside(() => fleet.sabotage.atHub?.(fleet.hub));
  while (fleet.days.length < fleet.founders)
    await settleIn(fleet.newcomers[0] ?? (await bringNewcomer(fleet)));
}

async function trade(fleet, moves) {
  const { dice } = fleet;
  const repertoire = fleet.isSabotaged ? [...fleet.sabotage.moves, CLEAR_THE_COUNTER] : MOVES;
  fleet.setOdds(fleet.isSabotaged ? 0 : dice.pick([0.2, 0.5, 1]));
  const isOwed = () => Object.keys(fleet.due).some((what) => fleet.isDue(what));
  for (let made = 0; made < moves || isOwed();) {
    assert.ok(made < MOST_MOVES, 'What was due never happened');
    if (made >= moves / 2) fleet.haste = 10;
    const register = dice.pick(fleet.days);
    for (let inARow = dice.between(1, 4); inARow > 0; inARow--, made++)
      await fleet.drive(() => makeMove(register, repertoire));
  }
}

async function check(fleet, checks) {
  for (const one of checks) await fleet.aside(() => one(fleet));
  for (const one of BOOK_CHECKS) await Promise.try(one, fleet.days[0]);
}

async function close(fleet, inspect) {
  const { days } = fleet;
  await endTrouble(fleet);
  for (const register of days) await finishPayment(register);
  await wait(fleet, 20 * MINUTE_MS);
  await finishSales(fleet);
  await finishMemberships(days[0]);
  // Before the night, since a stranded hold would expire and hide.
  await holds.noHoldIsStranded(days[0]);
  await nextDay(fleet);
  await check(fleet, [...SAMENESS_CHECKS, ...MODEL_CHECKS]);
  await fleet.aside(() => inspect?.(fleet));

  await fillShelves(fleet);
  await settleProblems(fleet);
  await collectInvoices(days[0]);
  await comeIntoStep(fleet);
  await check(fleet, []);
  for (const register of days) {
    await holds.nothingIsLeftOver(register, paidBackInError(fleet));
    await register.press('shifts.open', { float: { total: '0' } });
    await register.till.call('shifts.close', { count: { total: '0' } });
  }
  await comeIntoStep(fleet);
  await holds.zReportsAddUpToTheJournal(days[0]);
  await check(fleet, SAMENESS_CHECKS);
  for (const register of days) {
    const verdict = register.till.verify();
    assert.ok(verdict.ok, verdict.problem);
    holds.theLogShowsNoBug(register);
  }
  if (fleet.backgroundFailure) throw fleet.backgroundFailure;
}

/**
 * Plays one seed on several registers, with a server that it may crash. Answers as `playDay` does.
 * `inspect` is given the fleet once the model has agreed with it.
 */
export async function playRegisters(postgres, seed, options = {}) {
  const { without, moves = 400, inspect } = options;
  const fleet = new Fleet(seed, HUB_SABOTAGE[without], await HubServer.on(postgres), options);
  let failure = null;
  try {
    await fleet.drive(() => open(fleet));
    await trade(fleet, moves);
    await fleet.drive(() => close(fleet, inspect));
  } catch (error) {
    failure = error;
  }
  const outcome = { seed, counts: fleet.figures(), story: fleet.story, failure };
  await fleet.close();
  return outcome;
}

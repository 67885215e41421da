import assert from 'node:assert/strict';
import { HOUR_MS, MINUTE_MS, SECOND_MS } from '../../../src-main/base/clock.ts';
import { isAcknowledged } from '../../../src-main/features/attention/index.ts';
import { finishPayment } from '../play.ts';
import { isCopied, sortOut } from './copy-moves.ts';
import { finishSalesOn } from './finishing.ts';
import { readmitIfDenied, settleIn } from './hub-moves.ts';

// How a run's trouble ends, and what the staff do before the books are checked.

/** Time passes in jumps, since polling through all of it would take too long. */
export async function wait(fleet, ms, jumps = 6) {
  for (let jump = 0; jump < jumps; jump++) {
    fleet.clock.skip(ms / jumps);
    await fleet.pass(SECOND_MS);
  }
}

async function standingOf({ till }) {
  const { state, problem, waiting } = await till.call('hub.summary');
  const { events } = till.db.get('SELECT count(*) AS events FROM events');
  return `${problem?.code ?? state}, ${waiting} waiting, ${events} events`;
}

/** Nobody presses Sync: the registers must find their own way back into step. */
export async function comeIntoStep(fleet) {
  let standings = [];
  for (let round = 0; round < 8; round++) {
    await wait(fleet, MINUTE_MS, 1);
    standings = await Promise.all(fleet.days.map(standingOf));
    if (new Set(standings).size === 1 && standings[0].startsWith('in_step, 0 waiting')) return;
    for (const register of fleet.days) {
      await readmitIfDenied(register);
      if (!isCopied(register)) continue;
      await finishPayment(register);
      await sortOut(register);
    }
  }
  assert.fail(`The registers never came into step: ${standings.join('; ')}`);
}

export async function endTrouble(fleet) {
  fleet.note('trouble ends');
  fleet.setOdds(0);
  for (const register of [...fleet.days, ...fleet.newcomers]) {
    for (const end of register.spells.values()) end();
    register.spells.clear();
    await register.revive();
  }
  if (fleet.hub.isDown) await fleet.aside(() => fleet.hub.start());
  fleet.simulator.deliverLate();
  for (const { till } of fleet.days) await till.call('payments.cancelRefund');
  await comeIntoStep(fleet);
  for (let round = 0; round < 4 && fleet.newcomers.length > 0; round++)
    for (const register of fleet.newcomers.slice()) await settleIn(register);
  assert.equal(fleet.newcomers.length, 0, 'A new register never joined');
  await comeIntoStep(fleet);
}

/** Takes cash for every sale that is open or parked, on whichever register can bring it back. */
export async function finishSales(fleet) {
  for (const register of fleet.days) {
    assert.ok(await finishSalesOn(register), `A sale on ${register.name} cannot be finished`);
    await comeIntoStep(fleet);
  }
  assert.deepEqual(await fleet.openSales(), [], 'No register can finish a parked sale');
}

/** Long enough for Stripe to forget a stored 500, and for a doomed refund to fail. */
export async function nextDay(fleet) {
  await wait(fleet, 25 * HOUR_MS, 1);
  await wait(fleet, 15 * MINUTE_MS, 3);
  await comeIntoStep(fleet);
}

/** Registers that are apart can sell the same last rope. */
export async function fillShelves(fleet) {
  for (const { variantId } of fleet.goods)
    await fleet.days[0].till.call('stock.edit', { variantId, level: '100' });
  await comeIntoStep(fleet);
}

/** Every manager who is shown a problem presses its button at the same moment. */
export async function settleProblems(fleet) {
  for (let round = 0; round < 4; round++) {
    const keys = await fleet.problemKeys();
    if (keys.size === 0) break;
    for (const key of keys) {
      for (const register of fleet.days) {
        const item = (await register.till.call('attention.list')).find((one) => one.key === key);
        const actions = item?.actions.filter(({ opens }) => !opens) ?? [];
        // The first button refunds. If that came back or was refused, the last one is the way out.
        const action = actions.at(round === 0 ? 0 : -1)?.label;
        if (!action) continue;
        register.note(`“${action}” on ${key}`);
        register.inBackground(register.press('attention.resolve', { key, action }));
      }
      await fleet.pass();
      for (const { till } of fleet.days) fleet.simulator.presentCard({ readerId: till.readerId });
      await fleet.pass(2 * SECOND_MS);
      fleet.count('problems settled');
    }
    await nextDay(fleet);
  }
}

/** What went back on a stray while a copy was selling, and was seen in Attention. It stays on the books. */
export function paidBackInError({ model, days: [{ till }] }) {
  return till.db
    .all('SELECT id, -owed AS excess FROM payments WHERE owed < 0')
    .filter(
      ({ id, excess }) =>
        model.copiedLetter && isAcknowledged(till.db, `paid-back:${id}:${excess}`),
    )
    .reduce((total, { excess }) => total + excess, 0);
}

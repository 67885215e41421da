import assert from 'node:assert/strict';
import { billOf } from '../counter-moves.ts';

// Two cashiers do at the same instant what must happen once. The hub is in reach of both.

function isInTouch({ till, wire, hazards }) {
  const { closing, hub } = till.station.context;
  return !hazards.isDead && !closing.aborted && wire.state === 'up' && !hub.sync.trouble;
}

/** `prepare` answers what each cashier then presses, or nothing if the moment does not suit. */
function race(name, prepare) {
  return {
    name: `two registers ${name}`,
    weight: (_screen, day) => (!day.world.hub.isDown && isInTouch(day) ? 5 : 0),
    run: (day) =>
      day.world.inALull(async () => {
        const { world: fleet, dice } = day;
        const other = dice.pick(fleet.days.filter((one) => one !== day && isInTouch(one)));
        const pair = [day, other];
        if (!other || pair.some((one) => one.look()) || !(await fleet.sync(pair))) return;
        const presses = await prepare(pair);
        if (!presses || !(await fleet.sync(pair)) || !pair.every(isInTouch)) return;
        const answers = await Promise.all(pair.map((one, at) => one.press(...presses[at])));
        fleet.count('races');
        assert.ok(answers.includes(undefined), `Two registers could both ${name}`);
      }),
  };
}

async function sellForCash(day, goods) {
  await day.press(...goods);
  const sale = day.look();
  const paid = sale && (await day.press('cart.payCash', billOf(sale)));
  return paid === null ? sale : null;
}

export const RACE_MOVES = [
  race('spend all of one gift card', async (pair) => {
    const sold = await sellForCash(pair[0], ['giftCards.sell', { amount: '10' }]);
    const code = sold && (await pair[0].press('giftCards.justSold'))?.[0].code;
    if (!code) return null;
    for (const day of pair) await day.press('cart.addCustom', { amount: '15' });
    const sales = pair.map((day) => day.look());
    return sales.every(Boolean) && sales.map((one) => ['giftCards.pay', { ...billOf(one), code }]);
  }),
  race('refund one order in full', async (pair) => {
    const sold = await sellForCash(pair[0], ['cart.addCustom', { amount: '8' }]);
    const refund = { returnsSeen: 0, wanted: { amount: '8' }, reason: 'goodwill' };
    return sold && pair.map(() => ['returns.make', { ...refund, orderId: sold.orderId }]);
  }),
  race('bring back one parked sale', async (pair) => {
    await pair[0].press('cart.addCustom', { amount: '6' });
    const sale = pair[0].look();
    await pair[0].press('cart.setAside');
    return sale && pair.map(() => ['cart.resume', { orderId: sale.orderId }]);
  }),
];

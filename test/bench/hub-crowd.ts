import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock } from '../../src-main/base/clock.ts';
import { sql } from '../support/postgres.ts';
import { Till } from '../support/till.ts';
import { spread, timed } from './timings.ts';

const REGISTERS = 50;
const SALES_EACH = 100;

const realClock = { ...systemClock, trueNow: Date.now, advance: () => sleep(0) };

/** Rings up sales apart from the hub, and answers how many events each one makes. */
async function sellApart(till: Till) {
  const { session } = till.station.context.hub.sync;
  async function sell() {
    await till.call('cart.addCustom', { amount: '5.00' });
    await till.call('cart.payCash', await till.bill());
  }
  await sell();
  const first = session.toSend;
  for (let sale = 1; sale < SALES_EACH; sale++) await sell();
  return (session.toSend - first) / (SALES_EACH - 1);
}

/**
 * Every register sends a sale at a time, without a pause, while one more follows the hub. They share
 * this process, so they only push: taking in each other's sales would measure it and not the hub.
 */
export async function measureCrowd(folder: string, hubUrl: string) {
  const tills = [];
  try {
    for (let number = 0; number <= REGISTERS; number++) {
      const till = new Till({ folder: join(folder, String(number)), clock: realClock });
      tills.push(till);
      await till.start();
      if (number === 0) await till.setUp({ key: null });
      await till.call('hub.connect', { address: hubUrl });
      await till.station.context.hub.syncNow();
    }
    const [follower, ...sellers] = tills;
    const batches = [];
    for (const till of sellers) batches.push(Math.ceil(await sellApart(till)));

    const pushMs = [];
    let [events, pushing, mostAtOnce] = [0, 0, 0];
    async function push(till: Till, index: number) {
      const { session } = till.station.context.hub.sync;
      while (session.toSend > 0) {
        const start = performance.now();
        mostAtOnce = Math.max(mostAtOnce, ++pushing);
        const added = await session.push(batches[index]);
        pushing--;
        events += added;
        pushMs.push(performance.now() - start);
      }
    }
    let isOver = false;
    const following = (async () => {
      for (let isLast = false; !isLast;) {
        isLast = isOver;
        await follower.station.context.hub.syncNow();
      }
    })();
    const ms = await timed(() => Promise.all(sellers.map(push))).finally(() => (isOver = true));
    await following;

    const sales = REGISTERS * SALES_EACH;
    const seen = follower.db.get(
      'SELECT count(*) AS orders, count(DISTINCT number) AS numbers, sum(total) AS total FROM orders',
    );
    assert.deepEqual(seen, { orders: sales, numbers: sales, total: 500 * sales }, 'each sale once');
    const [{ gaps }] = await sql(
      hubUrl,
      'SELECT (max(position) - count(*))::int AS gaps FROM holdfast.events',
    );
    assert.equal(gaps, 0, 'gaps in the hub’s positions');
    const aSecond = (count: number) => Math.round((1000 * count) / ms);
    return {
      registers: mostAtOnce,
      salesASecond: aSecond(sales),
      eventsASecond: aSecond(events),
      pushMs: spread(pushMs),
    };
  } finally {
    for (const till of tills) till.close();
  }
}

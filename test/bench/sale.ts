import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { openSqlite } from '../../src-main/ledger/index.ts';
import { atCounter, ringUpThree, watchShift } from './counter.ts';
import { Dice } from './names.ts';
import type { Shop } from './shops.ts';
import { mapValues, percentile, spread, timed } from './timings.ts';

const WARM_UP = 100;
const SALES = 500;

/** One short row into a file beside the shop's, with the ledger's durability settings. */
function bareCommits(folder: string) {
  const sqlite = openSqlite(join(folder, 'bare.sqlite'), {});
  sqlite.exec(`PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON;
    CREATE TABLE notes (id INTEGER PRIMARY KEY, text TEXT)`);
  const insert = sqlite.prepare(`INSERT INTO notes (text) VALUES ('One short row')`);
  // A log that is still growing is slower to flush, which would flatter the ratio.
  for (let commit = 0; commit < 1100; commit++) insert.run();
  return { commit: () => insert.run(), close: () => sqlite.close() };
}

async function seller(shop: Shop, till) {
  const call = till.call.bind(till);
  const dice = new Dice(2);
  const expectShift = await watchShift(call);
  const taken = { sales: 0, cash: 0 };
  return {
    async sell() {
      const bill = await ringUpThree(call, shop, dice);
      await nextTurn();
      const ms = await timed(() => call('cart.payCash', bill));
      taken.sales++;
      taken.cash += bill.due;
      await nextTurn();
      return ms;
    },
    check: () => expectShift(taken.sales, taken.cash),
  };
}

/** The two shops and the baseline take turns, so that the disk's moods fall on all alike. */
export function measureSale({ usual, large }: Record<string, Shop>) {
  return atCounter(usual, (usualTill) =>
    atCounter(large, async (largeTill) => {
      const sellers = [await seller(usual, usualTill), await seller(large, largeTill)];
      const bare = bareCommits(large.folder);
      const ms = { usual: [], large: [], bareCommit: [] };
      for (let sale = 0; sale < WARM_UP + SALES; sale++) {
        ms.usual.push(await sellers[0].sell());
        ms.large.push(await sellers[1].sell());
        ms.bareCommit.push(await timed(bare.commit));
      }
      bare.close();
      for (const { check } of sellers) await check();
      const warm = mapValues(ms, (samples) => samples.slice(WARM_UP));
      const median = mapValues(warm, (samples) => percentile(samples, 0.5));
      return {
        figures: { saleVsCommit: median.large / median.bareCommit },
        baselines: { bareCommitMs: median.bareCommit },
        growth: median.large / median.usual,
        details: mapValues(warm, spread),
      };
    }),
  );
}

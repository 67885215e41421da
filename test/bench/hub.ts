import assert from 'node:assert/strict';
import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Db, balances, ledgerPath, openSqlite } from '../../src-main/ledger/index.ts';
import { Postgres, newDatabase, sql } from '../support/postgres.ts';
import { ringUpThree } from './counter.ts';
import { measureCrowd } from './hub-crowd.ts';
import { Dice } from './names.ts';
import { type Served, serve, startStripe } from './served.ts';
import type { Shop } from './shops.ts';
import { spread, timed } from './timings.ts';

const SALES = 100;
const PATIENCE_MS = 10_000;

const reading = ({ folder }: Shop) => new Db(openSqlite(ledgerPath(folder), { readonly: true }));

async function untilInStep({ call }: Served) {
  for (;;) {
    const { state, waiting, isJoining, problem } = await call('hub.summary');
    assert.equal(problem, null);
    if (state === 'in_step' && waiting === 0 && !isJoining) return;
    await sleep(100);
  }
}

/** From asking one register to complete a sale, until the order is in the other's tables. */
async function salesSeen(shop: Shop, seller: Served, there) {
  const dice = new Dice(3);
  const ms = [];
  for (let sale = 0; sale < SALES; sale++) {
    const bill = await ringUpThree(seller.call, shop, dice);
    const start = performance.now();
    await seller.call('cart.payCash', bill);
    while (!there.get('SELECT 1 FROM orders WHERE id = ? AND total = ?', bill.orderId, bill.due)) {
      assert.ok(performance.now() - start < PATIENCE_MS, 'the sale reaches the other register');
      await sleep(1);
    }
    ms.push(performance.now() - start);
    await sleep(50);
  }
  return spread(ms);
}

/** The shop founds a hub, a new register joins it, and both run as the built program. */
async function measurePair(shop: Shop, hubUrl: string) {
  await using stripe = await startStripe(shop);
  await using first = await serve(shop, stripe);
  const sendingMs = await timed(async () => {
    await first.call('hub.connect', { address: hubUrl });
    await untilInStep(first);
  });
  const [{ events }] = await sql(hubUrl, 'SELECT count(*)::int AS events FROM holdfast.events');

  const joined = { ...shop, folder: join(shop.folder, 'joined') };
  const start = performance.now();
  await using second = await serve(joined, stripe, hubUrl);
  await untilInStep(second);
  const joiningMs = performance.now() - start;

  const [here, there] = [reading(shop), reading(joined)];
  try {
    const saleMs = await salesSeen(shop, first, there);
    const books = (db) => [db.get('SELECT count(*), sum(total) FROM orders'), balances(db)];
    assert.deepEqual(books(there), books(here), 'both registers’ orders and balances');
    const aSecond = (ms: number) => Math.round((1000 * events) / ms);
    return { events, sentASecond: aSecond(sendingMs), takenASecond: aSecond(joiningMs), saleMs };
  } finally {
    for (const db of [here, there]) db.close();
  }
}

export async function measureHub({ usual }: Record<string, Shop>) {
  // Not in a test's scratch folder, which may be in memory: its commits must wait for a disk.
  const folder = mkdtempSync(join(tmpdir(), 'holdfast-hub-'));
  const postgres = await Postgres.start({ durable: true, folder });
  try {
    const emptyHub = async () => (await newDatabase(postgres.url)).url;
    const pair = await measurePair(usual, await emptyHub());
    const crowd = await measureCrowd(join(usual.folder, 'crowd'), await emptyHub());
    const [{ server_version: version }] = await sql(postgres.url, 'SHOW server_version');
    return {
      figures: {
        saleElsewhereMs: pair.saleMs.p95,
        catchUpEventsPerS: pair.takenASecond,
        registersPushing: crowd.registers,
      },
      details: { ...pair, crowd, postgres: version },
    };
  } finally {
    await postgres.remove();
  }
}

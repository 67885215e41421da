import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { systemClock } from '../../src-main/base/clock.ts';
import { systemDisk } from '../../src-main/ledger/index.ts';
import { seatAnOwner } from '../../src-main/station/practice/staff.ts';
import { memorySecrets } from '../../src-main/station/system-ports.ts';
import { CardTill } from '../support/card-till.ts';
import { type Dice, itemAt } from './names.ts';
import type { Shop } from './shops.ts';

export type Call = (name: string, input?: unknown) => ReturnType<CardTill['call']>;

const realClock = { ...systemClock, trueNow: Date.now, advance: () => sleep(200) };

/** Runs the work on the shop's station in this process, with the real clock and disk. */
export async function atCounter<Result>(shop: Shop, work: (till: CardTill) => Promise<Result>) {
  const secrets = memorySecrets({ 'stripe-key': 'sk_test_bench' });
  const ports = { disk: systemDisk, secrets };
  const till = new CardTill({ folder: shop.folder, clock: realClock, ports });
  try {
    await till.start();
    seatAnOwner(till.station.context);
    const setting = (name: string) => till.db.sqlite.pragma(name, { simple: true });
    assert.deepEqual(['journal_mode', 'synchronous'].map(setting), ['wal', 2], 'full durability');
    await till.clock.advance();
    return await work(till);
  } finally {
    till.close();
  }
}

/** Different things from anywhere in the catalogue, each with its barcode and its price in cents. */
export function basket(shop: Shop, dice: Dice, lines: number) {
  const indexes = new Set<number>();
  while (indexes.size < lines) indexes.add(dice.below(shop.items));
  return [...indexes].map(itemAt).map(({ name, variants }) => {
    const { barcodes, price } = dice.pick(variants);
    return { name, code: barcodes[0], cents: Math.round(Number(price) * 100) };
  });
}

/** Scans three things, and answers the bill once it is known to be right. */
export async function ringUpThree(call: Call, shop: Shop, dice: Dice) {
  const things = basket(shop, dice, 3);
  for (const { code } of things) await call('cart.scan', { code });
  const { orderId, due } = (await call('cart.get')).sale;
  const net = things.reduce((sum, { cents }) => sum + cents, 0);
  assert.equal(due, net + Math.round(net * 0.0625), 'the amount due');
  return { orderId, due };
}

/** Answers a check that the shift has since gained exactly these sales, and this much cash. */
export async function watchShift(call: Call) {
  async function figures() {
    const { takings, expected } = await call('shifts.report', {});
    return { sales: takings.sales.count, cash: expected };
  }
  const before = await figures();
  return async (sales: number, cash: number) => {
    const expected = { sales: before.sales + sales, cash: before.cash + cash };
    assert.deepEqual(await figures(), expected, 'the shift’s sales and cash');
  };
}

import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Db } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { costOfGoodsSold } from '../stock/index.ts';
import { type ShopDay, boundsOf } from './range.ts';
import { type Sold, soldBetween } from './rollups.ts';
import { type Statement, ifAny, totalled } from './statement.ts';

/**
 * By variant, and null for one that was ever sold with no cost. A year has too many movements to
 * read while the counter waits, so it goes a day at a time.
 */
async function costsOn(
  db: Db,
  days: readonly ShopDay[],
  register?: string,
): Promise<Map<string, number | null>> {
  const costs = new Map<string, number | null>();
  for (const { startMs, endMs } of days) {
    await nextTurn();
    for (const { variantId, cost, uncosted } of costOfGoodsSold(db, startMs, endMs, register)) {
      const soFar = costs.get(variantId);
      costs.set(variantId, uncosted !== 0 || soFar === null ? null : (soFar ?? 0) + cost);
    }
  }
  return costs;
}

/** An item whose cost is not known is left out whole, rather than counted as pure profit. */
export async function marginStatement(
  db: Db,
  days: readonly ShopDay[],
  register?: string,
): Promise<Statement> {
  const costs = await costsOn(db, days, register);
  const { known = [], unknown = [] } = Object.groupBy(
    soldBetween(db, ...boundsOf(days), register),
    ({ id }) => (typeof costs.get(id) === 'number' ? 'known' : 'unknown'),
  );
  const net = ({ amount }: Sold): number => amount;
  return {
    title: 'Margin',
    rows: [
      ...totalled('Margin', [
        { label: 'Sales of items with a cost', amount: sum(known.map(net)) },
        { label: 'Their cost', amount: 0 - sum(known.map(({ id }) => costs.get(id) ?? 0)) },
      ]),
      ...ifAny('Sales with no cost known', sum(unknown.map(net))),
    ],
  };
}

import type { Db } from '../../ledger/index.ts';
import { priceCart, quantityText, shareOf, sum } from '../../pricing/index.ts';
import type { Sellable } from '../catalog/index.ts';
import { onRegister } from '../registers/index.ts';
import type { ShopTax } from '../shop/index.ts';
import { LISTS } from './tables.ts';

/** What so many thousandths cost, to the nearest minor unit. Fewer than none cost less than nothing. */
export function costOf(units: number, unitCost: number): number {
  const cost = shareOf(unitCost, quantityText(Math.abs(units)), '1');
  return units < 0 ? 0 - cost : cost;
}

export interface Margin {
  /** The price of one unit, less its included taxes and its cost. */
  readonly amount: number;
  /** Of the price without tax, to one decimal. Null when that price is nothing. */
  readonly percent: number | null;
}

export function marginOf(
  { item, variant }: Sellable,
  cost: number | null,
  taxes: readonly ShopTax[],
): Margin | null {
  if (cost === null || variant.price === null) return null;
  const lines = [{ unitPrice: variant.price, quantity: '1', taxes: item.taxIds }];
  const priced = priceCart({ taxRounding: 'line', taxes, lines });
  const net = priced.total - sum(Object.values(priced.taxes));
  const amount = net - cost;
  return { amount, percent: net === 0 ? null : Math.round((amount * 1000) / net) / 10 };
}

/** What is on the shelves, at its present cost, and how many variants have no cost to value it by. */
export function stockValue(db: Db): { value: number; uncosted: number } {
  // Whole units apart from the fraction, so that the largest level at the largest cost still fits.
  const row = db.get<{ value: number; uncosted: number }>(
    `SELECT total(level / 1000 * cost + (level % 1000 * cost + 500) / 1000) AS value,
            count(*) - count(cost) AS uncosted
     FROM stock WHERE ${LISTS.all} AND level > 0`,
  );
  return row ?? { value: 0, uncosted: 0 };
}

export interface GoodsCost {
  readonly variantId: string;
  /** In minor units: what was sold, less what came back into stock. */
  readonly cost: number;
  /** Thousandths that were sold while the variant had no cost, and so are not in `cost`. */
  readonly uncosted: number;
}

/**
 * The cost of the goods sold from `fromMs` up to but not including `toMs`, by variant, tracked or not.
 * A sale takes the cost that held when it was made, and a restocked return takes back its sale's.
 */
export function costOfGoodsSold(
  db: Db,
  fromMs: number,
  toMs: number,
  register?: string,
): GoodsCost[] {
  const { sql, values } = onRegister(`substr(stamp, instr(stamp, '.') + 1)`, register);
  const rows = db.all<{ variantId: string; unitCost: number | null; units: number }>(
    `WITH moved AS MATERIALIZED (
       SELECT variant_id, change, iif(reason = 'sale', stamp, (
         SELECT s.stamp FROM stock_movements s
         WHERE s.variant_id = m.variant_id AND s.stamp < m.stamp AND s.subject = m.subject
           AND s.reason = 'sale'
         ORDER BY s.stamp DESC LIMIT 1
       )) AS sold
       FROM stock_movements m WHERE at >= ? AND at < ? AND reason IN ('sale', 'return') AND ${sql}
     )
     SELECT variant_id AS variantId, -sum(change) AS units, (
       SELECT cost FROM stock_costs c WHERE c.variant_id = moved.variant_id AND c.stamp < sold
       ORDER BY c.stamp DESC LIMIT 1
     ) AS unitCost
     FROM moved GROUP BY variantId, unitCost`,
    fromMs,
    toMs,
    ...values,
  );
  return Array.from(
    Map.groupBy(rows, (row) => row.variantId),
    ([variantId, parts]) => ({
      variantId,
      cost: sum(parts.map(({ units, unitCost }) => costOf(units, unitCost ?? 0))),
      uncosted: sum(parts.map(({ units, unitCost }) => (unitCost === null ? units : 0))),
    }),
  );
}

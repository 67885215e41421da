import { DAY_MS, MINUTE_MS } from '../../base/clock.ts';
import { type Db, type SqlValue, type Storage, stationOf } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { onRegister } from '../registers/index.ts';
import { followFacts, isOfItem } from './facts.ts';
import { Tally, type TallyRow, tallyTable } from './tally.ts';

// Sums are kept by UTC time and never by the shop's day, so its time zone can change at any moment.
// Every zone's midnight falls on a quarter of an hour.

const QUARTER_MS = 15 * MINUTE_MS;
/** Longest first. Each is a whole number of the next. */
const SPANS_MS = [32 * DAY_MS, DAY_MS, QUARTER_MS];

/** Few items sell twice in a day, so its sums would be as many as its quarters'. */
const ITEM_SPANS_MS = [32 * DAY_MS, QUARTER_MS];

const SCOPE = { span_ms: 'INTEGER', start: 'INTEGER', station: 'TEXT' } as const;
const rollups = tallyTable('report_sums', SCOPE);
/** Apart, since they are a thousand times as many as the rest, which can then be read without them. */
const itemRollups = tallyTable('report_item_sums', SCOPE);

function floorTo(timeMs: number, spanMs: number): number {
  return Math.floor(timeMs / spanMs) * spanMs;
}

const IS_NET_SALES = `span_ms = ${QUARTER_MS} AND measure = 'account' AND (key = 'sales' OR key = 'refunds')`;

export const storage: Storage = {
  topics: ['reports'],
  ...followFacts((db, { at, stamp }, facts) => {
    const within = (spanMs: number): SqlValue[] => [spanMs, floorTo(at, spanMs), stationOf(stamp)];
    const [items, others] = [facts.filter(isOfItem), facts.filter((fact) => !isOfItem(fact))];
    for (const spanMs of SPANS_MS) rollups.add(db, within(spanMs), others);
    for (const spanMs of ITEM_SPANS_MS) itemRollups.add(db, within(spanMs), items);
  }),
  projections: ['report_sums', 'report_item_sums'],
  migrations: [
    {
      version: 1,
      sql: `${rollups.sql}${itemRollups.sql}
        CREATE INDEX report_net_sales ON report_sums (start, amount) WHERE ${IS_NET_SALES};`,
    },
  ],
};

type Piece = readonly [spanMs: number, startMs: number, endMs: number];

/** Covers a period with the longest spans that fit, and its ends with shorter ones. */
function cover(startMs: number, endMs: number, spansMs: readonly number[] = SPANS_MS): Piece[] {
  const [spanMs, ...shorter] = spansMs;
  if (spanMs === undefined || startMs >= endMs) return [];
  const [first, last] = [floorTo(startMs + spanMs - 1, spanMs), floorTo(endMs, spanMs)];
  if (first >= last) return cover(startMs, endMs, shorter);
  return [...cover(startMs, first, shorter), [spanMs, first, last], ...cover(last, endMs, shorter)];
}

function tallyOver(
  db: Db,
  startMs: number,
  endMs: number,
  condition: string,
  ...values: string[]
): Tally {
  const sql = `
    SELECT measure, key, sum(amount) AS amount, sum(count) AS count FROM report_sums
    WHERE span_ms = ? AND start >= ? AND start < ? AND ${condition} GROUP BY measure, key`;
  return new Tally(
    cover(startMs, endMs).flatMap((piece) => db.all<TallyRow>(sql, ...piece, ...values)),
  );
}

export function tallyBetween(db: Db, startMs: number, endMs: number, register?: string): Tally {
  const { sql, values } = onRegister('station', register);
  return tallyOver(db, startMs, endMs, sql, ...values);
}

/** One variant's sales. `units` and `amount` are less its returns, and `units` in thousandths. */
export interface Sold {
  readonly id: string;
  readonly units: number;
  readonly returned: number;
  readonly amount: number;
}

function soldQuery(
  startMs: number,
  endMs: number,
  register?: string,
): { sql: string; values: SqlValue[] } {
  const { sql, values } = onRegister('station', register);
  const pieces = cover(startMs, endMs, ITEM_SPANS_MS);
  return {
    sql: `
      SELECT s.key AS id, sum(iif(measure = 'item', count, -count)) AS units,
             sum(iif(measure = 'item', 0, amount)) AS returned,
             sum(iif(measure = 'item', amount, -amount)) AS amount
      FROM json_each(?) piece CROSS JOIN report_item_sums s
      ON span_ms = piece.value ->> 0 AND start >= piece.value ->> 1 AND start < piece.value ->> 2
      WHERE ${sql} GROUP BY s.key`,
    values: [JSON.stringify(pieces), ...values],
  };
}

/** Each variant that was sold or returned in the period, best first. */
export function soldBetween(db: Db, startMs: number, endMs: number, register?: string): Sold[] {
  const { sql, values } = soldQuery(startMs, endMs, register);
  return db.all(`${sql} ORDER BY 4 DESC, 1`, ...values);
}

/** The sum of the variants that are not among the best. */
type Rest = Pick<Sold, 'returned' | 'amount'> & { readonly variants: number };

/** Ranked and summed in SQL: handing over a year's variants one by one takes several times as long. */
export function bestSellers(
  db: Db,
  limit: number,
  startMs: number,
  endMs: number,
  register?: string,
): { best: Sold[]; rest: Rest } {
  const { sql, values } = soldQuery(startMs, endMs, register);
  const rows = db.all<Sold & { variants: number; allReturned: number; allAmount: number }>(
    `WITH sold AS MATERIALIZED (${sql})
     SELECT * FROM (SELECT * FROM sold ORDER BY amount DESC, id LIMIT ?),
       (SELECT count(*) AS variants, sum(returned) AS allReturned, sum(amount) AS allAmount FROM sold)
     ORDER BY amount DESC, id`,
    ...values,
    limit,
  );
  const { variants = 0, allReturned = 0, allAmount = 0 } = rows[0] ?? {};
  return {
    best: rows.map(({ id, units, returned, amount }) => ({ id, units, returned, amount })),
    rest: {
      variants: variants - rows.length,
      returned: allReturned - sum(rows.map(({ returned }) => returned)),
      amount: allAmount - sum(rows.map(({ amount }) => amount)),
    },
  };
}

/** Every account's balance at a moment. */
export function accountsAt(db: Db, timeMs: number): Tally {
  return tallyOver(db, 0, timeMs, `measure = 'account'`);
}

/** Sales less refunds for each quarter of an hour that had any, in order. */
export function netSalesBetween(
  db: Db,
  startMs: number,
  endMs: number,
  register?: string,
): { at: number; amount: number }[] {
  const { sql, values } = onRegister('station', register);
  return db.all(
    `SELECT start AS at, -sum(amount) AS amount FROM report_sums INDEXED BY report_net_sales
     WHERE ${IS_NET_SALES} AND start >= ? AND start < ? AND ${sql} GROUP BY start ORDER BY start`,
    startMs,
    endMs,
    ...values,
  );
}

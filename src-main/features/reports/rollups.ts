import { DAY_MS, MINUTE_MS } from '../../base/clock.ts';
import { type Db, type Storage, stationOf } from '../../ledger/index.ts';
import { onRegister } from '../registers/index.ts';
import { followFacts } from './facts.ts';
import { Tally, type TallyRow, tallyTable } from './tally.ts';

// Sums are kept by UTC time and never by the shop's day, so its time zone can change at any moment.
// Every zone's midnight falls on a quarter of an hour.

const QUARTER_MS = 15 * MINUTE_MS;
/** Longest first. Each is a whole number of the next. */
const SPANS_MS = [32 * DAY_MS, DAY_MS, QUARTER_MS];

const rollups = tallyTable('report_sums', {
  span_ms: 'INTEGER',
  start: 'INTEGER',
  station: 'TEXT',
});

function floorTo(timeMs: number, spanMs: number): number {
  return Math.floor(timeMs / spanMs) * spanMs;
}

const IS_NET_SALES = `span_ms = ${QUARTER_MS} AND measure = 'account' AND (key = 'sales' OR key = 'refunds')`;

export const storage: Storage = {
  topics: ['reports'],
  ...followFacts((db, { at, stamp }, facts) => {
    for (const spanMs of SPANS_MS)
      rollups.add(db, [spanMs, floorTo(at, spanMs), stationOf(stamp)], facts);
  }),
  projections: ['report_sums'],
  migrations: [
    {
      version: 1,
      sql: `${rollups.sql}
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

import type { Db } from '../../ledger/index.ts';
import {
  type ItemRow,
  breakdownsOf,
  drawerStatements,
  feeStatements,
  itemRows,
  liabilitiesOf,
  receivablesOf,
} from './breakdowns.ts';
import { type Range, type ShopDay, boundsOf, spanOf } from './range.ts';
import { accountsAt, netSalesBetween, tallyBetween } from './rollups.ts';
import { type Statement, statementsOf } from './statement.ts';
import { type Takings, takingsOf } from './takings.ts';

interface Series {
  /** Net sales on each day of the range. */
  readonly byDay: readonly { readonly date: string; readonly amount: number }[];
  /** Net sales in each hour of the shop's clock, from 0 to 23, over all the days. */
  readonly byHour: readonly number[];
}

export interface RangeReport extends Range, Series {
  readonly takings: Takings;
  readonly statements: readonly Statement[];
  readonly items: readonly ItemRow[];
}

export function seriesOf(db: Db, days: readonly ShopDay[], register?: string): Series {
  const byHour = Array.from({ length: 24 }, () => 0);
  const byDay = days.map((day) => {
    let amount = 0;
    for (const quarter of netSalesBetween(db, day.startMs, day.endMs, register)) {
      const hour = day.hourAt(quarter.at);
      byHour[hour] = (byHour[hour] ?? 0) + quarter.amount;
      amount += quarter.amount;
    }
    return { date: day.date, amount };
  });
  return { byDay, byHour };
}

/** What is owed is the shop's: a gift card sold on one register is spent on another. */
function balancesAt(db: Db, timeMs: number): Statement[] {
  const accounts = accountsAt(db, timeMs);
  return [...receivablesOf(accounts), liabilitiesOf(accounts, takingsOf(db, accounts).taxes)];
}

export function rangeReport(db: Db, days: readonly ShopDay[], register?: string): RangeReport {
  const [startMs, endMs] = boundsOf(days);
  const tally = tallyBetween(db, startMs, endMs, register);
  const takings = takingsOf(db, tally);
  return {
    ...spanOf(days),
    ...seriesOf(db, days, register),
    takings,
    statements: [
      ...statementsOf(takings),
      ...breakdownsOf(db, tally),
      ...drawerStatements(tally),
      ...feeStatements(tally),
      ...(register === undefined ? balancesAt(db, endMs) : []),
    ],
    items: itemRows(db, startMs, endMs, register),
  };
}

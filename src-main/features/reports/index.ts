import type { Db } from '../../ledger/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { everyRegister, refuseUnknownRegister, registerInput } from '../registers/index.ts';
import { requireShop } from '../shop/index.ts';
import { marginStatement } from './margin.ts';
import { rangeReport } from './range-report.ts';
import { type Preset, type Range, type ShopDay, rangeInput } from './range.ts';
import { storage } from './rollups.ts';

export {
  STATEMENT_HEADINGS,
  dayRows,
  hourRows,
  itemsSoldRows,
  statementCells,
  summaryRows,
} from './export.ts';
export { type Preset, type Range, type ShopDay, boundsOf, rangeInput, spanOf } from './range.ts';
export { followFacts, isOfItem } from './facts.ts';
export { journalRows } from './journal-export.ts';
export { type Statement, type StatementRow, ifAny, statementsOf, totalled } from './statement.ts';
export { type Takings, takingsOf, takingsShape } from './takings.ts';
export { Tally, type TallyRow, tallyTable } from './tally.ts';

export async function shopDays(db: Db, asked: Preset | Range, nowMs: number): Promise<ShopDay[]> {
  // Loaded here, to keep the Temporal polyfill out of start-up.
  const { daysOf, rangeOf } = await import('./days.ts');
  const { timeZone } = requireShop(db);
  return daysOf(rangeOf(asked, nowMs, timeZone), timeZone);
}

const scope = { range: rangeInput, register: registerInput };

export const reportsFeature = defineFeature({
  storage,
  start(context: Context) {
    const { db, ports } = context;
    for (const topic of ['orders', 'payments', 'shifts', 'shop'])
      context.onChanged(topic, () => context.changed('reports'));

    function over<Report>(
      make: (db: Db, days: readonly ShopDay[], register?: string) => Report | Promise<Report>,
    ): (input: { range: Preset | Range; register?: string }) => Promise<Report> {
      return async (asked) => {
        refuseUnknownRegister(db, asked.register);
        const days = await shopDays(db, asked.range, ports.clock.now());
        return make(db, days, asked.register);
      };
    }

    return {
      handlers: {
        'reports.registers': handler('view_reports', {}, () => everyRegister(db)),
        'reports.range': handler('view_reports', scope, over(rangeReport)),
        /** Apart, because it reads every stock movement in the range. */
        'reports.margin': handler('view_reports', scope, over(marginStatement)),
      },
    };
  },
});

import type { Db } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { type Range, rangeInput, shopDays, spanOf } from '../reports/index.ts';
import { shopDay } from '../shop/index.ts';
import { type RevenueRow, revenueRows } from './revenue.ts';
import {
  type ActiveRow,
  type ExpiringRow,
  type MovementRow,
  type OverdueRow,
  SOON_DAYS,
  activeMemberRows,
  expiringRows,
  movementRows,
  overdueRows,
  unfinished,
} from './rows.ts';
import { type HourRow, visitRows } from './visits.ts';

export {
  activeTable,
  expiringTable,
  movementTable,
  overdueTable,
  revenueTable,
  visitTable,
} from './export.ts';

const MAX_SHOWN = 200;

/** The first rows, and how many there are in all. */
interface Listing<Row> {
  readonly rows: readonly Row[];
  readonly count: number;
}

interface MembersToday {
  readonly today: string;
  readonly members: number;
  readonly active: Listing<ActiveRow>;
  readonly monthlyRevenue: number;
  readonly revenue: readonly RevenueRow[];
  readonly soonDays: number;
  readonly expiring: Listing<ExpiringRow>;
  readonly overdue: Listing<OverdueRow>;
}

interface MembersOver extends Range {
  readonly joins: number;
  readonly cancellations: number;
  readonly movements: Listing<MovementRow>;
  readonly visits: number;
  readonly byHour: readonly HourRow[];
}

function listing<Row>(rows: readonly Row[]): Listing<Row> {
  return { rows: rows.slice(0, MAX_SHOWN), count: rows.length };
}

function membersToday(db: Db, today: string): MembersToday {
  const live = unfinished(db, today);
  const active = activeMemberRows(db, today, live);
  const revenue = revenueRows(db, today, live);
  return {
    today,
    members: new Set(active.map(({ customerId }) => customerId)).size,
    active: listing(active),
    monthlyRevenue: sum(revenue.map(({ monthly }) => monthly)),
    revenue,
    soonDays: SOON_DAYS,
    expiring: listing(expiringRows(db, today, live)),
    overdue: listing(overdueRows(db)),
  };
}

function membersOver(db: Db, range: Range): MembersOver {
  const movements = movementRows(db, range);
  const joins = movements.filter(({ change }) => change === 'Joined').length;
  const byHour = visitRows(db, range);
  return {
    ...range,
    joins,
    cancellations: movements.length - joins,
    movements: listing(movements),
    visits: sum(byHour.map(({ visits }) => visits)),
    byHour,
  };
}

export const memberReportsFeature = defineFeature({
  start(context: Context) {
    const { db, ports } = context;
    for (const topic of ['memberships', 'frontDesk', 'customers', 'shop'])
      context.onChanged(topic, () => context.changed('memberReports'));
    return {
      handlers: {
        'memberReports.today': handler('view_reports', {}, () =>
          membersToday(db, shopDay(db, ports.clock.now())),
        ),
        'memberReports.range': handler('view_reports', { range: rangeInput }, async (asked) =>
          membersOver(db, spanOf(await shopDays(db, asked.range, ports.clock.now()))),
        ),
      },
    };
  },
});

import { type ReactNode, useState } from 'react';
import { ExportButton } from '../export/export-button.tsx';
import type { OutputOf } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, Loaded, Notice, Page } from '../ui/index.ts';
import { Bars } from './bars.tsx';
import { Headlines } from './headlines.tsx';
import { MemberList } from './member-list.tsx';
import { Period, type Range } from './period.tsx';
import { hourBars } from './series.ts';
import { StatementTable } from './statement.tsx';

type Today = OutputOf<'memberReports.today'>;

const TONES = {
  Active: 'good',
  'On trial': 'neutral',
  Frozen: 'neutral',
  Leaving: 'warning',
  Overdue: 'bad',
} as const;

function ToFollowUp({ report }: { report: Today }): ReactNode {
  const { day, money, number } = useShop();
  const { today, overdue, expiring, soonDays, revenue, monthlyRevenue } = report;
  const revenueRows = [
    ...revenue.map((row) => ({ label: row.plan, amount: row.monthly, count: row.memberships })),
    { label: 'A month, before tax', amount: monthlyRevenue, isTotal: true },
  ];
  return (
    <div className="member-columns">
      <MemberList
        title="Overdue"
        empty="No renewal is overdue."
        listing={overdue}
        columns={{
          Due: ({ dueOn }) => day(dueOn),
          'Grace until': ({ graceUntil }) =>
            graceUntil < today ? <Badge tone="bad">Ended</Badge> : day(graceUntil),
          Owes: ({ owed }) => (owed === null ? 'No bill' : money(owed)),
        }}
      />
      <MemberList
        title="Expiring soon"
        empty={`Nothing runs out in the next ${soonDays} days.`}
        listing={expiring}
        columns={{
          'Classes left': ({ classesLeft }) => (classesLeft === null ? '–' : number(classesLeft)),
          'Last day': ({ lastDay }) => day(lastDay),
        }}
      />
      <div className="panel">
        <StatementTable title="Monthly recurring revenue by plan" rows={revenueRows} />
      </div>
    </div>
  );
}

function OverPeriod({ report }: { report: OutputOf<'memberReports.range'> }): ReactNode {
  const { shop, day, number } = useShop();
  const byHour = report.byHour.map(({ visits }) => visits);
  const headlines = [
    ['Joins', number(report.joins)],
    ['Cancellations', number(report.cancellations)],
    ['Visits', number(report.visits)],
  ] as const;
  return (
    <>
      <Headlines headlines={headlines} />
      <div className="member-columns">
        <Bars
          title="Visits by hour"
          topWord="Busiest"
          figure={number}
          bars={hourBars({ byHour }, shop.locale)}
        />
        <MemberList
          title="Joins and cancellations"
          empty="Nobody joined or cancelled in this period."
          listing={report.movements}
          columns={{ Change: ({ change }) => change, Day: ({ on }) => day(on) }}
        />
      </div>
    </>
  );
}

function ChosenPeriod(): ReactNode {
  const [range, setRange] = useState<Range>('last_30_days');
  const query = useStation('memberReports.range', { range });
  return (
    <>
      <h2 className="member-period">Joins and visits</h2>
      <Period range={range} answered={query.data} onChange={setRange}>
        <ExportButton kind="joins-and-cancellations" range={range} />
      </Period>
      {query.error && typeof range !== 'string' ? (
        <Notice tone="bad">{query.error.message}</Notice>
      ) : (
        <Loaded query={query}>{(report) => <OverPeriod report={report} />}</Loaded>
      )}
    </>
  );
}

export function MemberReports({ tabs }: { tabs: ReactNode }): ReactNode {
  const { day, money, number } = useShop();
  return (
    <Page title="Reports" actions={tabs}>
      <Loaded query={useStation('memberReports.today')}>
        {(report) => (
          <>
            <Headlines
              headlines={[
                ['Active members', number(report.members)],
                ['Monthly recurring revenue', money(report.monthlyRevenue)],
                [`Expiring in ${report.soonDays} days`, number(report.expiring.count)],
                ['Overdue', number(report.overdue.count)],
              ]}
            />
            <ToFollowUp report={report} />
            <ChosenPeriod />
            <MemberList
              title="Active members"
              empty="Nobody has a membership or a class pack yet."
              listing={report.active}
              columns={{
                Joined: ({ joinedOn }) => day(joinedOn),
                Status: ({ status }) => <Badge tone={TONES[status]}>{status}</Badge>,
              }}
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}

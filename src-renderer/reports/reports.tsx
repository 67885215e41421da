import { type ReactNode, useState } from 'react';
import { ExportButton } from '../export/export-button.tsx';
import { useStation } from '../station/queries.ts';
import { StripeMoney } from '../stripe-money/stripe-money.tsx';
import { Chips, Loaded, Notice, Page, goTo, useRoute } from '../ui/index.ts';
import { ItemsSold } from './items-sold.tsx';
import { MemberReports } from './members.tsx';
import { Period, type Range } from './period.tsx';
import { RegisterChoice, type RegisterChosen } from './register-choice.tsx';
import { Summary } from './summary.tsx';
import { ZReports } from './z-reports.tsx';

const TABS = [
  ['summary', 'Summary'],
  ['items', 'Items'],
  ['members', 'Members'],
  ['z', 'Z reports'],
  ['stripe', 'Money at Stripe'],
] as const;

function RangeReport(
  props: { tab: 'summary' | 'items'; tabs: ReactNode } & RegisterChosen,
): ReactNode {
  const { tab, tabs, register, onRegister } = props;
  const [range, setRange] = useState<Range>('last_7_days');
  const query = useStation('reports.range', { range, register });
  const View = tab === 'items' ? ItemsSold : Summary;
  return (
    <Page title="Reports" actions={tabs}>
      <Period range={range} answered={query.data} onChange={setRange}>
        <RegisterChoice register={register} onRegister={onRegister} />
        <ExportButton
          kind={tab === 'items' ? 'items-sold' : 'summary'}
          range={range}
          register={register}
        />
      </Period>
      {query.error && typeof range !== 'string' ? (
        <Notice tone="bad">{query.error.message}</Notice>
      ) : (
        <Loaded query={query}>{(report) => <View report={report} register={register} />}</Loaded>
      )}
    </Page>
  );
}

export function Reports(): ReactNode {
  const [, path, id] = useRoute();
  const [register, onRegister] = useState<string>();
  const shared = { register, onRegister };
  const tab = TABS.find(([name]) => name === path)?.[0] ?? 'summary';
  const tabs = (
    <Chips label="Report" options={TABS} value={tab} onChange={(next) => goTo(`reports/${next}`)} />
  );
  if (tab === 'members') return <MemberReports tabs={tabs} />;
  if (tab === 'stripe') return <StripeMoney tabs={tabs} payoutId={id} />;
  return tab === 'z' ? (
    <ZReports tabs={tabs} openId={id} {...shared} />
  ) : (
    <RangeReport tab={tab} tabs={tabs} {...shared} />
  );
}

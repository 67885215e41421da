import { type ReactNode, useState } from 'react';
import { DayFields, PERIODS, type Range } from '../reports/period.tsx';
import { RegisterChoice } from '../reports/register-choice.tsx';
import { useStation } from '../station/queries.ts';
import { Loaded, Row, Section, Select } from '../ui/index.ts';
import { ExportButton } from './export-button.tsx';

function Exports(props: { withPeriod: boolean; range?: Range; register?: string }): ReactNode {
  const { withPeriod, range, register } = props;
  return (
    <Loaded query={useStation('exports.kinds')}>
      {(kinds) => (
        <ul>
          {kinds
            .filter(({ hasPeriod }) => hasPeriod === withPeriod)
            .filter(({ hasRegister }) => hasRegister || register === undefined)
            .map(({ kind, title, about }) => (
              <Row key={kind} title={title} detail={about}>
                <ExportButton kind={kind} range={range} register={register} what={title} />
              </Row>
            ))}
        </ul>
      )}
    </Loaded>
  );
}

export function ExportSettings(): ReactNode {
  const [range, setRange] = useState<Range | 'all'>('all');
  const [register, setRegister] = useState<string>();
  return (
    <>
      <Section
        title="Export the shop as it stands"
        about="Each is a CSV file that opens in Excel. Items, customers and members can be imported again."
      >
        <Exports withPeriod={false} />
      </Section>
      <Section title="Export sales and reports">
        <div className="period">
          <Select
            label="Period"
            options={[['all', 'All time'], ...PERIODS]}
            value={typeof range === 'string' ? range : 'chosen'}
            onChange={(period) => setRange(period === 'chosen' ? { from: '', to: '' } : period)}
          />
          {typeof range !== 'string' && <DayFields {...range} onChange={setRange} />}
          <RegisterChoice register={register} onRegister={setRegister} />
        </div>
        <Exports withPeriod register={register} range={range === 'all' ? undefined : range} />
      </Section>
    </>
  );
}

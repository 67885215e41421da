import type { ReactNode } from 'react';
import type { InputOf } from '../station/client.ts';
import { Select, TextField } from '../ui/index.ts';

export type Range = InputOf<'reports.range'>['range'];
export type Days = Exclude<Range, string>;

export const PERIODS = [
  ['today', 'Today'],
  ['yesterday', 'Yesterday'],
  ['last_7_days', 'Last 7 days'],
  ['last_30_days', 'Last 30 days'],
  ['this_month', 'This month'],
  ['last_month', 'Last month'],
  ['this_year', 'This year'],
  ['chosen', 'Chosen days'],
] as const;

export function DayFields({
  from,
  to,
  onChange,
}: Days & { onChange: (days: Days) => void }): ReactNode {
  return (
    <>
      <TextField
        type="date"
        label="First day"
        value={from}
        onChange={(day) => onChange({ from: day, to })}
      />
      <TextField
        type="date"
        label="Last day"
        value={to}
        onChange={(day) => onChange({ from, to: day })}
      />
    </>
  );
}

export function Period(props: {
  range: Range;
  /** The days that the station took a named period to mean. */
  answered: Days | undefined;
  onChange: (range: Range) => void;
  children?: ReactNode;
}): ReactNode {
  const { range, answered, onChange, children } = props;
  const { from = '', to = '' } = (typeof range === 'string' ? answered : range) ?? {};
  return (
    <div className="report-filters">
      <Select
        label="Period"
        options={PERIODS}
        value={typeof range === 'string' ? range : 'chosen'}
        onChange={(period) => onChange(period === 'chosen' ? { from, to } : period)}
      />
      <DayFields from={from} to={to} onChange={onChange} />
      {children}
    </div>
  );
}

import { type ReactNode, useState } from 'react';
import { usePages } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, Button, Chips, Loaded, type Tone } from '../ui/index.ts';
import type { Summary } from './shapes.ts';

type Shown = keyof Summary['counts'];

const WORDS: Readonly<Record<Shown, readonly [string, Tone]>> = {
  added: ['New', 'good'],
  archived: ['New, archived', 'neutral'],
  changed: ['Changed', 'good'],
  unchanged: ['Unchanged', 'neutral'],
  skipped: ['Skipped', 'bad'],
  warnings: ['With warnings', 'warning'],
};
const ORDER = Object.keys(WORDS) as Shown[];

/** What becomes of each row of the file, and why. */
export function Outcomes({ id, counts }: { id: string; counts: Summary['counts'] }): ReactNode {
  const { locale } = useShop().shop;
  const [show, setShow] = useState<Shown | 'all'>('all');
  const pages = usePages('import.rows', { id, show });
  const counted = ORDER.filter((shown) => counts[shown] > 0);
  const total =
    show === 'all'
      ? counted.reduce((sum, shown) => sum + (shown === 'warnings' ? 0 : counts[shown]), 0)
      : counts[show];
  const options = counted.map(
    (shown) => [shown, `${WORDS[shown][0]}: ${counts[shown].toLocaleString(locale)}`] as const,
  );
  if (counted.length === 0) return <p className="muted">The file has a header, and no rows.</p>;
  return (
    <>
      <Chips
        label="Rows to show"
        options={[['all', 'All rows'], ...options]}
        value={show}
        onChange={setShow}
      />
      <Loaded query={pages}>
        {(rows) => (
          <>
            <ul aria-label="Rows of the file">
              {rows.map(({ row, name, outcome, detail, warnings }, at) => (
                <li key={at} className="row import-row">
                  <small className="import-row-number">Row {row}</small>
                  <div className="row-text">
                    <strong>{name || 'No name'}</strong>
                    {detail && <small className="import-detail">{detail}</small>}
                    {warnings.map((warning, nth) => (
                      <small key={nth} className="import-warning">
                        Warning: {warning}
                      </small>
                    ))}
                  </div>
                  <Badge tone={WORDS[outcome][1]}>{WORDS[outcome][0]}</Badge>
                </li>
              ))}
            </ul>
            {rows.length > 0 && rows.length < total && (
              <Button onPress={pages.loadMore}>Show more rows</Button>
            )}
          </>
        )}
      </Loaded>
    </>
  );
}

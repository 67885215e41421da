import { type ReactNode, useState } from 'react';
import { useShop } from '../station/shop.tsx';

const MAX_TICKS = 7;

export interface Bar {
  readonly label: string;
  /** A shorter label, for the axis. */
  readonly tick: string;
  readonly amount: number;
}

/** A bar chart that is also a list of its figures. Its heading gives the tallest bar, or the one pointed at. */
export function Bars(props: {
  title: string;
  bars: readonly Bar[];
  /** For what is not money. */
  figure?: (amount: number) => string;
  topWord?: string;
}): ReactNode {
  const { money } = useShop();
  const { title, bars, figure = money, topWord = 'Best' } = props;
  const [pointedAt, setPointedAt] = useState<number | null>(null);
  const top = Math.max(0, ...bars.map(({ amount }) => amount));
  const bottom = Math.min(0, ...bars.map(({ amount }) => amount));
  const share = (amount: number): string => `${(100 * amount) / (top - bottom || 1)}%`;
  const named =
    pointedAt === null ? bars.find(({ amount }) => amount === top && top > 0) : bars[pointedAt];
  const ticksEvery = Math.ceil(bars.length / MAX_TICKS);
  return (
    <section className="panel stack">
      <div className="chart-head">
        <h2>{title}</h2>
        <small className="figure">
          {top === bottom && !named && 'None in this period'}
          {named &&
            `${pointedAt === null ? `${topWord}: ` : ''}${named.label} · ${figure(named.amount)}`}
        </small>
      </div>
      <ol className="bars" aria-label={title} onPointerLeave={() => setPointedAt(null)}>
        {bars.map(({ label, tick, amount }, index) => (
          <li key={label} onPointerEnter={() => setPointedAt(index)}>
            <span className="unseen">
              {label}: {figure(amount)}
            </span>
            <span
              className="bar"
              data-negative={amount < 0}
              style={{
                height: share(Math.abs(amount)),
                bottom: share(Math.min(0, amount) - bottom),
              }}
            />
            {index % ticksEvery === 0 && <small aria-hidden>{tick}</small>}
          </li>
        ))}
      </ol>
    </section>
  );
}

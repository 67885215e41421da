import './labels.css';
import type { ReactNode } from 'react';
import { SHORT_UNITS } from '../../src-shared/sale-wording.ts';
import type { OutputOf } from '../station/client.ts';
import { useShop } from '../station/shop.tsx';
import { Barcode } from '../ui/index.ts';

export type LabelLine = OutputOf<'stock.labels'>['lines'][number];

/** Each one's measurements are in labels.css, under its id. */
export const SIZES = [
  { id: 'letter-30', name: 'US Letter, 30 labels of 2⅝ × 1 in', perPage: 30 },
  { id: 'a4-21', name: 'A4, 21 labels of 63.5 × 38.1 mm', perPage: 21 },
  { id: 'a4-65', name: 'A4, 65 labels of 38.1 × 21.2 mm', perPage: 65 },
  { id: 'roll-51', name: 'Roll, 2 × 1 in (51 × 25 mm)', perPage: 1 },
  { id: 'roll-57', name: 'Roll, 2¼ × 1¼ in (57 × 32 mm)', perPage: 1 },
  { id: 'roll-62', name: 'Roll, 62 × 29 mm', perPage: 1 },
] as const;
export type Size = (typeof SIZES)[number];

export function Label({ line }: { line: LabelLine }): ReactNode {
  const { money } = useShop();
  const { name, price, unit, barcode } = line;
  const per = unit === 'each' ? '' : `/${SHORT_UNITS[unit]}`;
  return (
    <div className="shelf-label">
      <div className="shelf-label-text">
        <span>{name}</span>
        {price !== null && <strong className="figure">{money(price) + per}</strong>}
      </div>
      {barcode && <Barcode value={barcode} />}
    </div>
  );
}

/** `skipped` leaves the first places blank, on a sheet that has been used before. */
export function LabelPages(props: {
  lines: readonly LabelLine[];
  size: Size;
  skipped: number;
}): ReactNode {
  const { lines, size, skipped } = props;
  const places = [
    ...Array.from({ length: skipped }, () => null),
    ...lines.flatMap((line) => Array.from({ length: line.copies }, () => line)),
  ];
  const pages = Map.groupBy(places, (_, place) => Math.floor(place / size.perPage));
  return (
    <div className="label-pages" data-label-size={size.id}>
      {Array.from(pages, ([number, page]) => (
        <div key={number} className="label-page">
          {page.map((line, place) =>
            line ? <Label key={place} line={line} /> : <div key={place} />,
          )}
        </div>
      ))}
    </div>
  );
}

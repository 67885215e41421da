import { type ReactNode, useEffect, useRef } from 'react';
import { SHORT_UNITS, discountText, quantityAtPrice } from '../../src-shared/sale-wording.ts';
import { LineMembers } from '../memberships/who-for.tsx';
import { dotted } from '../station/format.ts';
import type { Line, Sale } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { ShortOfStock } from '../stock/levels.tsx';
import { DialogButton } from '../ui/index.ts';
import { LineForm } from './cart-forms.tsx';

function LineText(props: { line: Line; note: string; children?: ReactNode }): ReactNode {
  const { line, note, children } = props;
  const format = useShop();
  const short = SHORT_UNITS[line.unit];
  const details = dotted(
    line.variantName,
    short && quantityAtPrice(line, format),
    line.discount && discountText(line.discount, format),
    note,
  );
  return (
    <>
      <span className="cart-quantity figure">{short || format.number(line.quantity)}</span>
      <span className="row-text">
        <strong>{line.name}</strong>
        {details && <small>{details}</small>}
        <LineMembers line={line} />
        {children}
      </span>
      <span className="figure">{format.money(line.gross - line.lineDiscount)}</span>
    </>
  );
}

export function CartLines({ sale, isEditable }: { sale: Sale; isEditable?: boolean }): ReactNode {
  const latest = useRef<HTMLLIElement>(null);
  useEffect(() => {
    if (sale.lastLineId) latest.current?.scrollIntoView({ block: 'nearest' });
  }, [sale]);
  return (
    <ul className="cart-lines" aria-label="In this sale" tabIndex={isEditable ? undefined : 0}>
      {sale.lines.map((line) => {
        const note = sale.notes.lines[line.id] ?? '';
        const isLatest = line.id === sale.lastLineId;
        return (
          <li key={line.id} ref={isLatest ? latest : null} data-latest={isLatest && isEditable}>
            {isEditable ? (
              <DialogButton
                look="bare"
                shortcut={isLatest ? 'F4' : undefined}
                className="cart-line"
                title={dotted(line.name, line.variantName)}
                dialog={<LineForm line={line} note={note} />}
              >
                <LineText line={line} note={note}>
                  {line.source && <ShortOfStock source={line.source} lines={sale.lines} />}
                </LineText>
              </DialogButton>
            ) : (
              <div className="cart-line">
                <LineText line={line} note={note} />
              </div>
            )}
          </li>
        );
      })}
      {sale.notes.order && <li className="cart-note">{sale.notes.order}</li>}
    </ul>
  );
}

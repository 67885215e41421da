import './receipt.css';
import type { ReactNode } from 'react';
import { discountText, taxText } from '../../src-shared/sale-wording.ts';
import type { Figures } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';

export function Sum(props: { label: ReactNode; amount: number; isMain?: boolean }): ReactNode {
  const { money } = useShop();
  return (
    <p className="sum" data-main={props.isMain}>
      <span>{props.label}</span> <span className="figure">{money(props.amount)}</span>
    </p>
  );
}

/** The foot of a cart or a receipt. */
export function Totals({ figures }: { figures: Figures }): ReactNode {
  const format = useShop();
  const { subtotal, discount, orderDiscount, taxes, total, exemption } = figures;
  return (
    <div className="totals">
      <Sum label="Subtotal" amount={subtotal} />
      {discount && (
        <Sum label={`Discount, ${discountText(discount, format)}`} amount={-orderDiscount} />
      )}
      {taxes.map((tax) => (
        <Sum key={tax.id} label={taxText(tax, format)} amount={tax.amount} />
      ))}
      {exemption && <Sum label="Tax exempt" amount={0 - exemption.takenOff} />}
      <Sum label="Total" amount={total} isMain />
    </div>
  );
}

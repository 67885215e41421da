import './invoices.css';
import type { ReactNode } from 'react';
import { counted, dotted } from '../station/format.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, type Tone, hrefOf } from '../ui/index.ts';
import type { Ageing, InvoiceRow } from './shapes.ts';

const TONES: Readonly<Record<InvoiceRow['status'], Tone>> = {
  open: 'neutral',
  part_paid: 'warning',
  overdue: 'bad',
  paid: 'good',
  overpaid: 'bad',
  credited: 'neutral',
  written_off: 'neutral',
  void: 'neutral',
  disputed: 'bad',
  charged_back: 'bad',
};

export function InvoiceBadge({ invoice }: { invoice: InvoiceRow }): ReactNode {
  return <Badge tone={TONES[invoice.status]}>{invoice.statusText}</Badge>;
}

/** An open invoice shows what it still owes, and a settled one what it came to. */
export function InvoiceEntry({
  invoice,
  isOpen,
}: {
  invoice: InvoiceRow;
  isOpen?: boolean;
}): ReactNode {
  const { money, day } = useShop();
  const { id, number, customer, issuedOn, dueOn, daysLate, owed, total } = invoice;
  return (
    <a className="list-entry" href={hrefOf(`orders/invoices/${id}`)} aria-current={isOpen}>
      <span className="row-text">
        <span className="clipped">
          <strong>{number}</strong> · {customer}
        </span>
        <small className="clipped">
          {dotted(
            owed > 0 ? `Due ${day(dueOn)}` : `Issued ${day(issuedOn)}`,
            daysLate > 0 && `${counted(daysLate, 'day')} late`,
            owed > 0 && owed < total && `${money(total)} in all`,
          )}
        </small>
      </span>
      <InvoiceBadge invoice={invoice} />
      <span className="figure">{money(owed > 0 ? owed : total)}</span>
    </a>
  );
}

export function AgeingBands({ ageing }: { ageing: Ageing }): ReactNode {
  const { money } = useShop();
  return (
    <dl className="ageing">
      {ageing.bands.map(({ label, amount }, index) => (
        <div key={label} data-late={index > 0 && amount > 0}>
          <dt>{label}</dt>
          <dd>{money(amount)}</dd>
        </div>
      ))}
    </dl>
  );
}

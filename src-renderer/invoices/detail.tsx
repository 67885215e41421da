import type { ReactNode } from 'react';
import { OrderMail } from '../email/order-mail.tsx';
import { OrderLink } from '../links/order-links.tsx';
import { Sum } from '../receipt/totals.tsx';
import { call } from '../station/client.ts';
import { counted } from '../station/format.ts';
import { OrderCharge } from '../saved-cards/order-cards.tsx';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionArea,
  ConfirmButton,
  DialogButton,
  LinkButton,
  Loaded,
  Notice,
  Row,
  hrefOf,
} from '../ui/index.ts';
import { CollectButton } from './collect-button.tsx';
import { Corrections } from './corrections.tsx';
import { DocumentButtons } from './document-buttons.tsx';
import { InvoiceBadge } from './entry.tsx';
import type { Invoice } from './shapes.ts';
import { SheetView } from './sheet-view.tsx';

function Facts({ invoice }: { invoice: Invoice }): ReactNode {
  const { day } = useShop();
  const { id, customerId, customer, issuedOn, dueOn, daysLate, orderNumber, reference } = invoice;
  const facts = {
    Customer: <a href={hrefOf(`customers/${customerId}`)}>{customer}</a>,
    Issued: day(issuedOn),
    Due: `${day(dueOn)}${daysLate > 0 ? `, ${counted(daysLate, 'day')} ago` : ''}`,
    Order: <a href={hrefOf(`orders/${id}`)}>{orderNumber}</a>,
    ...(reference && { 'Their reference': reference }),
  };
  return (
    <dl className="invoice-facts">
      {Object.entries(facts).map(([label, value]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

function InvoiceSums({ invoice: { total, movements, owed } }: { invoice: Invoice }): ReactNode {
  const { date } = useShop();
  return (
    <div className="totals">
      <Sum label="Total" amount={total} />
      {movements.map(({ at, text, amount }, position) => (
        <Sum key={position} label={`${text}, ${date(at)}`} amount={amount} />
      ))}
      <Sum label={owed < 0 ? 'Overpaid' : 'Still owed'} amount={Math.abs(owed)} isMain />
    </div>
  );
}

function OldAddresses({ id }: { id: string }): ReactNode {
  const update = (
    <ConfirmButton
      question="Put the present addresses on this invoice?"
      consequence="Do this if a name or address was wrong or missing. Copies made from now on will differ from any that were already sent."
      confirm="Update the invoice"
      action={() => call('invoices.readdress', { id })}
    >
      Update
    </ConfirmButton>
  );
  return <Notice action={update}>A name or address has changed since this was issued.</Notice>;
}

function Preview({ id }: { id: string }): ReactNode {
  const query = useStation('invoices.sheet', { kind: 'invoice', id });
  return <Loaded query={query}>{(sheet) => <SheetView sheet={sheet} />}</Loaded>;
}

function CreditNotes({ invoice: { id, creditNotes } }: { invoice: Invoice }): ReactNode {
  const { money, date } = useShop();
  if (creditNotes.length === 0) return null;
  return (
    <ul aria-label="Credit notes">
      {creditNotes.map((note) => (
        <Row
          key={note.id}
          title={`Credit note ${note.number}`}
          detail={`${money(note.total)} · ${date(note.at)}`}
        >
          <LinkButton to={`orders/${id}/return/${note.id}`}>Open</LinkButton>
        </Row>
      ))}
    </ul>
  );
}

export function InvoiceDetail({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useStation('invoices.get', { id })}>
      {(invoice) => (
        <>
          <div className="heading">
            <h2>{invoice.number}</h2>
            <InvoiceBadge invoice={invoice} />
          </div>
          <Facts invoice={invoice} />
          <InvoiceSums invoice={invoice} />
          {invoice.hasOldAddresses && <OldAddresses id={id} />}
          <ActionArea>
            <CollectButton orderId={id} owed={invoice.owed} />
            <OrderCharge orderId={id} />
            <OrderLink orderId={id} owed={invoice.owed} canSend />
            <div className="invoice-buttons">
              <DialogButton wide title={`Invoice ${invoice.number}`} dialog={<Preview id={id} />}>
                View
              </DialogButton>
              <DocumentButtons kind="invoice" id={id} email={invoice.email} />
            </div>
            <Corrections invoice={invoice} />
          </ActionArea>
          <OrderMail orderId={id} />
          <CreditNotes invoice={invoice} />
        </>
      )}
    </Loaded>
  );
}

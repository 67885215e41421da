import { FileText, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMay } from '../staff/session.ts';
import { usePages, useStation } from '../station/queries.ts';
import { Chips, Empty, LinkButton, OpenEntry, Page, PagedList, SearchField } from '../ui/index.ts';
import { InvoiceDetail } from './detail.tsx';
import { AgeingBands, InvoiceEntry } from './entry.tsx';

const SHOWS = [
  ['open', 'Open'],
  ['overdue', 'Overdue'],
  ['all', 'All'],
] as const;

const NONE = {
  open: 'No invoice is waiting to be paid',
  overdue: 'Nothing is overdue',
  all: 'No invoices yet',
};

function ShopAgeing(): ReactNode {
  const ageing = useStation('invoices.ageing').data;
  // Its room is kept meanwhile, so that the list does not move under a finger.
  return ageing ? <AgeingBands ageing={ageing} /> : <div className="ageing" />;
}

export function Invoices({ openId }: { openId: string | undefined }): ReactNode {
  const may = useMay();
  const [text, setText] = useState('');
  const [show, setShow] = useState<(typeof SHOWS)[number][0]>('open');
  const search = text.trim();
  const invoices = usePages('invoices.list', { show, search });
  const empty = search ? (
    <Empty
      icon={SearchX}
      title={`No ${show === 'all' ? '' : `${show} `}invoice matches “${search}”`}
    >
      Search by customer or invoice number.
    </Empty>
  ) : (
    <Empty icon={FileText} title={NONE[show]}>
      To make one, ring up a sale and choose Invoice on Pay.
    </Empty>
  );
  return (
    <div className="split">
      <Page title="Invoices" actions={<LinkButton to="orders">Back to orders</LinkButton>}>
        {may('view_reports') && <ShopAgeing />}
        <div className="invoice-filters">
          <SearchField
            autoFocus
            label="Search invoices"
            placeholder="Customer or number"
            maxLength={200}
            value={text}
            onChange={setText}
          />
          <Chips label="Show" options={SHOWS} value={show} onChange={setShow} />
        </div>
        <PagedList key={show + search} label="Invoices" pages={invoices} rowPx={64} empty={empty}>
          {(invoice) => <InvoiceEntry invoice={invoice} isOpen={invoice.id === openId} />}
        </PagedList>
      </Page>
      <OpenEntry
        label="Invoice"
        id={openId}
        prompt={
          <Empty icon={FileText} title="Choose an invoice">
            Take a payment on it, send it or correct it here.
          </Empty>
        }
      >
        {(id) => <InvoiceDetail id={id} />}
      </OpenEntry>
    </div>
  );
}

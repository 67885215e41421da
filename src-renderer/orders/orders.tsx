import './orders.css';
import { ReceiptText, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Deposits } from '../deposits/deposits.tsx';
import { CardList } from '../gift-cards/card-list.tsx';
import { Invoices } from '../invoices/invoices.tsx';
import { Outcome } from '../returns/outcome.tsx';
import { ReturnForm } from '../returns/return-form.tsx';
import { useMay } from '../staff/session.ts';
import { usePages } from '../station/queries.ts';
import {
  Empty,
  LinkButton,
  OpenEntry,
  Page,
  PagedList,
  SearchField,
  useRoute,
} from '../ui/index.ts';
import { OrderDetail } from './order-detail.tsx';
import { OrderEntry } from './order-entry.tsx';

function OrderList({ openId }: { openId: string | undefined }): ReactNode {
  const may = useMay();
  const [text, setText] = useState('');
  const search = text.trim();
  const orders = usePages('orders.list', { search });
  const empty = search ? (
    <Empty icon={SearchX} title={`No order matches “${search}”`}>
      Search by receipt number, item, total, customer or the card’s last four digits.
    </Empty>
  ) : (
    <Empty icon={ReceiptText} title="No orders yet">
      Every finished sale is listed here.
    </Empty>
  );
  return (
    <div className="split">
      <Page
        title="Orders"
        actions={
          <>
            <LinkButton to="orders/invoices">Invoices</LinkButton>
            <LinkButton to="orders/deposits">Deposits</LinkButton>
            {may('view_reports') && <LinkButton to="orders/gift-cards">Gift cards</LinkButton>}
          </>
        }
      >
        <SearchField
          autoFocus
          label="Search orders"
          placeholder="Receipt number, item, total, customer or last four digits"
          maxLength={200}
          value={text}
          onChange={setText}
        />
        <PagedList key={search} label="Orders" pages={orders} rowPx={64} empty={empty}>
          {(order) => <OrderEntry order={order} isOpen={order.id === openId} />}
        </PagedList>
      </Page>
      <OpenEntry
        label="Order"
        id={openId}
        prompt={
          <Empty icon={ReceiptText} title="Choose an order">
            Its receipt and everything that happened to it show here.
          </Empty>
        }
      >
        {(id) => <OrderDetail id={id} />}
      </OpenEntry>
    </div>
  );
}

export function Orders(): ReactNode {
  const [, id, part, returnId] = useRoute();
  if (id === 'gift-cards') return <CardList openId={part} />;
  if (id === 'deposits') return <Deposits openId={part} />;
  if (id === 'invoices') return <Invoices openId={part} />;
  if (returnId) return <Outcome id={returnId} />;
  if (id && part === 'return') return <ReturnForm key={id} orderId={id} />;
  return <OrderList openId={id} />;
}

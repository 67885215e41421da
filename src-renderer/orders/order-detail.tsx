import { Eraser } from 'lucide-react';
import type { ReactNode } from 'react';
import { OrderCustomer } from '../customers/order-customer.tsx';
import { CollectButton } from '../invoices/collect-button.tsx';
import { SalePayee } from '../payees/sale-payee.tsx';
import { OrderLink } from '../links/order-links.tsx';
import { Receipt, ReceiptButtons } from '../receipt/receipt.tsx';
import { OrderReturns, ReturnButton } from '../returns/order-returns.tsx';
import { OrderCharge } from '../saved-cards/order-cards.tsx';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import type { Order } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, ConfirmButton, LinkButton, Loaded, type Tone } from '../ui/index.ts';

const TONES: Readonly<Record<Order['status'], Tone>> = {
  paid: 'good',
  not_captured: 'warning',
  not_charged: 'warning',
  unpaid: 'bad',
  on_account: 'warning',
  credited: 'neutral',
  written_off: 'neutral',
  partly_refunded: 'neutral',
  refunded: 'neutral',
  disputed: 'bad',
  charged_back: 'bad',
};

export function StatusBadge({ order }: { order: Pick<Order, 'status' | 'statusText'> }): ReactNode {
  return <Badge tone={TONES[order.status]}>{order.statusText}</Badge>;
}

function OrderButtons({ order: { id, notes, tenders, invoice } }: { order: Order }): ReactNode {
  const returns = useStation('returns.onOrder', { orderId: id }).data?.returns ?? [];
  const mail = useStation('email.onOrder', { orderId: id }).data ?? [];
  const hasNotes = [
    ...mail,
    notes.order,
    notes.exemption,
    ...Object.values(notes.lines),
    ...tenders.map(({ hasReference }) => hasReference),
    ...returns.map(({ note }) => note),
  ].some(Boolean);
  return (
    <div className="cluster" data-fills>
      <ReturnButton orderId={id} />
      {invoice && <LinkButton to={`orders/invoices/${id}`}>{invoice}</LinkButton>}
      <ReceiptButtons orderId={id} isReprint />
      {hasNotes && (
        <ConfirmButton
          icon={Eraser}
          question="Erase this order’s notes?"
          consequence="They are removed from the ledger for good, with any email address and unsent email. Its figures stay as they are. Backups made before now still hold them."
          confirm="Erase them"
          action={() => call('orders.eraseNotes', { id })}
        >
          Erase notes
        </ConfirmButton>
      )}
    </div>
  );
}

export function OrderDetail({ id }: { id: string }): ReactNode {
  const { moment } = useShop();
  const query = useStation('orders.get', { id });
  return (
    <Loaded query={query}>
      {(order) => (
        <>
          <div className="heading">
            <h2>Order {order.number}</h2>
            <StatusBadge order={order} />
          </div>
          <OrderCustomer order={order} />
          <CollectButton orderId={id} owed={order.owed} />
          <OrderCharge orderId={id} />
          <OrderLink orderId={id} owed={order.owed} canSend />
          <OrderButtons order={order} />
          <SalePayee orderId={id} />
          <OrderReturns orderId={id} />
          <Receipt orderId={id} />
          <h3>Timeline</h3>
          <ol className="timeline" aria-label="Timeline">
            {order.timeline.map((entry) => (
              <li key={entry.id}>
                {entry.text} <small>{moment(entry.at)}</small>
              </li>
            ))}
          </ol>
        </>
      )}
    </Loaded>
  );
}

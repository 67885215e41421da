import type { ReactNode } from 'react';
import { LinkBadge } from '../links/order-links.tsx';
import { CustomerName } from '../customers/summary.tsx';
import { call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import type { Cart } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { ActionButton, Row, useCloseDialog } from '../ui/index.ts';

export function ParkedSales({ parked }: { parked: Cart['aside'] }): ReactNode {
  const { money, moment } = useShop();
  const close = useCloseDialog();
  return (
    <>
      <p className="muted">Bringing one back parks whatever is on the counter.</p>
      <ul>
        {parked.map(({ orderId, at, total, summary, note, customerId, parkedOn }) => (
          <Row
            key={orderId}
            title={
              <>
                {customerId && (
                  <>
                    <CustomerName id={customerId} />:{' '}
                  </>
                )}
                {summary}
              </>
            }
            detail={dotted(money(total), moment(at), parkedOn && `Register ${parkedOn}`, note)}
          >
            <LinkBadge orderId={orderId} />
            <ActionButton action={() => call('cart.resume', { orderId }).then(close)}>
              Bring back
            </ActionButton>
          </Row>
        ))}
      </ul>
    </>
  );
}

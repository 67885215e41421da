import type { ReactNode } from 'react';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, LinkButton, Row } from '../ui/index.ts';

/** Shows for as long as the order has anything left to give back. */
export function ReturnButton({ orderId }: { orderId: string }): ReactNode {
  const { data } = useStation('returns.onOrder', { orderId });
  if (!data || (data.refundable === 0 && data.lines.every(({ quantity }) => quantity === '0')))
    return null;
  return (
    <LinkButton look="primary" to={`orders/${orderId}/return`}>
      Return or exchange
    </LinkButton>
  );
}

export function OrderReturns({ orderId }: { orderId: string }): ReactNode {
  const { money, moment } = useShop();
  const { data } = useStation('returns.onOrder', { orderId });
  if (!data?.returns.length) return null;
  const unpaid = data.cardRefunds.filter(({ owed }) => owed > 0);
  return (
    <ul aria-label="Returns">
      {data.returns.map(({ id, number, total, at, reason, payouts }) => (
        <Row
          key={id}
          title={`${money(total)} returned`}
          detail={dotted(number, data.reasons[reason], moment(at))}
        >
          {payouts.some((payout) =>
            unpaid.some(({ paymentId }) => paymentId === payout.paymentId),
          ) && <Badge tone="warning">Card not paid yet</Badge>}
          <LinkButton to={`orders/${orderId}/return/${id}`}>Open</LinkButton>
        </Row>
      ))}
    </ul>
  );
}

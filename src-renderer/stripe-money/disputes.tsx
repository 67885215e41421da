import type { ReactNode } from 'react';
import { dotted } from '../station/format.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, Row, Section, hrefOf } from '../ui/index.ts';
import { type Dispute, disputeReason, disputeState, moneyIn } from './wording.ts';

function DisputeRow({ dispute }: { dispute: Dispute }): ReactNode {
  const { shop, moment } = useShop();
  const { amount, order, isOurs, status, awaitsEvidence, respondBy } = dispute;
  const [state, tone] = disputeState(dispute);
  const elsewhere = isOurs ? 'a payment with no order' : 'another system’s payment';
  return (
    <Row
      title={
        <>
          {moneyIn(shop, dispute)(amount)} on{' '}
          {order ? <a href={hrefOf(`orders/${order.id}`)}>order {order.number}</a> : elsewhere}
        </>
      }
      detail={dotted(
        awaitsEvidence && respondBy !== null && `Respond by ${moment(respondBy)}`,
        disputeReason(dispute),
        status === 'inquiry' && 'No money taken yet',
      )}
    >
      <Badge tone={tone}>{state}</Badge>
    </Row>
  );
}

export function Disputes({ disputes }: { disputes: readonly Dispute[] }): ReactNode {
  const isUrgent = disputes.some(({ awaitsEvidence }) => awaitsEvidence);
  const about = isUrgent ? 'Send evidence in Stripe’s dashboard.' : 'From the last six months.';
  return (
    <Section title="Disputes" about={disputes.length > 0 ? about : 'None in the last six months.'}>
      {disputes.length > 0 && (
        <ul aria-label="Disputes">
          {disputes.map((dispute) => (
            <DisputeRow key={dispute.id} dispute={dispute} />
          ))}
        </ul>
      )}
    </Section>
  );
}

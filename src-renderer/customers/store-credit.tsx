import type { ReactNode } from 'react';
import { ShowCodeButton } from '../gift-cards/slip.tsx';
import { dotted } from '../station/format.ts';
import { useShop } from '../station/shop.tsx';
import { Row, Section } from '../ui/index.ts';
import type { Profile } from './shapes.ts';

export function StoreCredit({ customer }: { customer: Profile }): ReactNode {
  const { money, moment } = useShop();
  if (customer.creditCards.length === 0) return null;
  return (
    <Section title="Store credit" about="From returns of their orders. It is spent with its code.">
      <ul>
        {customer.creditCards.map(({ cardId, label, balance, issuedAt }) => (
          <Row
            key={cardId}
            title={label}
            detail={dotted(`${money(balance)} left`, moment(issuedAt))}
          >
            <ShowCodeButton cardId={cardId} />
          </Row>
        ))}
      </ul>
    </Section>
  );
}

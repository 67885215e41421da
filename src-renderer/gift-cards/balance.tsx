import './gift-cards.css';
import type { ReactNode } from 'react';
import type { OutputOf } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useShop } from '../station/shop.tsx';
import { Row } from '../ui/index.ts';

export type CheckedCard = OutputOf<'giftCards.check'>;

const CAUSES: Readonly<Record<CheckedCard['movements'][number]['cause'], string>> = {
  loaded: 'Loaded',
  spent: 'Spent',
  written_off: 'Written off',
  put_back: 'Payment taken back',
  refunded: 'Refunded onto it',
  returned: 'Returned to the shop',
};

export function Balance({ card }: { card: Pick<CheckedCard, 'label' | 'balance'> }): ReactNode {
  const { money } = useShop();
  return (
    <p className="card-balance" role="status" data-tone={card.balance < 0 ? 'bad' : undefined}>
      <span>{card.label} holds</span> <span className="figure">{money(card.balance)}</span>
    </p>
  );
}

export function BalanceAndHistory(props: { card: CheckedCard; children?: ReactNode }): ReactNode {
  const { card, children } = props;
  const { money, moment } = useShop();
  return (
    <>
      <Balance card={card} />
      {children}
      <ul aria-label="History">
        {card.movements.map(({ id, cause, at, orderNumber, amount }) => (
          <Row key={id} title={CAUSES[cause]} detail={dotted(moment(at), orderNumber)}>
            <span className="figure">{money(amount)}</span>
          </Row>
        ))}
      </ul>
    </>
  );
}

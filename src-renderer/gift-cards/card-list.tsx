import { Gift, SearchX } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { usePages, useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionArea,
  Badge,
  Empty,
  LinkButton,
  Loaded,
  OpenEntry,
  Page,
  PagedList,
  SearchField,
  hrefOf,
} from '../ui/index.ts';
import { BalanceAndHistory } from './balance.tsx';
import { ShowCodeButton } from './slip.tsx';

function Liabilities(): ReactNode {
  const { money } = useShop();
  const owed = useStation('giftCards.liabilities').data;
  if (!owed) return null;
  return (
    <p className="card-balance">
      <span>The shop owes</span>{' '}
      <span className="figure">{money(owed.gift_card + owed.store_credit)}</span>{' '}
      <span>
        {money(owed.gift_card)} on gift cards and {money(owed.store_credit)} in store credit
      </span>
    </p>
  );
}

function CardDetail({ cardId }: { cardId: string }): ReactNode {
  const query = useStation('giftCards.get', { cardId });
  return (
    <Loaded query={query}>
      {(card) => (
        <BalanceAndHistory card={card}>
          <div className="cluster" data-fills>
            <ActionArea>
              <ShowCodeButton cardId={cardId} />
              <LinkButton to={`orders/${card.orderId}`}>Its order</LinkButton>
            </ActionArea>
          </div>
        </BalanceAndHistory>
      )}
    </Loaded>
  );
}

export function CardList({ openId }: { openId: string | undefined }): ReactNode {
  const { money, moment } = useShop();
  const [text, setText] = useState('');
  const search = text.trim();
  const cards = usePages('giftCards.list', { search });
  const empty = search ? (
    <Empty icon={SearchX} title="No card matches">
      Search by the whole code, or by its last four characters.
    </Empty>
  ) : (
    <Empty icon={Gift} title="No gift cards or store credit yet">
      Sell a gift card from Sell. Store credit comes from returns.
    </Empty>
  );
  return (
    <div className="split">
      <Page
        title="Gift cards and store credit"
        actions={<LinkButton to="orders">Back to orders</LinkButton>}
      >
        <Liabilities />
        <SearchField
          autoFocus
          label="Search cards"
          placeholder="Code, or its last four characters"
          maxLength={40}
          value={text}
          onChange={setText}
        />
        <PagedList key={search} label="Cards" pages={cards} rowPx={64} empty={empty}>
          {({ id, label, issuedAt, balance }) => (
            <a
              className="list-entry"
              href={hrefOf(`orders/gift-cards/${id}`)}
              aria-current={id === openId}
            >
              <span className="row-text">
                <strong>{label}</strong>
                <small>{moment(issuedAt)}</small>
              </span>
              {balance === 0 && <Badge>Empty</Badge>}
              {balance < 0 && <Badge tone="bad">Overspent</Badge>}
              <span className="figure">{money(balance)}</span>
            </a>
          )}
        </PagedList>
      </Page>
      <OpenEntry
        label="Card"
        id={openId}
        prompt={
          <Empty icon={Gift} title="Choose a card">
            Its balance and history show here.
          </Empty>
        }
      >
        {(id) => <CardDetail cardId={id} />}
      </OpenEntry>
    </div>
  );
}

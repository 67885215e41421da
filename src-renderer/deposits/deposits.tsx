import { HandCoins, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Pay } from '../pay/pay.tsx';
import { useMay } from '../staff/session.ts';
import { call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { usePages, useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionArea,
  Badge,
  Chips,
  ConfirmButton,
  DialogButton,
  Empty,
  LinkButton,
  Loaded,
  Notice,
  OpenEntry,
  Page,
  PagedList,
  Row,
  type Tone,
  hrefOf,
} from '../ui/index.ts';
import { CaptureForm, type Deposit, HoldForm } from './forms.tsx';

const STATES: Readonly<Record<Deposit['state'], readonly [string, Tone?]>> = {
  held: ['Held', 'good'],
  capturing: ['Not yet captured', 'warning'],
  captured: ['Captured'],
  releasing: ['Being released'],
  released: ['Released'],
  expired: ['Expired', 'bad'],
};

const SHOWN = [
  ['held', 'Held now'],
  ['all', 'All'],
] as const;

function StateBadge({ deposit }: { deposit: Deposit }): ReactNode {
  const [text, tone] = deposit.isEnding
    ? (['Expires soon', 'warning'] as const)
    : STATES[deposit.state];
  return <Badge tone={tone}>{text}</Badge>;
}

function Endings({ deposit }: { deposit: Deposit }): ReactNode {
  const { money } = useShop();
  return (
    <>
      <DialogButton
        look="primary"
        title="Capture the deposit"
        dialog={<CaptureForm deposit={deposit} />}
      >
        Capture
      </DialogButton>
      <ConfirmButton
        question={`Release ${money(deposit.amount)}?`}
        consequence="The customer pays nothing, and nothing can be taken from this hold afterwards."
        confirm="Release it"
        action={() => call('deposits.release', { id: deposit.id })}
      >
        Release
      </ConfirmButton>
    </>
  );
}

function Details({ deposit }: { deposit: Deposit }): ReactNode {
  const { money, moment } = useShop();
  const may = useMay();
  const { id, note, customer, card, amount, taken, heldAt, expiresAt, state, order } = deposit;
  return (
    <ActionArea>
      <div className="heading">
        <h2>{note || 'Deposit'}</h2>
        <StateBadge deposit={deposit} />
      </div>
      <ul>
        <Row title={`${money(amount)} on ${card}`} detail={`Held on ${moment(heldAt)}`} />
        {customer && (
          <Row title={customer.name || 'Erased customer'}>
            <LinkButton to={`customers/${customer.id}`}>Open</LinkButton>
          </Row>
        )}
        {taken > 0 && (
          <Row
            title={`${money(taken)} taken`}
            detail={`${money(amount - taken)} goes back to the card`}
          >
            {order && <LinkButton to={`orders/${order.id}`}>{order.number}</LinkButton>}
          </Row>
        )}
      </ul>
      {state === 'held' && expiresAt !== null && (
        <Notice tone={deposit.isEnding ? 'warning' : undefined}>
          The hold expires on {moment(expiresAt)}. After that nothing can be taken from it.
        </Notice>
      )}
      <div className="cluster">
        {state === 'held' && <Endings deposit={deposit} />}
        {state !== 'held' && note && may('resolve') && (
          <ConfirmButton
            look="quiet"
            question="Erase the note?"
            consequence="What it was for is erased for good. The amounts stay."
            confirm="Erase it"
            action={() => call('deposits.eraseNote', { id })}
          >
            Erase the note
          </ConfirmButton>
        )}
      </div>
    </ActionArea>
  );
}

function OpenDeposit({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useStation('deposits.get', { id })}>
      {(deposit) =>
        deposit ? (
          <Details deposit={deposit} />
        ) : (
          <Empty icon={HandCoins} title="Nothing is held">
            No card was approved for this deposit.
          </Empty>
        )
      }
    </Loaded>
  );
}

function DepositList({ openId }: { openId: string | undefined }): ReactNode {
  const { money, moment } = useShop();
  const [shown, show] = useState<'held' | 'all'>('held');
  const deposits = usePages('deposits.list', { onlyHeld: shown === 'held' });
  const actions = (
    <>
      <LinkButton to="orders">Back to orders</LinkButton>
      <DialogButton look="primary" icon={Plus} title="Hold a deposit" dialog={<HoldForm />}>
        Hold a deposit
      </DialogButton>
    </>
  );
  const empty = (
    <Empty icon={HandCoins} title={shown === 'held' ? 'No deposits are held' : 'No deposits yet'}>
      A deposit holds an amount on a card for a rental or a booking, without charging it.
    </Empty>
  );
  return (
    <div className="split">
      <Page title="Deposits" actions={actions}>
        <Chips label="Show" options={SHOWN} value={shown} onChange={show} />
        <PagedList key={shown} label="Deposits" pages={deposits} rowPx={64} empty={empty}>
          {(deposit) => (
            <a
              className="list-entry"
              href={hrefOf(`orders/deposits/${deposit.id}`)}
              aria-current={deposit.id === openId}
            >
              <span className="row-text">
                <strong className="clipped">
                  {dotted(deposit.note || 'Deposit', deposit.customer?.name)}
                </strong>
                <small className="clipped">
                  {dotted(
                    deposit.card,
                    deposit.state === 'held' && deposit.expiresAt !== null
                      ? `expires ${moment(deposit.expiresAt)}`
                      : moment(deposit.heldAt),
                  )}
                </small>
              </span>
              <StateBadge deposit={deposit} />
              <span className="figure">{money(deposit.amount)}</span>
            </a>
          )}
        </PagedList>
      </Page>
      <OpenEntry
        label="Deposit"
        id={openId}
        prompt={
          <Empty icon={HandCoins} title="Choose a deposit">
            Capture all or part of it here, or release it.
          </Empty>
        }
      >
        {(id) => <OpenDeposit id={id} />}
      </OpenEntry>
    </div>
  );
}

/** While a card is being asked for, this is the checkout. */
export function Deposits({ openId }: { openId: string | undefined }): ReactNode {
  const sale = useStation('cart.get').data?.sale;
  const isAsking = useStation('payments.get').data?.payment?.isDeposit;
  if (!sale || !isAsking) return <DepositList openId={openId} />;
  return (
    <div className="split">
      <Pay sale={sale} notices={null} onBack={() => {}} />
    </div>
  );
}

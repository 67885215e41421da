import { ArrowLeftRight, Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { taxText } from '../../src-shared/sale-wording.ts';
import { TakesBack } from '../memberships/on-order.tsx';
import { Sum } from '../receipt/totals.tsx';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionArea,
  ActionButton,
  AmountField,
  Button,
  Chips,
  Empty,
  LinkButton,
  Loaded,
  Notice,
  Page,
  TextField,
  useFields,
} from '../ui/index.ts';
import { ChooseLines, type Picks, isPicked, pickEverything } from './choose-lines.tsx';
import { makeReturn, startExchange } from './make-return.ts';
import { AS_PAID, ChooseWay, Destinations, type Way, useQuote, wayInput } from './quote.tsx';
import type { PendingExchange, Quote, Reason, Request, Returnable } from './shapes.ts';

const KINDS = [
  ['lines', 'Goods'],
  ['amount', 'An amount'],
] as const;

interface Values {
  readonly kind: (typeof KINDS)[number][0];
  readonly picks: Picks;
  readonly amount: string;
  readonly reason: Reason;
  readonly note: string;
  readonly way: Way;
}

const BLANK: Values = {
  kind: 'lines',
  picks: {},
  amount: '',
  reason: 'changed_mind',
  note: '',
  way: AS_PAID,
};

function restocks(reason: Reason): boolean {
  return reason !== 'faulty' && reason !== 'goodwill';
}

function wantedOf({
  kind,
  picks,
  amount,
  reason,
}: Values): PendingExchange['draft']['wanted'] | null {
  if (kind === 'amount') return amount.trim() ? { amount } : null;
  const lines = Object.entries(picks)
    .filter(([, pick]) => isPicked(pick))
    .map(([lineId, { quantity, restock }]) => ({
      lineId,
      quantity,
      restock: restock ?? restocks(reason),
    }));
  return lines.length > 0 ? { lines } : null;
}

function QuoteTotals({ quote }: { quote: Quote }): ReactNode {
  const format = useShop();
  return (
    <div className="totals">
      {quote.taxes.map((tax) => (
        <Sum
          key={tax.id}
          label={taxText({ ...tax, kind: 'included' }, format)}
          amount={tax.amount}
        />
      ))}
      <Sum label="Total back" amount={quote.total} isMain />
    </div>
  );
}

function Settle({ draft, way }: { draft: PendingExchange['draft']; way: Way }): ReactNode {
  const { money } = useShop();
  const request: Request = { orderId: draft.orderId, wanted: draft.wanted, to: way.to };
  const { quote, problem } = useQuote(request);
  const isCredit = quote?.destinations.some(({ method }) => method === 'credit_note');
  return (
    <>
      {problem && <Notice tone="bad">{problem}</Notice>}
      {quote && <Destinations quote={quote} way={way} />}
      <div className="return-end stack">
        {quote && <QuoteTotals quote={quote} />}
        <ActionArea key={JSON.stringify([draft, way])}>
          <ActionButton icon={ArrowLeftRight} action={() => startExchange(draft)}>
            Exchange for other goods
          </ActionButton>
          <ActionButton
            look="primary"
            large
            disabled={!quote}
            action={() => makeReturn({ ...draft, ...wayInput(way) })}
          >
            {isCredit ? 'Credit' : 'Refund'} {quote && money(quote.total)}
          </ActionButton>
        </ActionArea>
      </div>
    </>
  );
}

function Choices({ orderId, state }: { orderId: string; state: Returnable }): ReactNode {
  const { money } = useShop();
  const { values, bind, change } = useFields(BLANK);
  const { kind, picks, reason, note, way } = values;
  const wanted = wantedOf(values);
  return (
    <div className="split">
      <Page
        title={
          state.invoice ? `Credit note on ${state.invoice}` : `Return from ${state.orderNumber}`
        }
        actions={
          <LinkButton to={`orders/${state.invoice ? 'invoices/' : ''}${orderId}`}>
            Cancel
          </LinkButton>
        }
      >
        <div className="panel stack">
          <div className="heading">
            <Chips label="What to refund" options={KINDS} {...bind('kind')} />
            {kind === 'lines' && (
              <Button onPress={() => change({ picks: pickEverything(state.lines, picks) })}>
                Everything
              </Button>
            )}
          </div>
          {kind === 'lines' ? (
            <ChooseLines lines={state.lines} restocks={restocks(reason)} {...bind('picks')} />
          ) : (
            <div className="return-amount">
              <AmountField
                autoFocus
                label="Amount to refund"
                hint={`Up to ${money(state.refundable)}, tax included. No goods come back.`}
                {...bind('amount')}
              />
            </div>
          )}
        </div>
        <TakesBack orderId={orderId} />
        <div className="panel stack return-reasons">
          <h2>Reason</h2>
          <Chips
            label="Reason"
            options={Object.entries(state.reasons) as [Reason, string][]}
            {...bind('reason')}
          />
          <TextField label="Note" {...bind('note')} />
        </div>
      </Page>
      <section className="side" aria-label="Refund">
        <h2>Where the money goes</h2>
        <ChooseWay {...bind('way')} />
        {wanted ? (
          <Settle
            draft={{ orderId, wanted, reason, note, returnsSeen: state.returns.length }}
            way={way}
          />
        ) : (
          <Empty
            icon={Undo2}
            title={kind === 'lines' ? 'Choose what is coming back' : 'Type the amount'}
          >
            Nothing is booked until you confirm it.
          </Empty>
        )}
      </section>
    </div>
  );
}

export function ReturnForm({ orderId }: { orderId: string }): ReactNode {
  const query = useStation('returns.onOrder', { orderId });
  return (
    <Loaded query={query}>
      {(state) => <Choices key={state.returns.length} orderId={orderId} state={state} />}
    </Loaded>
  );
}

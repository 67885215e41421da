import './pay.css';
import { Check, Split } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { TurnedDown } from '../booking/counter.tsx';
import { OrderLink } from '../links/order-links.tsx';
import { PracticeReader } from '../practice/practice-reader.tsx';
import { ChargeNotice } from '../saved-cards/order-cards.tsx';
import { SaveWithPayment } from '../saved-cards/with-payment.tsx';
import { useScannedTenders } from '../scanner/scanned-card.tsx';
import { useStation } from '../station/queries.ts';
import { ExchangeFirst, ExchangeNotices } from '../returns/exchange.tsx';
import { FinishedElsewhere } from '../sell/finished-elsewhere.tsx';
import type { Sale } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import { ActionArea, AmountField, Button, Empty, Notice, useAction } from '../ui/index.ts';
import { Bill } from './bill.tsx';
import { WhyNoCards } from './card-advice.tsx';
import { NothingDue } from './nothing-due.tsx';
import type { Tender, TenderProps } from './tender.ts';
import { TENDERS } from './tenders.ts';

function Undecided(props: {
  bill: TenderProps['bill'];
  isOpenBalance: boolean;
  part: string | null;
  onPart: (part: string | null) => void;
  refusal: string | null;
}): ReactNode {
  const { bill, isOpenBalance, part, onPart, refusal } = props;
  const { money } = useShop();
  return (
    <>
      <div className="pay-step">
        {part === null ? (
          <>
            <p className="pay-figure figure">{money(bill.due)}</p>
            <p className="pay-prompt">How is the customer paying?</p>
            <Button icon={Split} onPress={() => onPart('')}>
              {isOpenBalance ? 'Take a part' : 'Split the bill'}
            </Button>
          </>
        ) : (
          <div className="pay-form stack">
            <AmountField
              autoFocus
              label="Amount to take now"
              hint={`Of ${money(bill.due)}. Then choose its tender above.`}
              value={part}
              onChange={onPart}
            />
            <Button onPress={() => onPart(null)}>Do not split</Button>
          </div>
        )}
        <SaveWithPayment bill={bill} />
        <WhyNoCards refusal={refusal} />
      </div>
      <PracticeReader />
    </>
  );
}

function Tendering({ sale }: { sale: Sale }): ReactNode {
  const [chosen, setChosen] = useState<Tender | null>(null);
  const [part, setPart] = useState<string | null>(null);
  const [refusal, setRefusal] = useState<string | null>(null);
  const { run } = useAction(setRefusal);
  const counter = useStation('payments.get').data;
  const canTakeCards = counter?.unavailable === null;
  const [couldTakeCards, setCouldTakeCards] = useState(canTakeCards);
  if (canTakeCards !== couldTakeCards) {
    setCouldTakeCards(canTakeCards);
    // Otherwise it would go on saying that the internet is down after it came back.
    if (canTakeCards) setRefusal(null);
  }
  const first = useRef<HTMLButtonElement>(null);
  const { orderId, due, isHeld } = sale;
  const props = { sale, bill: { orderId, due }, part: part?.trim() || undefined };
  useScannedTenders(props);
  const holding = TENDERS.find(({ channel }) => channel && channel === counter?.payment?.channel);
  const shown = isHeld
    ? (holding ?? (chosen?.channel ? chosen : TENDERS[0]))
    : !chosen?.start && chosen;
  const isDeposit = isHeld && counter?.payment?.isDeposit;
  const offered = isDeposit ? [] : TENDERS.filter(({ suits }) => suits?.(sale) ?? true);
  useEffect(() => {
    if (!isHeld) first.current?.focus();
  }, [isHeld]);

  function choose(tender: Tender): void {
    setChosen(tender);
    run(() => tender.start?.(props));
  }

  return (
    <>
      <div className="tenders" role="group" aria-label="Tenders">
        {offered.map((tender, index) => (
          <Button
            key={tender.label}
            ref={index === 0 ? first : null}
            icon={tender.icon}
            shortcut={tender.shortcut}
            aria-pressed={tender === shown}
            disabled={isHeld && tender !== shown}
            onPress={() => choose(tender)}
          >
            {tender.label}
          </Button>
        ))}
      </div>
      <ActionArea key={shown ? shown.label : ''}>
        <div className="panel pay-panel">
          {shown ? (
            <shown.Panel {...props} />
          ) : due === 0 ? (
            <NothingDue {...props} />
          ) : (
            <Undecided
              bill={props.bill}
              isOpenBalance={sale.order !== null}
              part={part}
              onPart={setPart}
              refusal={refusal}
            />
          )}
        </div>
      </ActionArea>
      {(shown || due === 0) && refusal && <Notice tone="bad">{refusal}</Notice>}
    </>
  );
}

export function Pay(props: { sale: Sale; notices: ReactNode; onBack: () => void }): ReactNode {
  const { sale, notices, onBack } = props;
  return (
    <>
      <div className="page">
        <h1 className="unseen">Take payment</h1>
        {notices}
        {!sale.isHeld && <TurnedDown orderId={sale.orderId} />}
        <OrderLink orderId={sale.orderId} owed={sale.due} />
        {sale.order && <ChargeNotice orderId={sale.orderId} />}
        <FinishedElsewhere />
        <ExchangeNotices paying={sale} />
        {sale.order && sale.due === 0 && !sale.isHeld ? (
          <Empty icon={Check} title="Nothing is left to pay">
            This was settled another way in the meantime.
          </Empty>
        ) : (
          <ExchangeFirst sale={sale}>
            <Tendering key={sale.tenders.length} sale={sale} />
          </ExchangeFirst>
        )}
      </div>
      <Bill sale={sale} onBack={onBack} />
    </>
  );
}

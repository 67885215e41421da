import { Gift } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { call } from '../station/client.ts';
import { AmountField, Chips, DialogButton, Form } from '../ui/index.ts';
import { Balance, BalanceAndHistory } from './balance.tsx';
import { LookUp } from './look-up.tsx';

const JOBS = [
  ['sell', 'Sell a new one'],
  ['top_up', 'Top up'],
  ['check', 'Check balance'],
] as const;

function LoadForm({ code }: { code?: string }): ReactNode {
  const [amount, setAmount] = useState('');
  return (
    <Form submit="Add to the sale" action={() => call('giftCards.sell', { amount, code })}>
      <AmountField
        autoFocus
        label="Amount"
        hint={code ? undefined : 'Its code is made once the sale is paid.'}
        value={amount}
        onChange={setAmount}
      />
    </Form>
  );
}

function Jobs(): ReactNode {
  const [job, setJob] = useState<(typeof JOBS)[number][0]>('sell');
  // The chips come second, so that the dialog opens on the amount. The style puts them on top.
  return (
    <>
      {job === 'sell' ? (
        <LoadForm />
      ) : (
        <LookUp>
          {(card, code) =>
            job === 'check' ? (
              <BalanceAndHistory card={card} />
            ) : (
              <>
                <Balance card={card} />
                <LoadForm code={code} />
              </>
            )
          }
        </LookUp>
      )}
      <div className="leading">
        <Chips label="What to do" options={JOBS} value={job} onChange={setJob} />
      </div>
    </>
  );
}

export function GiftCardButton(): ReactNode {
  return (
    <DialogButton icon={Gift} title="Gift card" dialog={<Jobs />}>
      Gift card
    </DialogButton>
  );
}

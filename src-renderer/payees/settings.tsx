import './payees.css';
import { HandCoins, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type OutputOf, call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ConfirmButton,
  DialogButton,
  Empty,
  Form,
  Loaded,
  Row,
  Section,
  TextField,
  useFields,
} from '../ui/index.ts';
import { OnboardingButton } from './onboarding.tsx';
import { PayeeStatus } from './status.tsx';

type Payee = OutputOf<'payees.accounts'>[number];

function PayeeForm({ payee }: { payee?: Payee }): ReactNode {
  const { typed, decimalMark } = useShop();
  const { values, bind } = useFields({
    name: payee?.name ?? '',
    percent: payee?.rate?.percent.replace('.', decimalMark) ?? '',
    fixed: payee?.rate?.fixed ? typed(payee.rate.fixed) : '',
  });
  const remove = payee && (
    <ConfirmButton
      question={`Remove ${payee.name}?`}
      consequence="Their name is erased from the ledger, and their past sales keep their figures. Their Stripe account stays open."
      confirm="Remove the payee"
      action={() => call('payees.remove', { id: payee.id })}
    >
      Remove
    </ConfirmButton>
  );
  return (
    <Form
      submit="Save payee"
      action={() => call('payees.save', { ...values, id: payee?.id })}
      aside={remove}
    >
      <TextField label="Name" {...bind('name')} />
      <TextField
        label="The shop’s fee, in percent"
        inputMode="decimal"
        hint="Of each sale before tax. The tax stays with the shop, and tips go to the payee."
        {...bind('percent')}
      />
      <TextField
        label="Plus a fixed fee for each sale"
        inputMode="decimal"
        placeholder={typed(0)}
        hint="Stripe’s own fees come out of the shop’s part."
        {...bind('fixed')}
      />
    </Form>
  );
}

function SettleForm({ payee }: { payee: Payee }): ReactNode {
  const { typed, money } = useShop();
  const { id, name, owed } = payee;
  const [amount, setAmount] = useState(typed(Math.abs(owed)));
  return (
    <Form submit="Record it" action={() => call('payees.settle', { id, owed, amount })}>
      <p>
        {owed > 0
          ? `The shop holds ${money(owed)} of ${name}’s, as from sales paid in cash.`
          : `${name} has had ${money(-owed)} more than they earned, as after a refund that Stripe did not take back.`}
      </p>
      <TextField
        label={owed > 0 ? 'Amount paid to them' : 'Amount they paid back'}
        inputMode="decimal"
        hint="This moves no money. Cash through the drawer also needs a Paid in or Paid out under Shift."
        value={amount}
        onChange={setAmount}
      />
    </Form>
  );
}

function Figures({ payee }: { payee: Payee }): ReactNode {
  const { money } = useShop();
  const { earned, throughStripe, onItsWay, settled, owed } = payee;
  const figures: [string, number, boolean][] = [
    ['Earned', earned, true],
    ['Paid through Stripe', throughStripe, true],
    ['On its way', onItsWay, onItsWay !== 0],
    ['Settled by hand', settled, settled !== 0],
    [owed < 0 ? 'Owes the shop' : 'Owed by the shop', Math.abs(owed), true],
  ];
  return (
    <span className="payee-figures">
      {figures
        .filter(([, , isShown]) => isShown)
        .map(([label, amount]) => (
          <span key={label}>
            {label} <b className="figure">{money(amount)}</b>
          </span>
        ))}
    </span>
  );
}

function PayeeRow({ payee }: { payee: Payee }): ReactNode {
  const { money, number } = useShop();
  const { name, rate, earned, throughStripe, owed, whyNotReady } = payee;
  const fee = rate && `Fee ${number(rate.percent)}%${rate.fixed ? ` + ${money(rate.fixed)}` : ''}`;
  return (
    <Row
      title={
        <span className="cluster">
          {name} <PayeeStatus payee={payee} />
        </span>
      }
      detail={
        <>
          {dotted(fee, whyNotReady)}
          {[earned, throughStripe, owed].some(Boolean) && <Figures payee={payee} />}
        </>
      }
    >
      <OnboardingButton payee={payee} />
      {owed !== 0 && (
        <DialogButton title={`Settle up with ${name}`} dialog={<SettleForm payee={payee} />}>
          Settle up
        </DialogButton>
      )}
      {payee.status !== 'removed' && (
        <DialogButton title="Edit payee" dialog={<PayeeForm payee={payee} />}>
          Edit
        </DialogButton>
      )}
    </Row>
  );
}

export function PayeeSettings(): ReactNode {
  const query = useStation('payees.accounts');
  const add = (
    <DialogButton icon={Plus} title="New payee" dialog={<PayeeForm />}>
      New payee
    </DialogButton>
  );
  return (
    <Section
      title="Payees"
      about="People who sell through this counter, such as independent trainers. Stripe pays each their share of a card payment."
      actions={add}
    >
      <Loaded query={query}>
        {(payees) =>
          payees.length === 0 ? (
            <Empty icon={HandCoins} title="No payees">
              Every sale is the shop’s own. Payees need Stripe Connect on the shop’s account.
            </Empty>
          ) : (
            <ul aria-label="Payees">
              {payees.map((payee) => (
                <PayeeRow key={payee.id} payee={payee} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}

import { UserRound } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { CustomerPicker } from '../customers/picker.tsx';
import { TaxChecks } from '../items/tax-checks.tsx';
import { type OutputOf, call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { AmountField, Button, Dialog, Form, TextField, goTo, useFields } from '../ui/index.ts';

export type Deposit = NonNullable<OutputOf<'deposits.get'>>;

export function HoldForm(): ReactNode {
  const { values, bind } = useFields({ amount: '', note: '' });
  const [customer, setCustomer] = useState<Deposit['customer']>(null);
  const [isPicking, setPicking] = useState(false);
  const hasSale = Boolean(useStation('cart.get').data?.sale?.lines.length);

  async function ask(): Promise<void> {
    const id = await call('deposits.start', { ...values, customerId: customer?.id ?? null });
    goTo(`orders/deposits/${id}`);
  }

  return (
    <Form submit="Ask for the card" action={ask}>
      <AmountField
        label="Amount to hold"
        hint="A hold lasts about two days, and nearly five on Visa."
        {...bind('amount')}
      />
      <TextField label="What it is for" {...bind('note')} />
      <Button icon={UserRound} aria-haspopup="dialog" onPress={() => setPicking(true)}>
        {customer?.name ?? 'Add a customer'}
      </Button>
      {hasSale && <small>The sale on the counter will be parked.</small>}
      {isPicking && (
        <Dialog title="Customer" onClose={() => setPicking(false)}>
          <CustomerPicker
            onPick={(picked) => {
              setCustomer(picked);
              setPicking(false);
            }}
          />
        </Dialog>
      )}
    </Form>
  );
}

export function CaptureForm({ deposit }: { deposit: Deposit }): ReactNode {
  const { money, typed } = useShop();
  const taxes = useStation('shop.taxes').data ?? [];
  const { values, bind } = useFields({ amount: typed(deposit.amount), taxIds: [] as string[] });
  return (
    <Form submit="Capture" action={() => call('deposits.capture', { id: deposit.id, ...values })}>
      <AmountField
        label="Amount to take"
        hint={`Of ${money(deposit.amount)}. The rest goes back to the card, and cannot be taken later.`}
        {...bind('amount')}
      />
      {taxes.length > 0 && <p className="muted">Taxes that this amount includes:</p>}
      <TaxChecks taxes={taxes} {...bind('taxIds')} />
    </Form>
  );
}

import type { ReactNode } from 'react';
import { useMay } from '../staff/session.ts';
import { call } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  Check,
  ConfirmButton,
  DialogButton,
  Form,
  LinkButton,
  TextField,
  useFields,
} from '../ui/index.ts';
import type { Invoice } from './shapes.ts';

function VoidForm({ invoice: { id, owed } }: { invoice: Invoice }): ReactNode {
  const { money } = useShop();
  const { values, bind } = useFields({ restock: true, note: '' });
  return (
    <Form
      submit="Void it"
      isDangerous
      action={() => call('invoices.void', { id, owed, ...values })}
    >
      <p>
        The sale and its tax are reversed by a credit note, and the {money(owed)} is no longer owed.
        The invoice keeps its number. This cannot be undone.
      </p>
      <TextField label="Why" {...bind('note')} />
      <Check label="Put the goods back in stock" {...bind('restock')} />
    </Form>
  );
}

/** The ways in which an invoice comes to owe less without being paid. */
export function Corrections({ invoice }: { invoice: Invoice }): ReactNode {
  const { id, number, owed, status, canVoid } = invoice;
  const { money } = useShop();
  const mayWriteOff = useMay()('resolve');
  const refundable = useStation('returns.onOrder', { orderId: id }).data?.refundable ?? 0;
  const ending = useStation('billing.endsOnWriteOff', { orderId: id }).data
    ? ' This also ends the membership, which voiding the invoice does not.'
    : '';
  return (
    <div className="cluster" data-fills>
      {(refundable > 0 || owed > 0) && (
        <LinkButton to={`orders/${id}/return`}>Credit note</LinkButton>
      )}
      {canVoid && (
        <DialogButton title={`Void ${number}?`} dialog={<VoidForm invoice={invoice} />}>
          Void
        </DialogButton>
      )}
      {mayWriteOff && owed > 0 && (
        <ConfirmButton
          question={`Write off ${money(owed)}?`}
          consequence={`The sale and its tax stand, and the debt is booked as a loss. If the customer pays after all, the write-off can be undone.${ending}`}
          confirm="Write it off"
          action={() => call('invoices.writeOff', { id, owed })}
        >
          Write off
        </ConfirmButton>
      )}
      {mayWriteOff && status === 'written_off' && (
        <ActionButton action={() => call('invoices.undoWriteOff', { id })}>
          Undo the write-off
        </ActionButton>
      )}
    </div>
  );
}

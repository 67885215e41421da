import { Minus, Plus, Trash2 } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { MEASURES } from './measures.ts';
import { TaxChecks } from '../items/tax-checks.tsx';
import { WhoForButton } from '../memberships/who-for.tsx';
import { type InputOf, call } from '../station/client.ts';
import type { Format } from '../station/format.ts';
import type { Line, Sale, Tax } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import {
  ActionButton,
  AmountField,
  Button,
  Chips,
  Form,
  Keypad,
  TextField,
  type TextFieldProps,
  keyedInto,
  useCloseDialog,
  useFields,
} from '../ui/index.ts';

interface DiscountFields {
  readonly kind: 'percent' | 'amount';
  readonly off: string;
}

const KINDS = [
  ['percent', 'Percent'],
  ['amount', 'Amount'],
] as const;
const OFF = { percent: 'Percent off', amount: 'Amount off' };

function discountFields(discount: Line['discount'], { typed }: Format): DiscountFields {
  if (discount && 'amount' in discount) return { kind: 'amount', off: typed(discount.amount) };
  return { kind: 'percent', off: discount?.percent ?? '' };
}

function typedDiscount({ kind, off }: DiscountFields): InputOf<'cart.edit'>['discount'] {
  if (off.trim() === '') return null;
  return kind === 'percent' ? { percent: off } : { amount: off };
}

export function LineForm({ line, note }: { line: Line; note: string }): ReactNode {
  const format = useShop();
  const { values, bind, change } = useFields({
    quantity: line.quantity,
    note,
    ...discountFields(line.discount, format),
  });
  const [opening] = useState(line.quantity);
  const inputs = { quantity: useRef<HTMLInputElement>(null), off: useRef<HTMLInputElement>(null) };
  const isSingle = Boolean(line.feeFor) || (line.grants?.plan.terms.kind ?? 'pass') !== 'pass';
  const [keyed, setKeyed] = useState<keyof typeof inputs>(isSingle ? 'off' : 'quantity');
  const numberField = (name: keyof typeof inputs): Omit<TextFieldProps, 'label'> => ({
    ...bind(name),
    ref: inputs[name],
    inputMode: 'decimal',
    onFocus(event) {
      setKeyed(name);
      event.target.select();
    },
  });
  function press(key: string | null): void {
    change({ [keyed]: keyedInto(inputs[keyed].current, key) });
  }
  const step = (by: number): void =>
    change({ quantity: String(Math.max(1, (Number.parseInt(values.quantity) || 0) + by)) });
  const save = (): Promise<void> =>
    call('cart.editLine', {
      lineId: line.id,
      // Left alone, it must not undo a scan of the same item made while this was open.
      quantity: values.quantity === opening ? undefined : values.quantity,
      discount: typedDiscount(values),
      note: values.note,
    });
  const remove = (
    <ActionButton icon={Trash2} action={() => call('cart.removeLine', { lineId: line.id })}>
      Remove
    </ActionButton>
  );
  if (line.loads) {
    return (
      <Form submit="Save" action={save} aside={remove}>
        <TextField
          label="Note"
          hint="A gift card is sold at its full value, with no tax."
          {...bind('note')}
        />
      </Form>
    );
  }
  return (
    <Form submit="Save" action={save} aside={!line.feeFor && remove}>
      {!isSingle && (
        <div className="field-with-buttons">
          <TextField label={MEASURES[line.unit]} {...numberField('quantity')} />
          {line.unit === 'each' && (
            <>
              <Button repeats icon={Minus} aria-label="One fewer" onPress={() => step(-1)} />
              <Button repeats icon={Plus} aria-label="One more" onPress={() => step(1)} />
            </>
          )}
        </div>
      )}
      <div className="field-with-buttons">
        <TextField label={OFF[values.kind]} {...numberField('off')} />
        <Chips
          label="Kind of discount"
          options={KINDS}
          value={values.kind}
          onChange={(kind) => {
            change({ kind });
            inputs.off.current?.focus();
          }}
        />
      </div>
      <Keypad extraKey={format.decimalMark} onKey={press} />
      <TextField label="Note" {...bind('note')} />
      {line.grants && <WhoForButton line={line} />}
    </Form>
  );
}

export function DiscountForm({ sale }: { sale: Sale }): ReactNode {
  const { values, bind } = useFields(discountFields(sale.discount, useShop()));
  const close = useCloseDialog();
  const remove = sale.discount && (
    <ActionButton action={() => call('cart.edit', { discount: null }).then(close)}>
      Remove
    </ActionButton>
  );
  return (
    <Form
      submit="Apply"
      action={() => call('cart.edit', { discount: typedDiscount(values) })}
      aside={remove}
    >
      <AmountField
        isMeasure={values.kind === 'percent'}
        label={OFF[values.kind]}
        {...bind('off')}
      />
      <div className="leading">
        <Chips label="Kind of discount" options={KINDS} {...bind('kind')} />
      </div>
    </Form>
  );
}

export function NoteForm({ sale }: { sale: Sale }): ReactNode {
  const [note, setNote] = useState(sale.notes.order);
  return (
    <Form submit="Save" action={() => call('cart.edit', { note })}>
      <TextField
        label="Note"
        hint="It is printed on the receipt."
        value={note}
        onChange={setNote}
      />
    </Form>
  );
}

export function CustomAmountForm({ taxes }: { taxes: readonly Tax[] }): ReactNode {
  const { values, bind } = useFields({
    amount: '',
    note: '',
    taxIds: taxes.filter(({ isDefault }) => isDefault).map(({ id }) => id),
  });
  return (
    <Form submit="Add" action={() => call('cart.addCustom', values)}>
      <AmountField label="Amount" {...bind('amount')} />
      <TextField label="What it is for" {...bind('note')} />
      <TaxChecks taxes={taxes} {...bind('taxIds')} />
    </Form>
  );
}

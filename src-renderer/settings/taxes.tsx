import { Percent, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { type InputOf, call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import type { Tax } from '../station/shapes.ts';
import { useShop } from '../station/shop.tsx';
import {
  Check,
  ConfirmButton,
  DialogButton,
  Empty,
  Form,
  Loaded,
  Row,
  Section,
  Select,
  TextField,
  useFields,
} from '../ui/index.ts';

export type TypedTax = InputOf<'shop.saveTax'>;

export const NEW_TAX: TypedTax = { name: '', rate: '', kind: 'added', isDefault: true };

const KINDS: readonly (readonly [Tax['kind'], string])[] = [
  ['added', 'Added to the price'],
  ['included', 'Included in the price'],
  ['compound', 'Added on top of other taxes'],
];

export function TaxFields(props: {
  value: TypedTax;
  onChange: (tax: TypedTax) => void;
}): ReactNode {
  const { value, onChange } = props;
  return (
    <>
      <TextField
        label="Tax name"
        value={value.name}
        onChange={(name) => onChange({ ...value, name })}
      />
      <TextField
        label="Rate, in percent"
        inputMode="decimal"
        value={value.rate}
        onChange={(rate) => onChange({ ...value, rate })}
      />
      <Select
        label="How it is charged"
        options={KINDS}
        value={value.kind}
        onChange={(kind) => onChange({ ...value, kind })}
      />
    </>
  );
}

function TaxForm({ tax }: { tax: TypedTax }): ReactNode {
  const { values, bind, change } = useFields(tax);
  return (
    <Form submit="Save tax" action={() => call('shop.saveTax', values)}>
      <TaxFields value={values} onChange={change} />
      <Check label="Tick it for new items and custom amounts" {...bind('isDefault')} />
    </Form>
  );
}

function TaxRow({ tax: { id, name, rate, kind, isDefault } }: { tax: Tax }): ReactNode {
  const { number } = useShop();
  const charged = KINDS.find(([each]) => each === kind)?.[1];
  return (
    <Row
      title={`${name} ${number(rate)}%`}
      detail={dotted(charged, isDefault && 'Ticked for new items')}
    >
      <DialogButton title="Edit tax" dialog={<TaxForm tax={{ id, name, rate, kind, isDefault }} />}>
        Edit
      </DialogButton>
      <ConfirmButton
        question={`Remove ${name}?`}
        consequence="No item will carry it any more. Past orders keep the tax that they were charged."
        confirm="Remove the tax"
        action={() => call('shop.removeTax', { id })}
      >
        Remove
      </ConfirmButton>
    </Row>
  );
}

export function TaxSettings(): ReactNode {
  const query = useStation('shop.taxes');
  const add = (
    <DialogButton icon={Plus} title="New tax" dialog={<TaxForm tax={NEW_TAX} />}>
      New tax
    </DialogButton>
  );
  return (
    <Section title="Taxes" about="Each item says which of these it carries." actions={add}>
      <Loaded query={query}>
        {(taxes) =>
          taxes.length === 0 ? (
            <Empty icon={Percent} title="No taxes">
              Everything is sold at its price alone.
            </Empty>
          ) : (
            <ul>
              {taxes.map((tax) => (
                <TaxRow key={tax.id} tax={tax} />
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}

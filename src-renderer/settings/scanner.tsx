import { Plus, Scale } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useMay } from '../staff/session.ts';
import { type OutputOf, call } from '../station/client.ts';
import { counted, dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import {
  ConfirmButton,
  DialogButton,
  Empty,
  Form,
  Loaded,
  Notice,
  Row,
  type Scan,
  Section,
  Select,
  TextField,
  useFields,
  useScan,
} from '../ui/index.ts';

type LabelFormat = OutputOf<'scanning.formats'>[number];

const VALUES = { kg: 'Weight in kg', lb: 'Weight in lb', price: 'Price' } as const;
const LENGTHS = [
  ['13', 'EAN-13, 13 digits'],
  ['12', 'UPC-A, 12 digits'],
] as const;

const numbers = (from: number, to: number): [string, string][] =>
  Array.from({ length: to - from + 1 }, (_, index) => [String(from + index), String(from + index)]);

const save = (formats: readonly LabelFormat[]): Promise<void> =>
  call('scanning.saveFormats', { formats: [...formats] });

/** Such as "21 IIIII WWWWW C". */
function patternOf({ prefix, length, itemDigits, valueDigits, value }: LabelFormat): string {
  const skipped = Math.max(0, length - prefix.length - itemDigits - valueDigits - 1);
  const figure = (value === 'price' ? 'P' : 'W').repeat(valueDigits);
  return [prefix, 'I'.repeat(itemDigits), 'x'.repeat(skipped), figure, 'C']
    .filter(Boolean)
    .join(' ');
}

function FormatForm(props: {
  format: LabelFormat;
  onSave: (format: LabelFormat) => Promise<void>;
}): ReactNode {
  const { values, bind, change } = useFields(props.format);
  const count = (
    name: 'length' | 'itemDigits' | 'valueDigits' | 'decimals',
  ): { value: string; onChange: (text: string) => void } => ({
    value: String(values[name]),
    onChange: (text) => change({ [name]: Number(text) }),
  });
  return (
    <Form
      submit="Save format"
      action={() => props.onSave({ ...values, prefix: values.prefix.trim() })}
    >
      <div className="columns">
        <TextField label="Prefix" inputMode="numeric" maxLength={3} {...bind('prefix')} />
        <Select label="Barcode" options={LENGTHS} {...count('length')} />
      </div>
      <div className="columns">
        <Select label="Digits for the item" options={numbers(3, 7)} {...count('itemDigits')} />
        <Select label="Digits for the value" options={numbers(3, 7)} {...count('valueDigits')} />
      </div>
      <div className="columns">
        <Select
          label="The value is"
          options={(['kg', 'lb', 'price'] as const).map((value) => [value, VALUES[value]] as const)}
          {...bind('value')}
        />
        <Select label="Decimals" options={numbers(0, 3)} {...count('decimals')} />
      </div>
      <p className="muted">
        <code>{patternOf(values)}</code>: I is the item’s SKU,{' '}
        {values.value === 'price' ? 'P the price' : 'W the weight'}, x a digit that is skipped, and
        C the check digit.
      </p>
    </Form>
  );
}

function Formats({ formats }: { formats: readonly LabelFormat[] }): ReactNode {
  const { decimals } = useShop().shop;
  const fresh = {
    prefix: '',
    length: 13,
    itemDigits: 5,
    valueDigits: 5,
    value: 'price',
    decimals,
  } as const;
  const mayChange = useMay()('change_settings');
  const add = mayChange && (
    <DialogButton
      icon={Plus}
      title="New label format"
      dialog={<FormatForm format={fresh} onSave={(format) => save([...formats, format])} />}
    >
      New format
    </DialogButton>
  );
  return (
    <Section
      title="Weight and price labels"
      about="How your scales lay out their barcodes. Every register uses these."
      actions={add}
    >
      {formats.length === 0 ? (
        <Empty icon={Scale} title="No label formats">
          Goods sold by weight ask for it at the counter.
        </Empty>
      ) : (
        <ul>
          {formats.map((format, index) => (
            <Row
              key={patternOf(format)}
              title={`Labels that start with ${format.prefix}`}
              detail={dotted(
                VALUES[format.value],
                counted(format.decimals, 'decimal'),
                patternOf(format),
              )}
            >
              {mayChange && (
                <>
                  <DialogButton
                    title="Edit label format"
                    dialog={
                      <FormatForm
                        format={format}
                        onSave={(edited) => save(formats.with(index, edited))}
                      />
                    }
                  >
                    Edit
                  </DialogButton>
                  <ConfirmButton
                    question={`Stop reading labels that start with ${format.prefix}?`}
                    consequence="They will scan as unknown barcodes."
                    confirm="Remove the format"
                    action={() => save(formats.toSpliced(index, 1))}
                  >
                    Remove
                  </ConfirmButton>
                </>
              )}
            </Row>
          ))}
        </ul>
      )}
    </Section>
  );
}

function Outcome({ scan }: { scan: Scan }): ReactNode {
  const { money, number } = useShop();
  const { data: meaning, error } = useStation('scanning.identify', scan);
  if (!meaning) return error && <Notice tone="bad">{error.message}</Notice>;
  if (meaning.is === 'receipt') return <Notice tone="good">Receipt {meaning.number}</Notice>;
  if (meaning.is === 'member') return <Notice tone="good">Tag of {meaning.name}</Notice>;
  if (meaning.is === 'gift_card')
    return <Notice tone="good">{dotted(meaning.card.label, money(meaning.card.balance))}</Notice>;
  const { label } = meaning;
  const figure =
    label &&
    (label.value === 'price' ? money(label.units) : `${number(label.figure)} ${label.value}`);
  if (meaning.is === 'unknown') {
    return (
      <Notice tone="warning">
        {label
          ? `A label for ${figure}, but no item has the SKU ${label.itemCode}.`
          : 'Nothing has this code.'}
      </Notice>
    );
  }
  const names = meaning.choices.map(({ item, variant }) => dotted(item.name, variant.name));
  return <Notice tone="good">{dotted(names.join(' or '), figure)}</Notice>;
}

function TryIt(): ReactNode {
  const [scan, setScan] = useState<Scan>({ code: '' });
  const field = useScan(setScan);
  return (
    <Section
      title="Try the scanner"
      about="Any scanner that types its code and ends with Enter or Tab works, with nothing to set up."
    >
      <TextField
        ref={field}
        label="Scan or type a code"
        hint="Nothing is rung up from here."
        maxLength={200}
        value={scan.code}
        onChange={(code) => setScan({ code })}
      />
      <div role="status">{scan.code.trim() && <Outcome scan={scan} />}</div>
    </Section>
  );
}

export function ScannerSettings(): ReactNode {
  const formats = useStation('scanning.formats');
  return (
    <>
      <TryIt />
      <Loaded query={formats}>{(all) => <Formats formats={all} />}</Loaded>
    </>
  );
}

import { Search } from 'lucide-react';
import {
  type ComponentProps,
  type ReactNode,
  useEffect,
  useEffectEvent,
  useId,
  useState,
} from 'react';
import { flushSync } from 'react-dom';
import { Button } from './button.tsx';
import { mayBeScanning } from './scans.ts';

export interface Bound<Value> {
  readonly value: Value;
  readonly onChange: (value: Value) => void;
}

export interface Fields<Values> {
  readonly values: Values;
  /** Spread into a field: `<TextField label="Name" {...bind('name')} />`. */
  readonly bind: <Name extends keyof Values>(name: Name) => Bound<Values[Name]>;
  readonly change: (changes: Partial<Values>) => void;
}

export function useFields<Values extends object>(initial: Values): Fields<Values> {
  const [values, setValues] = useState(initial);
  return {
    values,
    bind: (name) => ({
      value: values[name],
      onChange: (value) => setValues((before) => ({ ...before, [name]: value })),
    }),
    change: (changes) => setValues((before) => ({ ...before, ...changes })),
  };
}

interface Labelled {
  readonly label: string;
  readonly hint?: ReactNode;
}

function Field(props: Labelled & { id: string; children: ReactNode }): ReactNode {
  return (
    <div className="field">
      <label htmlFor={props.id}>{props.label}</label>
      {props.children}
      {props.hint && <small id={`${props.id}-hint`}>{props.hint}</small>}
    </div>
  );
}

export type TextFieldProps = Labelled &
  Bound<string> &
  Omit<ComponentProps<'input'>, 'value' | 'onChange'>;

export function TextField({ label, hint, onChange, ...input }: TextFieldProps): ReactNode {
  const id = useId();
  return (
    <Field id={id} label={label} hint={hint}>
      <input
        id={id}
        autoComplete="off"
        spellCheck={false}
        aria-describedby={hint ? `${id}-hint` : undefined}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
    </Field>
  );
}

export function TextArea(props: Labelled & Bound<string> & { rows: number }): ReactNode {
  const { label, hint, value, rows, onChange } = props;
  const id = useId();
  return (
    <Field id={id} label={label} hint={hint}>
      <textarea
        id={id}
        rows={rows}
        value={value}
        autoComplete="off"
        spellCheck={false}
        aria-describedby={hint ? `${id}-hint` : undefined}
        onChange={(event) => onChange(event.target.value)}
      />
    </Field>
  );
}

/** Shows keys at once, but passes them on only at a pause, or each of a scan's would start a search. */
export function SearchField({ label, value, onChange, ...input }: TextFieldProps): ReactNode {
  const [held, setHeld] = useState<string | null>(null);
  const passOn = useEffectEvent(() => {
    if (held === null) return;
    setHeld(null);
    onChange(held);
  });
  useEffect(
    () =>
      mayBeScanning.subscribe(() => {
        // At once, so that the Enter or arrow which ended the run acts on all that was typed.
        if (!mayBeScanning.get()) flushSync(() => passOn());
      }),
    [],
  );
  return (
    <div className="search">
      <Search aria-hidden />
      <input
        aria-label={label}
        placeholder={label}
        autoComplete="off"
        spellCheck={false}
        value={held ?? value}
        onChange={(event) => (mayBeScanning.get() ? setHeld : onChange)(event.target.value)}
        {...input}
      />
    </div>
  );
}

type Options<Value> = readonly (readonly [value: Value, label: string])[];

export function Select<Value extends string>(
  props: Labelled & Bound<Value> & { options: Options<Value> },
): ReactNode {
  const { label, hint, value, onChange, options } = props;
  const id = useId();
  return (
    <Field id={id} label={label} hint={hint}>
      <select
        id={id}
        value={value}
        aria-describedby={hint ? `${id}-hint` : undefined}
        onChange={(event) => onChange(event.target.value as Value)}
      >
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </Field>
  );
}

/** A checkbox, or a switch for what takes effect at once. */
export function Check(props: Bound<boolean> & { label: string; isSwitch?: boolean }): ReactNode {
  return (
    <label className="check">
      <input
        type="checkbox"
        role={props.isSwitch ? 'switch' : undefined}
        checked={props.value}
        onChange={(event) => props.onChange(event.target.checked)}
      />
      {props.label}
    </label>
  );
}

/** One choice among a few, all in view. */
export function Chips<Value extends string>(props: {
  label: string;
  options: Options<Value>;
  value: Value | null;
  onChange: (value: Value) => void;
}): ReactNode {
  return (
    <div className="chips" role="group" aria-label={props.label}>
      {props.options.map(([option, text]) => (
        <Button
          key={option}
          look="bare"
          aria-pressed={option === props.value}
          onPress={() => props.onChange(option)}
        >
          {text}
        </Button>
      ))}
    </div>
  );
}

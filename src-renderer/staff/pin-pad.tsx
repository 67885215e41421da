import './staff.css';
import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react';
import { Refused } from '../station/client.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Button, Form, Keypad, Notice, TextField, keepInView } from '../ui/index.ts';
import { type Person, ROLE_WORDS } from './session.ts';

const COLOURS = { owner: 'purple', manager: 'blue', cashier: 'green' };

export function PinField(props: ComponentProps<typeof TextField>): ReactNode {
  return <TextField type="password" inputMode="numeric" {...props} />;
}

function PracticePin({ id }: { id: string }): ReactNode {
  const pin = useStation('staff.practicePins').data?.[id];
  return pin && ` · PIN ${pin}`;
}

/** Pick a name and type its PIN, by touch or by keyboard. */
export function PinPad(props: {
  people: readonly Person[];
  submit: string;
  action: (staffId: string, pin: string) => Promise<unknown>;
}): ReactNode {
  const { people, submit, action } = props;
  const isPractice = useShop().shop.mode === 'practice';
  const isDiskFull = useStation('status.get').data?.disk === 'full';
  const [chosenId, setChosenId] = useState<string | null>(null);
  const [pin, setPin] = useState('');
  const field = useRef<HTMLInputElement>(null);
  const chosen = people.length === 1 ? people[0] : people.find(({ id }) => id === chosenId);

  useEffect(() => field.current?.focus(), []);

  function choose(id: string): void {
    setChosenId(id);
    setPin('');
    field.current?.focus();
  }

  function step(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    event.preventDefault();
    const index = people.findIndex(({ id }) => id === chosen?.id);
    const next = people.at(
      event.key === 'ArrowUp' ? Math.max(index, 0) - 1 : (index + 1) % people.length,
    );
    if (next) choose(next.id);
  }

  async function send(): Promise<void> {
    // No name is chosen in advance, or a hurried PIN would count against somebody else.
    if (!chosen) throw new Refused('no_name', 'Choose your name first.');
    setPin('');
    field.current?.focus();
    await action(chosen.id, pin);
  }

  return (
    <div className="pin-pad">
      <div className="pin-people" role="group" aria-label="Who">
        {people.map(({ id, name, role }) => (
          <Button
            key={id}
            look="bare"
            ref={id === chosen?.id ? keepInView : undefined}
            aria-pressed={id === chosen?.id}
            onPress={() => choose(id)}
          >
            <span className="monogram" data-colour={COLOURS[role]} aria-hidden>
              {Array.from(name).slice(0, 2).join('')}
            </span>
            <span className="row-text">
              <strong className="clipped">{name}</strong>
              <small>
                {ROLE_WORDS[role]}
                {isPractice && <PracticePin id={id} />}
              </small>
            </span>
          </Button>
        ))}
      </div>
      <Form submit={submit} action={send}>
        <div className="amount-field">
          <PinField
            ref={field}
            onKeyDown={step}
            label={chosen ? `PIN for ${chosen.name}` : 'Choose a name (↑ ↓), then type its PIN'}
            value={pin}
            onChange={setPin}
          />
          <Keypad
            extraKey="C"
            onKey={(key) => setPin(key === null ? pin.slice(0, -1) : key === 'C' ? '' : pin + key)}
          />
        </div>
        {isDiskFull && (
          <Notice tone="warning">
            The disk is full, so checking a PIN can take half a minute.
          </Notice>
        )}
      </Form>
    </div>
  );
}

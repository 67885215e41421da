import { Minus, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import { measuredText } from '../../src-shared/sale-wording.ts';
import { MEASURES } from '../sell/measures.ts';
import { dotted } from '../station/format.ts';
import { useStation } from '../station/queries.ts';
import { useShop } from '../station/shop.tsx';
import { Badge, Button, Check, TextField } from '../ui/index.ts';
import type { ReturnLine } from './shapes.ts';

export interface Choice {
  readonly quantity: string;
  /** Null until the cashier says, and then the reason decides. */
  readonly restock: boolean | null;
}
export type Picks = Readonly<Record<string, Choice>>;

const NONE: Choice = { quantity: '', restock: null };

export function isPicked(pick: Choice | undefined): pick is Choice {
  return pick !== undefined && !/^[\s0.,]*$/.test(pick.quantity);
}

/** Nothing for what has no stock to go back into, such as a day pass. */
function Restock(props: {
  source: NonNullable<ReturnLine['source']>;
  isOffered: boolean;
  value: boolean;
  onChange: (restock: boolean) => void;
}): ReactNode {
  const { source, isOffered, ...bound } = props;
  const variants = useStation('stock.ofItem', { itemId: source.itemId }).data;
  const isUntracked = variants?.find(({ id }) => id === source.variantId)?.level === null;
  return isOffered && !isUntracked && <Check label="Restock" {...bound} />;
}

function LineChoice(props: {
  line: ReturnLine;
  pick: Choice;
  restocks: boolean;
  onChange: (pick: Choice) => void;
}): ReactNode {
  const { line, pick, restocks, onChange } = props;
  const { money, number } = useShop();
  const name = dotted(line.name, line.variantName);
  const left = measuredText(line, { number });
  const set = (quantity: string): void => onChange({ ...pick, quantity });
  const count = Number.parseInt(pick.quantity) || 0;
  const isGone = line.quantity === '0';
  return (
    <li className="row return-line">
      <div className="row-text">
        <strong>{name}</strong>
        {!isGone && <small>{dotted(`${left} can come back`, `worth ${money(line.total)}`)}</small>}
      </div>
      {isGone ? (
        <Badge>Returned</Badge>
      ) : (
        <div className="cluster" role="group" aria-label={name}>
          {line.source && (
            <Restock
              source={line.source}
              isOffered={isPicked(pick)}
              value={pick.restock ?? restocks}
              onChange={(restock) => onChange({ ...pick, restock })}
            />
          )}
          {line.unit === 'each' && (
            <Button
              repeats
              icon={Minus}
              aria-label="One fewer"
              onPress={() => set(count > 1 ? String(count - 1) : '')}
            />
          )}
          <TextField
            label={MEASURES[line.unit]}
            inputMode="decimal"
            placeholder="0"
            value={pick.quantity}
            onChange={set}
          />
          {line.unit === 'each' ? (
            <Button
              repeats
              icon={Plus}
              aria-label="One more"
              onPress={() => set(String(Math.min(count + 1, Number(line.quantity))))}
            />
          ) : (
            <Button onPress={() => set(line.quantity)}>All</Button>
          )}
        </div>
      )}
    </li>
  );
}

export function ChooseLines(props: {
  lines: readonly ReturnLine[];
  /** Whether goods go back into stock unless the cashier says otherwise. */
  restocks: boolean;
  value: Picks;
  onChange: (picks: Picks) => void;
}): ReactNode {
  const { lines, restocks, value, onChange } = props;
  return (
    <ul aria-label="What is coming back">
      {lines.map((line) => (
        <LineChoice
          key={line.id}
          line={line}
          pick={value[line.id] ?? NONE}
          restocks={restocks}
          onChange={(pick) => onChange({ ...value, [line.id]: pick })}
        />
      ))}
    </ul>
  );
}

export function pickEverything(lines: readonly ReturnLine[], picks: Picks): Picks {
  const left = lines.filter(({ quantity }) => quantity !== '0');
  return Object.fromEntries(
    left.map(({ id, quantity }) => [id, { ...NONE, ...picks[id], quantity }]),
  );
}

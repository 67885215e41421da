import { type ReactNode, useState } from 'react';
import { SHORT_UNITS } from '../../src-shared/sale-wording.ts';
import { MEASURES } from './measures.ts';
import { call } from '../station/client.ts';
import { dotted } from '../station/format.ts';
import { useShop } from '../station/shop.tsx';
import { ActionButton, AmountField, Dialog, Form, TextField, useFields } from '../ui/index.ts';
import { type Choice, type Question, dropQuestion, needsTyping } from './ring-up.ts';
import { priceText } from './tile.tsx';

function PriceAndMeasure({ item, variant }: Choice): ReactNode {
  const { money } = useShop();
  const { values, bind } = useFields({ price: '', quantity: '' });
  const [short, measure] = [SHORT_UNITS[item.unit], MEASURES[item.unit]];
  const add = (): Promise<void> =>
    call('cart.add', {
      variantId: variant.id,
      price: variant.price === null ? values.price : undefined,
      quantity: short ? values.quantity : undefined,
    });
  return (
    <Form submit="Add" action={add}>
      {!short && <AmountField label="Price" {...bind('price')} />}
      {short && variant.price === null && (
        <TextField label={`Price per ${short}`} inputMode="decimal" {...bind('price')} />
      )}
      {short && (
        <AmountField
          isMeasure
          label={measure}
          hint={variant.price !== null && `${money(variant.price)} per ${short}`}
          {...bind('quantity')}
        />
      )}
    </Form>
  );
}

export function QuestionDialog({ question }: { question: Question }): ReactNode {
  const format = useShop();
  const { choices, labelCode } = question;
  const [first] = choices;
  const [chosen, setChosen] = useState(choices.length === 1 ? first : undefined);
  const close = (): void => dropQuestion(question);

  async function choose(choice: Choice): Promise<void> {
    const variantId = choice.variant.id;
    if (labelCode) await call('cart.scan', { code: labelCode, variantId });
    else if (needsTyping(choice)) return setChosen(choice);
    else await call('cart.add', { variantId });
    close();
  }

  if (chosen) {
    return (
      <Dialog key="chosen" title={dotted(chosen.item.name, chosen.variant.name)} onClose={close}>
        <PriceAndMeasure {...chosen} />
      </Dialog>
    );
  }
  const isOneItem = first && choices.every(({ item }) => item.id === first.item.id);
  return (
    <Dialog title={isOneItem ? first.item.name : 'Several items have this code'} onClose={close}>
      {choices.map(({ item, variant }) => (
        <ActionButton key={variant.id} className="choice" action={() => choose({ item, variant })}>
          <span>{dotted(!isOneItem && item.name, variant.name)}</span>
          <span className="figure">{priceText({ variants: [variant] }, format)}</span>
        </ActionButton>
      ))}
    </Dialog>
  );
}

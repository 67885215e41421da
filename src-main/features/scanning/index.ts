import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, requiredLine, typedLine } from '../../base/text.ts';
import type { Tx } from '../../ledger/index.ts';
import type { Sellable } from '../catalog/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import {
  type CartView,
  addAtLabelPrice,
  addSellable,
  cartView,
  needsAsking,
} from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { FORMATS_SUBJECT, formatShape, formatsEdited, labelFormats, storage } from './events.ts';
import { type Meaning, identify } from './identify.ts';
import { type Label, MAX_FORMATS, checkFormats, weightFor } from './labels.ts';

export { identify } from './identify.ts';

export type ScanResult =
  /** With the cart, so that the window draws the line without asking again. */
  | { readonly is: 'added'; readonly cart: CartView }
  /** `sku` is the item code of a scale's label. */
  | { readonly is: 'unknown'; readonly sku?: string }
  /** Several things share the code, or the one that has it needs a price or a weight. */
  | { readonly is: 'ask'; readonly choices: readonly Sellable[]; readonly labelCode?: string }
  | Extract<Meaning, { is: 'receipt' | 'gift_card' | 'member' }>;

export const scanInput = {
  code: requiredLine('The code', 200),
  otherReading: typedLine('The code', 200).optional(),
};

function addLabelled(tx: Tx, sellable: Sellable, { value, units }: Label): void {
  if (units === 0)
    throw new Refusal(
      'bad_label',
      `This label for ${sellable.item.name} says zero. Weigh it again.`,
    );
  if (value === 'price') addAtLabelPrice(tx, sellable, units);
  else addSellable(tx, sellable, { quantity: weightFor(sellable, value, units) });
}

export const scanningFeature = defineFeature({
  storage,
  start({ db, ledger }: Context) {
    function ringUp(meaning: Meaning, chosenId: string | undefined): ScanResult {
      if (meaning.is === 'unknown')
        return meaning.label ? { is: 'unknown', sku: meaning.label.itemCode } : { is: 'unknown' };
      if (meaning.is !== 'goods') return meaning;
      const { code, label } = meaning;
      const choices = meaning.choices.filter(({ variant }) => !chosenId || variant.id === chosenId);
      const [only] = choices;
      if (!only) throw new Refusal('not_found', 'That item is no longer on sale.');
      if (choices.length > 1) return { is: 'ask', choices, ...(label && { labelCode: code }) };
      if (!label && needsAsking(only)) return { is: 'ask', choices };
      ledger.write((tx) => (label ? addLabelled(tx, only, label) : addSellable(tx, only, {})));
      return { is: 'added', cart: cartView(db) };
    }

    return {
      handlers: {
        /** `variantId` answers which of several items a label is for. */
        'cart.scan': handler(
          'sell',
          { ...scanInput, variantId: recordId.optional() },
          ({ variantId, ...scan }) => ringUp(identify(db, scan), variantId),
        ),
        /** Says what a code is, and does nothing with it. */
        'scanning.identify': handler('sell', scanInput, (scan) => identify(db, scan)),
        'scanning.formats': handler('view', {}, () => labelFormats(db)),
        'scanning.saveFormats': handler(
          'change_settings',
          {
            formats: z
              .array(formatShape)
              .max(MAX_FORMATS, `There can be at most ${MAX_FORMATS} label formats.`),
          },
          ({ formats }) => {
            checkFormats(formats, requireShop(db).decimals);
            ledger.write((tx) => {
              tx.append(formatsEdited, FORMATS_SUBJECT, { formats });
              tx.changed('scanning');
            });
          },
        ),
      },
    };
  },
});

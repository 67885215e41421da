import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, typedNumber } from '../../base/text.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import {
  MAX_TAXES,
  currencyInput,
  detailsInput,
  editRules,
  editShop,
  foundShop,
  removeTax,
  saveTax,
  taxInput,
} from './edits.ts';
import { storage } from './events.ts';
import { activeTaxes, findShop } from './queries.ts';

export { MAX_TAXES, addressInput, foundShop, saveTax } from './edits.ts';
export { type ShopMode, type TaxFields, shopFounded, taxEdited, taxKind } from './events.ts';
export {
  type Shop,
  type ShopTax,
  activeTaxes,
  findShop,
  formatMoment,
  requireShop,
  shopDay,
  taxName,
} from './queries.ts';

export const shopFeature = defineFeature({
  storage,
  start: ({ db, ledger, fixedMode }: Context) => ({
    handlers: {
      'shop.get': handler('unattended', {}, () => ({
        shop: findShop(db),
        register: ledger.identity.register,
        fixedMode: fixedMode === 'practice' ? null : fixedMode,
      })),
      'shop.setUp': handler(
        'change_settings',
        {
          ...detailsInput,
          mode: z.enum(['test', 'live']),
          currency: currencyInput,
          taxes: z.array(taxInput).max(MAX_TAXES),
        },
        ({ mode, currency, taxes, ...details }) => {
          if (fixedMode && mode !== fixedMode)
            throw new Refusal('wrong_mode', `This folder is for a ${fixedMode} shop.`);
          ledger.write((tx) => {
            foundShop(tx, mode, currency, details);
            for (const tax of taxes) saveTax(tx, tax);
          });
        },
      ),
      'shop.edit': handler('change_settings', detailsInput, (details) =>
        ledger.write((tx) => editShop(tx, details)),
      ),
      'shop.editRules': handler(
        'change_settings',
        { cashStep: typedNumber, discountLimit: typedNumber },
        (typed) => ledger.write((tx) => editRules(tx, typed)),
      ),
      'shop.taxes': handler('view', {}, () => activeTaxes(db)),
      'shop.saveTax': handler('change_settings', taxInput.shape, (tax) =>
        ledger.write((tx) => saveTax(tx, tax)),
      ),
      'shop.removeTax': handler('change_settings', { id: recordId }, ({ id }) =>
        ledger.write((tx) => removeTax(tx, id)),
      ),
    },
  }),
});

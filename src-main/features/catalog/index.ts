import { z } from 'zod';
import { recordId, typedLine } from '../../base/text.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { categoryInput, itemInput, removeCategory, saveCategory, saveItem } from './edits.ts';
import { activeCategories, itemsOn } from './queries.ts';
import { searchItems } from './search.ts';
import { storage } from './tables.ts';

export { checksOut, lookupForms } from './codes.ts';
export { MAX_BARCODES, MAX_SKU, MAX_VARIANTS, itemInput, saveCategory, saveItem } from './edits.ts';
export { categoryName, itemName, variantLabel } from './names.ts';
export {
  type Colour,
  type ItemFields,
  type Unit,
  type VariantFields,
  categoryEdited,
  colour,
  itemEdit,
  itemEdited,
  unit,
} from './events.ts';
export {
  type Item,
  type Sellable,
  type Variant,
  activeCategories,
  everyItem,
  findItem,
  findSellable,
  itemsAfter,
  sellablesByCode,
} from './queries.ts';
export { applyItemEdit } from './rows.ts';
export { searchItems } from './search.ts';

const PAGE_SIZE = 60;

export const catalogFeature = defineFeature({
  storage,
  start: ({ db, ledger }: Context) => ({
    handlers: {
      'catalog.categories': handler('view', {}, () => activeCategories(db)),
      'catalog.items': handler(
        'view',
        {
          /** A search looks on every shelf that is on sale, or else in the archive, and gives one page. */
          search: typedLine('The search', 200).default(''),
          shelf: z
            .union([
              z.enum(['all', 'favourites', 'archived']),
              z.strictObject({ categoryId: recordId }),
            ])
            .default('all'),
          offset: z.int().nonnegative().default(0),
        },
        ({ search, shelf, offset }) => {
          if (search)
            return {
              rows: searchItems(db, search, shelf !== 'archived', PAGE_SIZE),
              nextOffset: null,
            };
          const rows = itemsOn(db, shelf, offset, PAGE_SIZE);
          return { rows, nextOffset: rows.length === PAGE_SIZE ? offset + PAGE_SIZE : null };
        },
      ),
      'catalog.saveItem': handler('edit_items', itemInput.shape, (item) =>
        ledger.write((tx) => saveItem(tx, item)),
      ),
      'catalog.saveCategory': handler('edit_items', categoryInput.shape, (category) =>
        ledger.write((tx) => saveCategory(tx, category)),
      ),
      'catalog.removeCategory': handler('edit_items', { id: recordId }, ({ id }) =>
        ledger.write((tx) => removeCategory(tx, id)),
      ),
    },
  }),
});

import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { nameKey } from '../../base/search-text.ts';
import { recordId, requiredLine, typedLine, typedNumber } from '../../base/text.ts';
import { type Tx, changedFields } from '../../ledger/index.ts';
import { parseAmount } from '../../pricing/index.ts';
import { MAX_TAXES, activeTaxes, requireShop } from '../shop/index.ts';
import {
  type ItemFields,
  type VariantFields,
  categoryEdited,
  colour,
  itemEdited,
  unit,
} from './events.ts';
import { type Item, activeCategories, findItem } from './queries.ts';

export const MAX_VARIANTS = 250;
export const MAX_BARCODES = 20;
/** As long as Shopify's. */
export const MAX_SKU = 255;

const variantInput = z.strictObject({
  id: recordId.optional(),
  name: typedLine('A variant’s name', 100).default(''),
  sku: typedLine('A SKU', MAX_SKU).default(''),
  barcodes: z
    .array(requiredLine('A barcode', 64))
    .max(MAX_BARCODES, `A variant can have at most ${MAX_BARCODES} barcodes.`)
    .default([]),
  /** Null is an open price. */
  price: typedNumber.nullable(),
});

export const itemInput = z.strictObject({
  id: recordId.optional(),
  name: requiredLine('The item’s name', 200),
  categoryId: recordId.nullable().default(null),
  unit: unit.default('each'),
  taxIds: z.array(recordId).max(MAX_TAXES).default([]),
  favourite: z.boolean().default(false),
  active: z.boolean().default(true),
  variants: z
    .array(variantInput)
    .min(1, 'An item needs a price.')
    .max(MAX_VARIANTS, `An item can have at most ${MAX_VARIANTS} variants.`),
});
type ItemInput = z.output<typeof itemInput>;

export const categoryInput = z.strictObject({
  id: recordId.optional(),
  name: requiredLine('The category’s name', 60),
  colour,
});

function gone(what: string): Refusal {
  return new Refusal('not_found', `That ${what} no longer exists.`);
}

function variantChanges(
  tx: Tx,
  current: Item | undefined,
  variants: ItemInput['variants'],
): (Partial<VariantFields> & { id: string })[] {
  const shop = requireShop(tx.db);
  const names = new Set(variants.map((variant) => variant.name.toLowerCase()));
  if (variants.length > 1 && (names.has('') || names.size < variants.length)) {
    throw new Refusal(
      'bad_variants',
      'Give each variant a name of its own, such as a size or a colour.',
    );
  }
  const ids = variants.flatMap((variant) => variant.id ?? []);
  if (new Set(ids).size < ids.length)
    throw new Refusal('bad_variants', 'The same variant is listed twice.');
  const kept = variants.map(({ id, price, barcodes, ...plain }, position) => {
    const before = current?.variants.find((variant) => variant.id === id);
    if (id !== undefined && !before) throw gone('variant');
    const fields: VariantFields = {
      ...plain,
      barcodes: [...new Set(barcodes)],
      price: price === null ? null : parseAmount(price, shop, 'The price'),
      position,
      active: true,
    };
    return { ...changedFields<VariantFields>(before, fields), id: id ?? tx.newId() };
  });
  const removed = (current?.variants ?? [])
    .filter(({ id }) => !kept.some((variant) => variant.id === id))
    .map(({ id }) => ({ id, active: false }));
  return [...kept.filter((changes) => Object.keys(changes).length > 1), ...removed];
}

export function saveItem(tx: Tx, { id, variants: givenVariants, ...fields }: ItemInput): string {
  const current = id === undefined ? undefined : findItem(tx.db, id);
  if (id !== undefined && !current) throw gone('item');
  if (
    fields.categoryId !== null &&
    !activeCategories(tx.db).some((category) => category.id === fields.categoryId)
  ) {
    throw gone('category');
  }
  const taxes = activeTaxes(tx.db);
  if (!fields.taxIds.every((taxId) => taxes.some((tax) => tax.id === taxId))) throw gone('tax');

  const itemId = id ?? tx.newId();
  const item = changedFields<ItemFields>(current, {
    ...fields,
    taxIds: [...new Set(fields.taxIds)].toSorted(),
  });
  const variants = variantChanges(tx, current, givenVariants);
  if (Object.keys(item).length + variants.length > 0)
    tx.append(itemEdited, itemId, { item, variants });
  tx.changed('catalog');
  return itemId;
}

export function saveCategory(tx: Tx, { id, ...fields }: z.output<typeof categoryInput>): string {
  const categories = activeCategories(tx.db);
  const current = categories.find((category) => category.id === id);
  if (id !== undefined && !current) throw gone('category');
  if (
    categories.some((other) => other !== current && nameKey(other.name) === nameKey(fields.name))
  ) {
    throw new Refusal('name_taken', `There is already a category called ${fields.name}.`);
  }
  const categoryId = id ?? tx.newId();
  const last = tx.db.get<{ position: number | null }>(
    'SELECT max(position) AS position FROM categories',
  );
  const changes = current
    ? changedFields(current, fields)
    : { ...fields, position: (last?.position ?? 0) + 1, active: true };
  if (Object.keys(changes).length > 0) tx.append(categoryEdited, categoryId, changes);
  tx.changed('catalog');
  return categoryId;
}

/** Its items stay on sale, without a category. */
export function removeCategory(tx: Tx, id: string): void {
  if (!activeCategories(tx.db).some((category) => category.id === id)) throw gone('category');
  tx.append(categoryEdited, id, { active: false });
  tx.changed('catalog');
}

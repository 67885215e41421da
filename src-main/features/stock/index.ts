import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, typedLine, typedNumber } from '../../base/text.ts';
import { historyOf } from '../../ledger/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { type Sellable, findItem, itemInput, saveItem, sellablesByCode } from '../catalog/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { PAGE_SIZE, pageOf, pageOffset as offset } from '../paging.ts';
import { activeTaxes } from '../shop/index.ts';
import { stockValue } from './costs.ts';
import { bookCount, countLine, countView } from './counts.ts';
import { deliver, deliveryLine, deliveryView, pastDeliveries } from './deliveries.ts';
import { editStock, parseSome, stockInput } from './edits.ts';
import { stockCounted, stockDelivered, stockWasted, wasteCause } from './events.ts';
import { movementsOf } from './history.ts';
import { giveBarcodes, labelDelivery, labelLine, labelSize, labelsView } from './labels.ts';
import { levelsOfItem, requireSellable, stockOf } from './levels.ts';
import { type CostedRow, costedRow, listLength, listed, matching, stockRow } from './list.ts';
import { negativeStockProblems } from './problems.ts';
import { clearSheet, removeLine, sheetKind, takeSheet } from './sheets.ts';
import { storage } from './tables.ts';

export { costOfGoodsSold } from './costs.ts';
export { deliver } from './deliveries.ts';
export { editStock } from './edits.ts';
export { itemRows, stockRows } from './export.ts';
export { stockCounted, stockDelivered, stockEdit, stockEdited, stockWasted } from './events.ts';
export { stockOf } from './levels.ts';
export { applyStockEdit, move, openStock, relist } from './rows.ts';

const variantId = recordId;
const note = typedLine('The note', 200).default('');
const withCosts = z.boolean().default(false);

export const stockFeature = defineFeature({
  storage,
  start(context: Context & WithAttention) {
    const { db, ledger, ports } = context;
    for (const topic of ['orders', 'catalog', 'shop'])
      context.onChanged(topic, () => context.changed('stock'));
    context.attention.watch(['stock'], () => negativeStockProblems(db));

    function describer(showsCosts: boolean): (sellable: Sellable) => CostedRow {
      if (!showsCosts) return (sellable) => ({ ...stockRow(db, sellable), costs: null });
      context.demand('manage_stock');
      const taxes = activeTaxes(db);
      return (sellable) => costedRow(db, sellable, taxes);
    }

    function variantsOf(itemId: string): Sellable[] {
      const item = findItem(db, itemId);
      return item?.variants.map((variant) => ({ item, variant })) ?? [];
    }

    return {
      handlers: {
        /** For tiles and cart lines: each item's tracked variants, in the order asked. */
        'stock.levels': handler('view', { itemIds: z.array(recordId).max(500) }, ({ itemIds }) =>
          itemIds.map((id) => levelsOfItem(db, id)),
        ),
        /** A search gives one page, of tracked and untracked variants alike. */
        'stock.list': handler(
          'view',
          {
            search: typedLine('The search', 200).default(''),
            list: z.enum(['all', 'low', 'negative']).default('all'),
            withCosts,
            offset,
          },
          (input) => {
            const { search, list, offset: from } = input;
            if (!search)
              return pageOf(
                listed(db, list, from, PAGE_SIZE).map(describer(input.withCosts)),
                from,
              );
            return {
              rows: matching(db, search, 30).map(describer(input.withCosts)),
              nextOffset: null,
            };
          },
        ),
        'stock.warnings': handler('view', {}, () => ({
          low: listLength(db, 'low'),
          negative: listLength(db, 'negative'),
        })),
        'stock.value': handler('manage_stock', {}, () => stockValue(db)),
        'stock.get': handler('view', { variantId, withCosts }, (input) =>
          describer(input.withCosts)(requireSellable(db, input.variantId)),
        ),
        'stock.byCode': handler('view', { code: typedLine('The code', 200), withCosts }, (input) =>
          sellablesByCode(db, input.code).map(describer(input.withCosts)),
        ),
        'stock.ofItem': handler('view', { itemId: recordId, withCosts }, (input) =>
          variantsOf(input.itemId).map(describer(input.withCosts)),
        ),
        'stock.history': handler('view', { variantId, offset }, (input) =>
          pageOf(movementsOf(db, input.variantId, input.offset, PAGE_SIZE), input.offset),
        ),

        'stock.edit': handler('manage_stock', { variantId, ...stockInput.shape }, (typed) =>
          ledger.write((tx) => editStock(tx, requireSellable(db, typed.variantId), typed)),
        ),
        /** An item and its variants' stock, in the same order. Both are saved, or neither. */
        'stock.saveItem': handler(
          'edit_items',
          { item: itemInput, stock: z.array(stockInput).max(250) },
          ({ item, stock }) => {
            if (stock.some((typed) => Object.keys(typed).length > 0))
              context.demand('manage_stock');
            return ledger.write((tx) => {
              const id = saveItem(tx, item);
              variantsOf(id).forEach((sellable, at) => editStock(tx, sellable, stock[at] ?? {}));
              return id;
            });
          },
        ),
        /** The caller makes up the `id`, so that sending it twice books it once. */
        'stock.waste': handler(
          'manage_stock',
          { id: z.uuid(), variantId, quantity: typedNumber, cause: wasteCause, note },
          (typed) =>
            ledger.write((tx) => {
              if (historyOf(db, ledger.schema, typed.id).length > 0) return;
              const quantity = parseSome(requireSellable(db, typed.variantId), typed.quantity);
              if (!stockOf(db, typed.variantId).tracked)
                throw new Refusal('not_tracked', 'This item’s stock is not tracked.');
              const personal = typed.note ? { note: typed.note } : undefined;
              tx.append(stockWasted, typed.id, { ...typed, quantity }, personal);
              tx.changed('stock');
            }),
        ),
        'stock.eraseNote': handler('resolve', { subject: recordId }, ({ subject }) => {
          const noted = [stockDelivered.type, stockCounted.type, stockWasted.type];
          if (!historyOf(db, ledger.schema, subject).some(({ type }) => noted.includes(type.type)))
            throw new Refusal('not_found', 'There is no such delivery, count or waste.');
          ledger.erase(subject);
          context.changed('stock');
        }),

        'stock.delivery': handler('manage_stock', {}, () => deliveryView(db)),
        'stock.deliveryLine': handler(
          'manage_stock',
          { variantId, quantity: typedNumber, cost: typedNumber.default('') },
          (typed) => ledger.write((tx) => deliveryLine(tx, typed)),
        ),
        'stock.bookDelivery': handler(
          'manage_stock',
          { id: recordId, reference: typedLine('The reference', 200).default('') },
          ({ id, reference }) =>
            ledger.write((tx) => deliver(tx, id, takeSheet(tx, 'delivery', id), reference)),
        ),
        'stock.deliveries': handler('manage_stock', { offset }, (input) =>
          pageOf(pastDeliveries(db, input.offset, PAGE_SIZE), input.offset),
        ),

        'stock.count': handler('manage_stock', {}, () => countView(db)),
        'stock.countLine': handler('manage_stock', { variantId, quantity: typedNumber }, (typed) =>
          ledger.write((tx) => countLine(tx, typed.variantId, typed.quantity)),
        ),
        'stock.bookCount': handler('manage_stock', { id: recordId, note }, (typed) =>
          ledger.write((tx) => bookCount(tx, typed.id, typed.note)),
        ),

        'stock.labels': handler('manage_stock', {}, () => labelsView(db)),
        'stock.labelLine': handler('manage_stock', { variantId, quantity: typedNumber }, (typed) =>
          ledger.write((tx) => labelLine(tx, typed.variantId, typed.quantity)),
        ),
        'stock.labelDelivery': handler('manage_stock', { id: recordId }, ({ id }) =>
          ledger.write((tx) => labelDelivery(tx, id)),
        ),
        'stock.chooseLabelSize': handler('manage_stock', { size: recordId }, ({ size }) =>
          ledger.write((tx) => {
            labelSize.write(db, size);
            tx.changed('stock');
          }),
        ),
        'stock.giveBarcodes': handler('edit_items', {}, () =>
          ledger.write((tx) => giveBarcodes(tx, ports.randomBytes)),
        ),

        'stock.removeLine': handler('manage_stock', { sheet: sheetKind, variantId }, (input) =>
          ledger.write((tx) => removeLine(tx, input.sheet, input.variantId)),
        ),
        'stock.clearSheet': handler('manage_stock', { sheet: sheetKind }, ({ sheet }) =>
          ledger.write((tx) => clearSheet(tx, sheet)),
        ),
      },
    };
  },
});

import type { Period } from '../../base/clock.ts';
import { dayAt } from '../../base/days.ts';
import type { Db } from '../../ledger/index.ts';
import { decimalText, sum } from '../../pricing/index.ts';
import { categoryName } from '../catalog/index.ts';
import { registerOfEvent } from '../registers/index.ts';
import { detailsOf, everyOrder } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { orderRow } from './views.ts';

/** A header, then a row for each completed sale, oldest first. */
export function* salesRows(db: Db, period?: Period, register?: string): Generator<string[]> {
  const { currency, decimals, timeZone } = requireShop(db);
  const figure = (amount: number): string => decimalText(amount, decimals);
  yield [
    'Number',
    'Status',
    'Total',
    'Currency',
    'Time',
    'Tax',
    'Tips',
    'Refunded',
    'Paid by',
    'Items',
    'Date',
    'Register',
  ];
  for (const order of everyOrder(db, period)) {
    const madeOn = registerOfEvent(db, order.eventId);
    if (register !== undefined && madeOn !== register) {
      yield [];
      continue;
    }
    const { number, statusText, total, at, tips, refunded, paidBy } = orderRow(db, order);
    const { lines, taxes } = detailsOf(db, order).figures;
    yield [
      number,
      statusText,
      figure(total),
      currency,
      new Date(at).toISOString(),
      figure(sum(taxes.map(({ amount }) => amount))),
      figure(tips),
      figure(refunded),
      paidBy.join('; '),
      lines
        .map(
          ({ name, variantName, quantity }) =>
            `${[name, variantName].filter(Boolean).join(', ')} × ${quantity}`,
        )
        .join('; '),
      dayAt(at, { timeZone }),
      madeOn,
    ];
  }
}

/** A header, then a row for each line of each completed sale. Its returns are not taken off. */
export function* saleLineRows(db: Db, period?: Period, register?: string): Generator<string[]> {
  const shop = requireShop(db);
  const figure = (amount: number): string => decimalText(amount, shop.decimals);
  yield [
    'Number',
    'Date',
    'Item',
    'Variant',
    'SKU',
    'Category',
    'Quantity',
    'Unit',
    'Unit price',
    'Discount',
    'Net',
    'Tax',
    'Total',
    'Currency',
    'Time',
    'Register',
  ];
  for (const order of everyOrder(db, period)) {
    const madeOn = registerOfEvent(db, order.eventId);
    if (register !== undefined && madeOn !== register) {
      yield [];
      continue;
    }
    const date = dayAt(order.at, shop);
    for (const line of detailsOf(db, order).figures.lines) {
      const tax = sum(Object.values(line.taxAmounts));
      yield [
        order.number,
        date,
        line.name,
        line.variantName,
        line.sku,
        categoryName(db, line.source?.categoryId ?? '') ?? '',
        line.quantity,
        line.unit,
        figure(line.unitPrice),
        figure(line.lineDiscount + line.orderDiscount),
        figure(line.total - tax),
        figure(tax),
        figure(line.total),
        shop.currency,
        new Date(order.at).toISOString(),
        madeOn,
      ];
    }
  }
}

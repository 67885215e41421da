import { Refusal } from '../../base/refusal.ts';
import {
  type MoneyStyle,
  formatMoney,
  parsePositiveAmount,
  parseQuantity,
  quantityText,
  shareOf,
  split,
  sum,
  thousandths,
} from '../../pricing/index.ts';
import type { Figures } from '../sales/index.ts';
import type { ReturnedLine } from './shapes.ts';

// A return gives back shares of what is left of the sale's stored figures. Nothing is priced again,
// and the last share is whatever remains, so the parts always add up to what was charged.

export type Wanted =
  | {
      readonly lines: readonly {
        readonly lineId: string;
        readonly quantity: string;
        readonly restock: boolean;
      }[];
    }
  | { readonly amount: string };

/** Each sold line, less the shares that earlier returns took. */
export function linesLeft(figures: Figures, returned: readonly ReturnedLine[]): ReturnedLine[] {
  return figures.lines.map(({ id, source, name, variantName, sku, unit, loads, ...sold }) => {
    const gone = returned.filter((line) => line.id === id);
    // Two registers that were apart can each have taken the same goods back.
    const less = (amount: number, part: (line: ReturnedLine) => number): number =>
      Math.max(0, amount - sum(gone.map(part)));
    return {
      id,
      source,
      name,
      variantName,
      sku,
      unit,
      loads,
      feeFor: sold.feeFor,
      quantity: quantityText(
        less(thousandths(sold.quantity), (line) => thousandths(line.quantity)),
      ),
      total: less(sold.total, (line) => line.total),
      taxAmounts: Object.fromEntries(
        Object.entries(sold.taxAmounts).map(([taxId, amount]) => [
          taxId,
          less(amount, (line) => line.taxAmounts[taxId] ?? 0),
        ]),
      ),
      restock: false,
    };
  });
}

function share(
  left: ReturnedLine,
  total: number,
  quantity: string,
  restock: boolean,
): ReturnedLine {
  const taxes = Object.entries(left.taxAmounts);
  const amounts = taxes.map(([, amount]) => amount);
  const net = Math.max(0, left.total - sum(amounts));
  const parts = total === left.total ? amounts : split(total, [...amounts, net]);
  const taxAmounts = Object.fromEntries(taxes.map(([taxId], index) => [taxId, parts[index] ?? 0]));
  return { ...left, total, quantity, taxAmounts, restock: restock && left.source !== null };
}

function byAmount(left: readonly ReturnedLine[], typed: string, style: MoneyStyle): ReturnedLine[] {
  const goods = left.filter((line) => !line.loads);
  const totals = goods.map((line) => line.total);
  const amount = parsePositiveAmount(typed, style);
  if (amount > sum(totals))
    throw new Refusal('too_much', `Only ${formatMoney(sum(totals), style)} is left to refund.`);
  const parts = split(amount, totals);
  return goods
    .map((line, index) => share(line, parts[index] ?? 0, '0', false))
    .filter((line) => line.total > 0);
}

/** The same goods for less money, when the rest has already gone back without a return. */
export function cutDownTo(lines: readonly ReturnedLine[], limit: number): ReturnedLine[] {
  const parts = split(
    limit,
    lines.map(({ total }) => total),
  );
  return lines.map((line, index) => share(line, parts[index] ?? 0, line.quantity, line.restock));
}

export function sharesFor(
  left: readonly ReturnedLine[],
  wanted: Wanted,
  style: MoneyStyle,
): ReturnedLine[] {
  if ('amount' in wanted) return byAmount(left, wanted.amount, style);
  if (new Set(wanted.lines.map(({ lineId }) => lineId)).size < wanted.lines.length) {
    throw new Refusal('bad_input', 'A line is in the return twice.');
  }
  return wanted.lines.map(({ lineId, quantity: typed, restock }) => {
    const line = left.find(({ id }) => id === lineId);
    if (!line) throw new Refusal('not_found', 'That line is not on this order.');
    const quantity = parseQuantity(typed, line.unit !== 'each');
    if (thousandths(quantity) > thousandths(line.quantity)) {
      const why =
        line.quantity === '0'
          ? `${line.name} has already been returned.`
          : `Only ${line.quantity} of ${line.name} can still be returned.`;
      throw new Refusal('too_much', why);
    }
    return share(line, shareOf(line.total, quantity, line.quantity), quantity, restock);
  });
}

import { quantityText, sum, thousandths } from '../../pricing/index.ts';
import type { Figures } from '../sales/index.ts';
import type { ReturnedLine } from './shapes.ts';

type Lines = readonly ReturnedLine[];

/**
 * What has come back of each line beyond what was sold, less what has been corrected. One register
 * never allows any, but two that are apart can each take the same goods back.
 */
export function excessLines(sold: Figures, returned: Lines, corrected: Lines): ReturnedLine[] {
  return sold.lines.flatMap((line) => {
    const [back, undone] = [returned, corrected].map((all) =>
      all.filter(({ id }) => id === line.id),
    );
    if (!back?.[0] || !undone) return [];
    const over = (was: number, part: (each: ReturnedLine) => number): number =>
      Math.max(0, sum(back.map(part)) - sum(undone.map(part)) - was);
    const total = over(line.total, (each) => each.total);
    if (total === 0) return [];
    let room = total;
    const taxes = Object.entries(line.taxAmounts).map(([taxId, charged]) => {
      const amount = Math.min(
        room,
        over(charged, ({ taxAmounts }) => taxAmounts[taxId] ?? 0),
      );
      room -= amount;
      return [taxId, amount] as const;
    });
    const units = thousandths(line.quantity);
    const quantity = over(units, (each) => thousandths(each.quantity));
    const restocked = over(units, (each) => (each.restock ? thousandths(each.quantity) : 0));
    return {
      ...back[0],
      total,
      taxAmounts: Object.fromEntries(taxes),
      quantity: quantityText(quantity),
      restock: quantity > 0 && restocked >= quantity,
    };
  });
}

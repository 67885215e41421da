import { sum } from '../../pricing/index.ts';
import type { Figures } from './events.ts';

/** Two completions of one sale, as one order. Each line gets an id of its own, so that it can be returned. */
export function joinFigures(first: Figures, again: Figures): Figures {
  const apart = (id: string): string =>
    first.lines.some((line) => line.id === id) ? `${id}-${first.lines.length}` : id;
  const lines = again.lines.map((line) => ({
    ...line,
    id: apart(line.id),
    ...(line.feeFor && { feeFor: apart(line.feeFor) }),
  }));
  const taxes = Map.groupBy([...first.taxes, ...again.taxes], ({ id }) => id);
  return {
    ...first,
    lines: [...first.lines, ...lines],
    taxes: [...taxes.values()].flatMap((same) =>
      same.slice(0, 1).map((tax) => ({ ...tax, amount: sum(same.map(({ amount }) => amount)) })),
    ),
    subtotal: first.subtotal + again.subtotal,
    orderDiscount: first.orderDiscount + again.orderDiscount,
    total: first.total + again.total,
  };
}

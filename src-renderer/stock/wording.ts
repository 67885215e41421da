import { SHORT_UNITS, measuredText } from '../../src-shared/sale-wording.ts';
import type { OutputOf } from '../station/client.ts';
import type { Format } from '../station/format.ts';
import type { Tone } from '../ui/index.ts';

export type StockRow = OutputOf<'stock.list'>['rows'][number];
export type Level = NonNullable<StockRow['level']>;
type Unit = StockRow['unit'];

export const STATES: Readonly<Record<Level['state'], { word: string; tone: Tone }>> = {
  enough: { word: '', tone: 'neutral' },
  low: { word: 'Low', tone: 'warning' },
  out: { word: 'None left', tone: 'warning' },
  negative: { word: 'Below zero', tone: 'bad' },
};

export function quantityText(quantity: string, unit: Unit, { number }: Format): string {
  return measuredText({ quantity, unit }, { number }).replace('-', '−');
}

export function changeText(change: string, unit: Unit, format: Format): string {
  return (Number(change) > 0 ? '+' : '') + quantityText(change, unit, format);
}

/** A quantity as it would be typed into a field. */
export function typedQuantity(quantity: string, { decimalMark }: Format): string {
  return quantity.replace('.', decimalMark);
}

/** "Cost" for pieces, and "Cost per kg" for what is weighed. */
export function perUnit(label: string, unit: Unit): string {
  return unit === 'each' ? label : `${label} per ${SHORT_UNITS[unit]}`;
}

export function inUnit(label: string, unit: Unit): string {
  return unit === 'each' ? label : `${label} (${SHORT_UNITS[unit]})`;
}

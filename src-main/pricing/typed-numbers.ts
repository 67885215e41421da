import { Refusal } from '../base/refusal.ts';
import { MAX_AMOUNT, type MoneyStyle, decimalText, decimalsOf, formatMoney } from './money.ts';

const QUANTITY_PLACES = 3;
const MAX_QUANTITY = 99_999;
const MAX_LEVEL = 9_999_999;
const RATE_PLACES = 4;

function refuse(message: string): never {
  throw new Refusal('bad_number', message);
}

/** Full-width and Arabic keyboards' digits and marks. Not NFKC, which would also make 52 of "5²". */
function inAscii(typed: string): string {
  return typed
    .replace(/[！-～]/gu, (wide) => wide.normalize('NFKC'))
    .replace(/[٠-٩۰-۹]/gu, (digit) => String(digit.charCodeAt(0) % 16))
    .replace('٫', '.')
    .trim();
}

/** Reads decimal text as a whole number of 10^-places. A point or a comma marks the decimals. */
function parseUnits(typed: string, places: number, label: string): number {
  const text = inAscii(typed);
  if (/^[-−]/.test(text)) refuse(`${label} cannot be negative.`);
  const [, units, fraction = ''] = /^(?=.*\d)(\d*)(?:[.,](\d*))?$/.exec(text) ?? [];
  if (units === undefined) refuse(`${label} must be a number.`);
  if (fraction.length > places) {
    refuse(
      places === 0
        ? `${label} must be a whole number.`
        : `${label} can have at most ${places} decimals.`,
    );
  }
  return Number(units + fraction.padEnd(places, '0'));
}

function shortestDecimal(units: number, places: number): string {
  return decimalText(units, places).replace(/\.?0*$/, '') || '0';
}

/** Takes out thousands separators, only where they stand as the shop's locale writes them. */
function ungrouped(text: string, locale: string): string {
  // Asking the locale is slow, and a separator always has three digits after it.
  if (!/\D\d{3}/.test(text)) return text;
  const parts = new Intl.NumberFormat(locale).formatToParts(1_000_000);
  const mark = parts.find((part) => part.type === 'group')?.value ?? ',';
  const group = mark === ',' || mark === '.' ? `[${mark}]` : `[\\s'’]`;
  const grouped = new RegExp(`^[1-9]\\d{0,2}(?:${group}\\d{3})+(?:(?!${group})[.,]\\d*)?$`, 'u');
  return grouped.test(text) ? text.replace(new RegExp(group, 'gu'), '') : text;
}

/** A typed amount of money, in minor units. */
export function parseAmount(typed: string, style: MoneyStyle, label = 'The amount'): number {
  const text = ungrouped(
    inAscii(typed)
      .replace(/^\p{Sc}|\p{Sc}$/u, '')
      .trim(),
    style.locale,
  );
  const amount = parseUnits(text, decimalsOf(style.currency), label);
  if (amount > MAX_AMOUNT)
    refuse(`${label} cannot be more than ${formatMoney(MAX_AMOUNT, style)}.`);
  return amount;
}

export function parsePositiveAmount(typed: string, style: MoneyStyle): number {
  const amount = parseAmount(typed, style);
  if (amount === 0) refuse('The amount must be more than zero.');
  return amount;
}

/** A typed quantity in thousandths, which may be zero, as a shelf's can. */
export function parseLevel(
  typed: string,
  byMeasure: boolean,
  label: string,
  most = MAX_LEVEL,
): number {
  const units = byMeasure
    ? parseUnits(typed, QUANTITY_PLACES, label)
    : parseUnits(typed, 0, label) * 10 ** QUANTITY_PLACES;
  if (units > most * 10 ** QUANTITY_PLACES) refuse(`${label} cannot be more than ${most}.`);
  return units;
}

/** A typed quantity as decimal text. Only goods sold by measure can have a fraction. */
export function parseQuantity(typed: string, byMeasure: boolean): string {
  const units = parseLevel(typed, byMeasure, 'The quantity', MAX_QUANTITY);
  if (units === 0) refuse('The quantity must be more than zero.');
  return shortestDecimal(units, QUANTITY_PLACES);
}

/** A typed percentage from 0 to 100, as decimal text. */
export function parsePercent(typed: string, label: string): string {
  const units = parseUnits(inAscii(typed).replace(/%$/, ''), RATE_PLACES, label);
  if (units > 100 * 10 ** RATE_PLACES) refuse(`${label} cannot be more than 100%.`);
  return shortestDecimal(units, RATE_PLACES);
}

/** A stored quantity as a whole number, so that quantities can be added exactly. */
export function thousandths(quantity: string): number {
  return parseUnits(quantity, QUANTITY_PLACES, 'The quantity');
}

export function quantityText(units: number): string {
  return shortestDecimal(units, QUANTITY_PLACES);
}

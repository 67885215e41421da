import { foldText } from '../../base/search-text.ts';
import { quoted } from '../../sheets/index.ts';
import { MAX_BARCODES, MAX_SKU, type Unit, checksOut, lookupForms } from '../catalog/index.ts';
import type { TaxFields } from '../shop/index.ts';
import { type Line, reject } from './report.ts';
import type { Read, Row, Table } from './table.ts';

export interface NamedTax {
  readonly name: string;
  /** Null names a tax that the shop has. */
  readonly rate: string | null;
  readonly kind?: TaxFields['kind'];
}

/** One variant, whatever the format. What is undefined, the file does not say. */
export interface ItemLine extends Line {
  /** The source's own lasting id for it, if it has one. */
  key: string;
  /** Lines that share one are variants of one item. Empty for an item by itself. */
  group: string;
  name: string;
  variant: string | undefined;
  sku: string | undefined;
  barcodes: string[] | undefined;
  /** Null is an open price. */
  price: number | null | undefined;
  cost: number | undefined;
  /** In thousandths. Null is untracked. */
  stock: number | null | undefined;
  lowAt: number | undefined;
  category: string | undefined;
  unit: Unit | undefined;
  taxes: readonly NamedTax[] | 'usual' | undefined;
  favourite: boolean | undefined;
  active: boolean | undefined;
  /** It gives only the stock of a variant that another file describes. */
  isCount: boolean;
}

export function newLine(row: Row, name: string): ItemLine {
  return {
    row: row.number,
    label: name,
    outcome: 'unchanged',
    detail: '',
    warnings: [],
    isFaulty: false,
    key: '',
    group: '',
    name,
    variant: undefined,
    sku: undefined,
    barcodes: undefined,
    price: undefined,
    cost: undefined,
    stock: undefined,
    lowAt: undefined,
    category: undefined,
    unit: undefined,
    taxes: undefined,
    favourite: undefined,
    active: undefined,
    isCount: false,
  };
}

/** The columns that every format has, under names of its own. -1 is none. */
export type CommonColumns = Readonly<
  Record<'sku' | 'barcode' | 'price' | 'cost' | 'stock' | 'lowAt', number>
>;

const MAX_CODE = 64;
const OPEN_PRICE = /^(variable|variabel|variabile|variável|open|open price|varies|ask)$/i;

function codeIn(table: Table, row: Row, column: number, what: string, line: Line): string {
  const code = table.code(row, column);
  if (typeof code === 'string') return code;
  line.warnings.push(`The ${what} was left out. ${code.flaw}`);
  return '';
}

/** A spreadsheet drops a UPC's leading zero, which the scanner still reads. */
function withChecks(code: string, line: Line): string[] {
  if (/^\d{10,11}$/.test(code) && checksOut(code)) {
    const whole = code.padStart(12, '0');
    line.warnings.push(
      `Barcode ${code} looks like a UPC without its leading zero, so ${whole} is added too.`,
    );
    return [code, whole];
  }
  if (/^(\d{8}|\d{12,14})$/.test(code) && !checksOut(code) && lookupForms(code)[0] === code)
    line.warnings.push(`Barcode ${code} has a wrong check digit. It is kept as it is.`);
  return [code];
}

export function setBarcodes(line: ItemLine, codes: readonly string[]): void {
  const fitting = [...new Set(codes)].filter((code) => code.length <= MAX_CODE);
  if (codes.some((code) => code.length > MAX_CODE) || fitting.length > MAX_BARCODES)
    line.warnings.push(`Only ${MAX_BARCODES} barcodes of up to ${MAX_CODE} characters are kept.`);
  line.barcodes = fitting.slice(0, MAX_BARCODES);
}

/** A price that cannot be read skips the row, since selling at a wrong one costs money. */
export function readPrice(table: Table, row: Row, column: number, line: ItemLine): void {
  if (column < 0) return;
  const price = table.amount(row, column, line);
  if (price === null || typeof price === 'number') line.price = price;
  else if (OPEN_PRICE.test(table.text(row, column))) line.price = null;
  else reject(line, `The price cannot be used. ${price.flaw}`);
}

function figure(read: Read<number>, what: string, line: Line): number | null | undefined {
  if (read === null || typeof read === 'number') return read;
  line.warnings.push(`The ${what} was left out. ${read.flaw}`);
  return undefined;
}

export function readStock(table: Table, row: Row, column: number, line: ItemLine): void {
  if (column >= 0) line.stock = figure(table.quantity(row, column, line), 'stock', line);
  if ((line.stock ?? 0) < 0) line.warnings.push('Its stock is below zero. It is kept as it is.');
}

/** `isExact` is for Holdfast's own export, whose codes need no mending and whose blanks mean none. */
export function readCommon(
  table: Table,
  row: Row,
  at: CommonColumns,
  line: ItemLine,
  isExact = false,
): void {
  const sku = codeIn(table, row, at.sku, 'SKU', line);
  if (sku.length > MAX_SKU)
    line.warnings.push(`The SKU has over ${MAX_SKU} characters, and was left out.`);
  else if (sku || (isExact && table.text(row, at.sku) === '')) line.sku = sku;

  const cell = codeIn(table, row, at.barcode, 'barcode', line);
  const codes = isExact || !/[,;|]/.test(cell) ? [cell] : cell.split(/\s*[,;|]\s*/);
  if (cell)
    setBarcodes(
      line,
      isExact ? codes : codes.filter(Boolean).flatMap((code) => withChecks(code, line)),
    );
  else if (isExact && table.text(row, at.barcode) === '') line.barcodes = [];

  readPrice(table, row, at.price, line);
  line.cost = figure(table.amount(row, at.cost, line), 'cost', line) ?? undefined;
  readStock(table, row, at.stock, line);
  line.lowAt = figure(table.quantity(row, at.lowAt, line), 'low level', line) ?? undefined;
}

const UNITS: readonly (readonly [RegExp, Unit])[] = [
  [/^(kg|kgs|kilo|kilos|kilogram(me)?s?)\b/, 'kg'],
  [/^(g|gr|gram(me)?s?)\b/, 'g'],
  [/^(lbs?|pounds?)\b/, 'lb'],
  [/^(oz|ounces?)\b/, 'oz'],
  [/^(l|ltr|lit(re|er)s?)\b/, 'l'],
  [/^(m|met(re|er)s?)\b/, 'm'],
  [/^(each|ea|pcs?|pieces?|units?|items?|stk|stuck|ud|no)\b/, 'each'],
];

export function readUnit(text: string, line: ItemLine): void {
  if (text === '') return;
  const folded = foldText(text).replace(/^(per|1) /, '');
  line.unit = UNITS.find(([words]) => words.test(folded))?.[1];
  if (!line.unit)
    line.warnings.push(`Holdfast has no unit ${quoted(text)}, so it is sold by the piece.`);
}

/** The last level of the first of a list such as `Gear > Ropes, Sale`. A backslash keeps a comma. */
export function firstCategory(list: string): string {
  const [first = ''] = list.split(/(?<!\\),/);
  return (first.split(/(?<!\\)>/).at(-1) ?? '').replace(/\\([,>])/g, '$1').trim();
}

export interface TaxColumn extends NamedTax {
  readonly column: number;
}

/** Square's `Tax - State (6.25%)`, and Loyverse's `Tax - "VAT" (10%)` in any language. */
export function taxColumns(table: Table): TaxColumn[] {
  return table.header.flatMap((header, column) => {
    const [, lead = '', name, rate] =
      /^([^-]+?)\s*-\s*"?(.+?)"?\s*\((\d+(?:[.,]\d+)?)\s*%\)$/.exec(header) ?? [];
    if (!rate && /^tax(\b|_)/i.test(header))
      table.notes.add(
        `The column ${quoted(header)} is left out, since it is not written as Tax - Name (5%).`,
      );
    if (!name || !rate || /^modif/i.test(lead)) return [];
    return { column, name, rate: rate.replace(',', '.') };
  });
}

/** Undefined when the row leaves them all blank, as a variant's does. */
export function markedTaxes(
  table: Table,
  row: Row,
  columns: readonly TaxColumn[],
): NamedTax[] | undefined {
  if (columns.every(({ column }) => table.text(row, column) === '')) return undefined;
  return columns.filter(({ column }) => table.flag(row, column));
}

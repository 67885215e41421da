import { eachInTurns } from './pace.ts';
import {
  BLANK,
  type Cell,
  type ColumnReader,
  type Reading,
  type Row,
  type Sheet,
  placeOf,
  problem,
  quoted,
  textAt,
} from './sheet.ts';

export const DECIMAL_MARKS = ['point', 'comma'] as const;
export type DecimalMark = (typeof DECIMAL_MARKS)[number];

export interface NumberOptions {
  /** Settles `1,250` where the column does not. */
  readonly decimal?: DecimalMark;
}

/** Digits on each side of the decimal mark. */
interface Digits {
  readonly whole: string;
  readonly fraction: string;
}

/** What a cell is under each decimal mark. One that reads only one way shows the column's. */
type Figure = { readonly negative: boolean; readonly exponent: number } & Record<
  DecimalMark,
  Digits | null
>;

const CURRENCY = String.raw`[A-Z]{0,3}\p{Sc}|[A-Z]{3}|[Kk]r\.?|zł|Kč|Ft|lei|Fr\.|Rs\.?|Rp|RM|R|円|元|원|руб\.?|лв\.?`;
const UNIT = 'kgs?|g|lbs?|oz|l|m|ft|pcs?\\.?|pieces?|units?|ea|each|x';

function shapeWith(before: string, after: string): RegExp {
  return new RegExp(
    String.raw`^(-?)\+? ?(?:(?:${before}) ?)?(-?)([\d.,](?:[\d.,' ]*[\d.,])?)(?:[eE]([+-]?\d{1,2}))? ?(?:${after})?(-?)$`,
    'u',
  );
}

const AMOUNT = shapeWith(CURRENCY, CURRENCY);
const QUANTITY = shapeWith('x', `${UNIT}|${UNIT.toUpperCase()}`);

// Groups of three, or India's 1,24,900.
const WRITTEN: Record<DecimalMark, RegExp> = {
  point: /^(\d*|[1-9]\d{0,2}(?:[,' ]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  comma: /^(\d*|[1-9]\d{0,2}(?:[.' ]\d{3})+)(?:,(\d*))?$/,
};

function digitsOf(body: string, mark: DecimalMark): Digits | null {
  const [, whole, fraction = ''] = WRITTEN[mark].exec(body) ?? [];
  if (whole === undefined || whole + fraction === '') return null;
  return { whole: whole.replace(/\D/g, ''), fraction };
}

function figureOf(text: string, shape: RegExp): Figure | null {
  if (text.length > 60) return null;
  const plain = text
    .replace(/[！-～]/g, (wide) => wide.normalize('NFKC'))
    .replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16))
    .replace(/\s+/g, ' ')
    .replace(/[−–]/g, '-')
    .replace(/’/g, "'")
    .replace(/^\((.*)\)$/, '-$1')
    .replace(/[.,]--?$/, '');
  const [, before, within, body, exponent = '0', after] = shape.exec(plain) ?? [];
  const signs = `${before}${within}${after}`;
  if (body === undefined || signs.length > 1) return null;
  // 1.249E+03 has no thousands.
  const grouped = (mark: string): boolean => exponent !== '0' && body.includes(mark);
  return {
    negative: signs === '-',
    exponent: Number(exponent),
    point: grouped(',') ? null : digitsOf(body, 'point'),
    comma: grouped('.') ? null : digitsOf(body, 'comma'),
  };
}

function isDoubtful({ point, comma }: Figure): boolean {
  return point !== null && comma !== null && point.whole !== comma.whole;
}

function spelled({ whole, fraction }: Digits): string {
  const decimals = fraction.replace(/0+$/, '');
  return decimals ? `${whole}.${decimals}` : whole;
}

/** In whole units of 10^-places, rounded half up, without passing through a float's fraction. */
function unitsOf(text: string, figure: Figure, digits: Digits, places: number): Cell<number> {
  const shift = places + figure.exponent - digits.fraction.length;
  const all = (digits.whole + digits.fraction + '0'.repeat(Math.max(0, shift))).padStart(
    1 - shift,
    '0',
  );
  const [kept, dropped] = shift < 0 ? [all.slice(0, shift), all.slice(shift)] : [all, ''];
  const size = Number(kept) + (dropped >= '5' ? 1 : 0);
  if (!Number.isSafeInteger(size)) return problem(text, 'is too large');
  const value = figure.negative && size > 0 ? -size : size;
  if (!/[1-9]/.test(dropped)) return { kind: 'value', value };
  const to = places === 0 ? 'a whole number' : `${places} decimals`;
  return { kind: 'value', value, warning: `${quoted(text)} was rounded to ${to}.` };
}

async function readNumbers(
  sheet: Sheet,
  column: number,
  shape: RegExp,
  places: number,
  { decimal }: NumberOptions,
): Promise<Reading<ColumnReader<number>>> {
  const isStored = (row: Row): boolean => row.numeric?.includes(column) ?? false;
  const shown = new Set<DecimalMark>();
  const doubts: { row: Row; point: Digits; comma: Digits }[] = [];
  await eachInTurns(sheet.rows, (row) => {
    const text = textAt(row, column);
    if (!/[.,．，]/.test(text) || isStored(row)) return;
    if (/^\d+\.\d\d?$/.test(text)) return void shown.add('point');
    const figure = figureOf(text, shape);
    if (!figure) return;
    const { point, comma } = figure;
    if (point && !comma) shown.add('point');
    else if (comma && !point) shown.add('comma');
    else if (point && comma && isDoubtful(figure) && doubts.length === 0)
      doubts.push({ row, point, comma });
  });

  const mark = shown.size === 1 ? [...shown][0] : decimal;
  const [doubt] = doubts;
  if (doubt && !mark) {
    const [point, comma] = [spelled(doubt.point), spelled(doubt.comma)];
    const cause = `${placeOf(sheet, doubt.row, column)} could be ${point} or ${comma}, and the rest of the column does not settle it.`;
    const choices = [
      { value: 'point', label: `${point}: decimals come after a point` },
      { value: 'comma', label: `${comma}: decimals come after a comma` },
    ];
    return { kind: 'ambiguous', question: { setting: 'decimal', cause, choices } };
  }

  const value: ColumnReader<number> = (row) => {
    const text = textAt(row, column);
    if (text === '') return BLANK;
    const figure = figureOf(text, shape);
    const digits =
      figure &&
      (figure[isStored(row) ? 'point' : (mark ?? 'point')] ?? figure.point ?? figure.comma);
    return figure && digits
      ? unitsOf(text, figure, digits, places)
      : problem(text, 'is not a number');
  };
  return { kind: 'read', value };
}

/** A column of money, in minor units of a currency with this many decimals. It may be negative. */
export function readAmounts(
  sheet: Sheet,
  column: number,
  options: NumberOptions & { readonly decimals: number },
): Promise<Reading<ColumnReader<number>>> {
  return readNumbers(sheet, column, AMOUNT, options.decimals, options);
}

/** A column of quantities, in thousandths. They may be negative. */
export function readQuantities(
  sheet: Sheet,
  column: number,
  options: NumberOptions = {},
): Promise<Reading<ColumnReader<number>>> {
  return readNumbers(sheet, column, QUANTITY, 3, options);
}

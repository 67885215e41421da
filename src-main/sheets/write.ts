import { protect, protectCode } from './apostrophe.ts';

const ROWS_A_PIECE = 25;
/** Without it, Excel reads UTF-8 as the system's code page. */
const BYTE_ORDER_MARK = '\uFEFF';

export interface CsvStyle {
  /** Writes for a spreadsheet set to this locale, rather than for a program. */
  readonly spreadsheetLocale?: string;
  /** The headings of numbers and dates. A spreadsheet is told that all other columns are text. */
  readonly figures: readonly string[];
}

function hasDecimalComma(locale: string): boolean {
  return new Intl.NumberFormat(locale).format(0.5).includes(',');
}

function withDecimalComma(cell: string): string {
  if (!/^-?\d+\.\d+$/.test(cell)) return protect(cell);
  // 1,125 could be read back as over a thousand, and 1,1250 cannot.
  return cell.replace('.', ',') + (/\.\d{3}$/.test(cell) ? '0' : '');
}

/**
 * CSV in small pieces, from a header and then rows. No cell can run as a formula. A row of no cells
 * is not written, but counts towards a piece, so that a long search for rows is made in turns too.
 */
export async function* writeCsv(
  rows: Iterable<readonly string[]>,
  { spreadsheetLocale, figures }: CsvStyle,
): AsyncGenerator<string> {
  const { stringify } = await import('csv-stringify/sync');
  // Where the decimal mark is a comma, Excel expects semicolons between cells.
  const usesComma = spreadsheetLocale !== undefined && hasDecimalComma(spreadsheetLocale);
  const options = { delimiter: usesComma ? ';' : ',', quoted_match: /[\r\t;,]/ };
  const figure = usesComma ? withDecimalComma : protect;
  const text = spreadsheetLocale === undefined ? protect : protectCode;
  let writers: ((cell: string) => string)[] | undefined;
  let piece: string[][] = [];
  let seen = 0;
  for (const row of rows) {
    if (writers) {
      if (row.length > 0) piece.push(writers.map((write, column) => write(row[column] ?? '')));
    } else {
      writers = row.map((heading) => (figures.includes(heading) ? figure : text));
      yield BYTE_ORDER_MARK + stringify([row.map(protect)], options);
    }
    if (++seen % ROWS_A_PIECE !== 0) continue;
    yield stringify(piece, options);
    piece = [];
  }
  if (piece.length > 0) yield stringify(piece, options);
}

import type { Db } from '../../ledger/index.ts';
import { decimalText, quantityText } from '../../pricing/index.ts';
import { requireShop } from '../shop/index.ts';
import { namedItem } from './breakdowns.ts';
import { marginStatement } from './margin.ts';
import { rangeReport, seriesOf } from './range-report.ts';
import { type ShopDay, boundsOf, spanOf } from './range.ts';
import { soldBetween } from './rollups.ts';
import type { Statement } from './statement.ts';

export const STATEMENT_HEADINGS = ['Section', 'Line', 'Count', 'Amount', 'Currency'];

export function statementCells(db: Db, statements: readonly Statement[]): string[][] {
  const { currency, decimals } = requireShop(db);
  return statements.flatMap(({ title, rows }) =>
    rows.map(({ label, count, amount }) => [
      title,
      label,
      String(count ?? ''),
      decimalText(amount, decimals),
      currency,
    ]),
  );
}

export async function summaryRows(
  db: Db,
  days: readonly ShopDay[],
  register?: string,
): Promise<string[][]> {
  const { from, to } = spanOf(days);
  const statements = [
    ...rangeReport(db, days, register).statements,
    await marginStatement(db, days, register),
  ];
  return [
    ['From', 'To', ...STATEMENT_HEADINGS],
    ...statementCells(db, statements).map((cells) => [from, to, ...cells]),
  ];
}

export function* dayRows(db: Db, days: readonly ShopDay[], register?: string): Generator<string[]> {
  const { currency, decimals } = requireShop(db);
  yield ['Date', 'Net sales', 'Currency'];
  for (const { date, amount } of seriesOf(db, days, register).byDay)
    yield [date, decimalText(amount, decimals), currency];
}

export function* hourRows(
  db: Db,
  days: readonly ShopDay[],
  register?: string,
): Generator<string[]> {
  const { currency, decimals } = requireShop(db);
  yield ['Hour', 'Net sales', 'Currency'];
  for (const [hour, amount] of seriesOf(db, days, register).byHour.entries())
    yield [String(hour), decimalText(amount, decimals), currency];
}

/** Every item, where the screen shows only the best sellers. */
export function* itemsSoldRows(
  db: Db,
  days: readonly ShopDay[],
  register?: string,
): Generator<string[]> {
  const { currency, decimals } = requireShop(db);
  yield ['Item', 'Quantity', 'Unit', 'Returned', 'Net sales', 'Currency'];
  for (const sold of soldBetween(db, ...boundsOf(days), register)) {
    const { name, quantity, returned, amount } = namedItem(db, sold);
    yield [
      name,
      quantity ? quantityText(sold.units) : '',
      quantity?.unit ?? '',
      decimalText(returned, decimals),
      decimalText(amount, decimals),
      currency,
    ];
  }
}

import { dayAt } from '../../base/days.ts';
import { Refusal } from '../../base/refusal.ts';
import { type Db, everyJournalLine } from '../../ledger/index.ts';
import { writeCsv } from '../../sheets/index.ts';
import { unfinishedImport } from '../import/index.ts';
import { refuseUnknownRegister } from '../registers/index.ts';
import { type Preset, type Range, type ShopDay, shopDays } from '../reports/index.ts';
import { requireShop } from '../shop/index.ts';
import type { Table } from './table.ts';
import { type ExportKind, TABLES } from './tables.ts';

const IMPORTED: readonly ExportKind[] = ['items', 'customers', 'members', 'stock'];

export interface ExportOptions {
  /** Left out, all time. Either end may be left open. */
  readonly range?: Preset | Partial<Range>;
  /** Left out, the whole shop. */
  readonly register?: string;
  /** For a spreadsheet in the shop's locale, rather than for a program. */
  readonly forExcel?: boolean;
}

function daysIn(db: Db, range: Preset | Partial<Range>, nowMs: number): Promise<ShopDay[]> {
  if (typeof range === 'string') return shopDays(db, range, nowMs);
  const shop = requireShop(db);
  const [first] = everyJournalLine(db);
  const [began, today] = [
    dayAt(Math.min(first?.at ?? nowMs, shop.foundedAt), shop),
    dayAt(nowMs, shop),
  ];
  const to = range.to ?? (range.from && range.from > today ? range.from : today);
  return shopDays(db, { from: range.from ?? (began < to ? began : to), to }, nowMs);
}

/** The file's text in small pieces. `db` must be a snapshot, since the pieces take their time. */
export async function* csvOf(
  db: Db,
  kind: ExportKind,
  nowMs: number,
  { range, register, forExcel }: ExportOptions,
): AsyncGenerator<string> {
  const table: Table = TABLES[kind];
  if (range && !table.hasPeriod)
    throw new Refusal('bad_range', `The export of ${kind} is of today, and takes no period.`);
  if (register !== undefined && !table.hasRegister)
    throw new Refusal(
      'bad_input',
      `The export of ${kind} is the whole shop’s, and takes no register.`,
    );
  refuseUnknownRegister(db, register);
  if (IMPORTED.includes(kind) && unfinishedImport(db))
    throw new Refusal(
      'import_under_way',
      'An import is still being put in place. Let Holdfast run until it has finished, then export.',
    );
  const chosenDays = range && (await daysIn(db, range, nowMs));
  const days = async (): Promise<ShopDay[]> => chosenDays ?? daysIn(db, {}, nowMs);
  yield* writeCsv(await table.rows(db, { nowMs, register, chosenDays, days }), {
    figures: table.figures,
    spreadsheetLocale: forExcel ? requireShop(db).locale : undefined,
  });
}

/** Such as `sales-2027-03-01-to-2027-03-31.csv`. */
export async function fileNameOf(
  db: Db,
  kind: ExportKind,
  nowMs: number,
  { range, register }: ExportOptions,
): Promise<string> {
  const days = await daysIn(db, range ?? 'today', nowMs);
  const name = register === undefined ? kind : `${kind}-register-${register}`;
  return `${name}-${[...new Set([days[0]?.date, days.at(-1)?.date])].join('-to-')}.csv`;
}

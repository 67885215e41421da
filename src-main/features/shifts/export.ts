import type { Period } from '../../base/clock.ts';
import { dayAt } from '../../base/days.ts';
import { type Db, identity } from '../../ledger/index.ts';
import { STATEMENT_HEADINGS, statementCells } from '../reports/index.ts';
import { requireShop } from '../shop/index.ts';
import { type ShiftReport, requireClose, xReport, zReport } from './shift-report.ts';
import { openShift } from './shift.ts';

/** A header, then each line of the Z reports made in the period, and of the X report if it is now. */
export function* shiftRows(
  db: Db,
  [startMs, endMs]: Period,
  nowMs: number,
  register?: string,
): Generator<string[]> {
  const shop = requireShop(db);
  const isWithin = (at: number): boolean => at >= startMs && at < endMs;
  const isAsked = (letter: string): boolean => register === undefined || letter === register;
  const linesOf = ({ title, statements }: ShiftReport, at: number): string[][] =>
    statementCells(db, statements).map((cells) => [title, dayAt(at, shop), ...cells]);
  yield ['Report', 'Date', ...STATEMENT_HEADINGS];
  for (const { id } of db.all<{ id: string }>('SELECT id FROM z_reports ORDER BY stamp')) {
    const { at, payload } = requireClose(db, id);
    yield* isWithin(at) && isAsked(payload.register) ? linesOf(zReport(db, id), at) : [[]];
  }
  const here = identity.read(db);
  if (here && isAsked(here.register) && isWithin(nowMs) && openShift(db, here))
    yield* linesOf(xReport(db, here, nowMs), nowMs);
}

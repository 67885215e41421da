import { Refusal } from '../../base/refusal.ts';
import {
  type Db,
  type Identity,
  type LedgerEvent,
  eventById,
  hasPersonalDetails,
} from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { Row, SimpleDocument } from '../printing/index.ts';
import {
  type Statement,
  type StatementRow,
  type Takings,
  ifAny,
  statementsOf,
} from '../reports/index.ts';
import { type Shop, formatMoment, requireShop } from '../shop/index.ts';
import { staffName } from '../staff/index.ts';
import { type Count, MOVEMENT_WORDS, type ShiftFigures, shiftClosed } from './events.ts';
import { movementsIn, shiftFigures } from './shift.ts';

/** An X or a Z report, in the words that the screen and the printer both use. */
export interface ShiftReport {
  readonly title: string;
  readonly facts: readonly { readonly label: string; readonly value: string }[];
  readonly statements: readonly Statement[];
  readonly takings: Takings;
  readonly expected: number;
  /** Counted less expected. Null on an X report. */
  readonly variance: number | null;
  /** Whether it has typed reasons to erase. Those of an open shift stay until it closes. */
  readonly isErasable: boolean;
}

function varianceWord(variance: number): string {
  if (variance === 0) return 'Difference';
  return variance > 0 ? 'Over' : 'Short';
}

function drawerRows({ takings, movements, repaidInCash, expected }: ShiftFigures): StatementRow[] {
  const cash = takings.tenders.find(({ method }) => method === 'cash');
  return [
    { label: MOVEMENT_WORDS.float, amount: movements.float.amount },
    { label: 'Cash taken', amount: cash?.taken.amount ?? 0 },
    ...ifAny('Cash paid back', cash?.paidBack ?? 0, -1),
    ...ifAny('Card refunds paid in cash', repaidInCash, -1),
    ...ifAny(MOVEMENT_WORDS.paid_in, movements.paid_in),
    ...ifAny(MOVEMENT_WORDS.paid_out, movements.paid_out, -1),
    ...ifAny(MOVEMENT_WORDS.from_safe, movements.from_safe),
    ...ifAny(MOVEMENT_WORDS.to_safe, movements.to_safe, -1),
    ...ifAny(MOVEMENT_WORDS.no_sale, movements.no_sale),
    { label: 'Expected', amount: expected, isTotal: true },
  ];
}

function countStatements({ pieces }: Count, shop: Shop): Statement[] {
  const rows = pieces.map(({ value, count }) => ({
    label: `${count} × ${formatMoney(value, shop)}`,
    amount: count * value,
  }));
  return rows.length === 0 ? [] : [{ title: 'Count', rows }];
}

/** The reasons can name people, so they stay beside their own events and are not copied into a Z report's. */
function reasonStatements(db: Db, { stretches, movementIds }: ShiftFigures): Statement[] {
  const rows = movementsIn(db, stretches)
    .filter(({ id, kind }) => movementIds.includes(id) && kind !== 'float' && kind !== 'no_sale')
    .map(({ kind, reason, change }) => ({
      label: [MOVEMENT_WORDS[kind], reason].filter(Boolean).join(': '),
      amount: change,
    }));
  return rows.length === 0 ? [] : [{ title: 'Paid in and out', rows }];
}

function when(db: Db, label: string, at: number, staff: string | null): ShiftReport['facts'] {
  const name = staffName(db, staff);
  return [
    { label, value: formatMoment(at, requireShop(db)) },
    ...(name ? [{ label: `${label} by`, value: name }] : []),
  ];
}

function openingFacts(
  db: Db,
  { register, openedAt, openedBy }: ShiftFigures,
): ShiftReport['facts'] {
  return [{ label: 'Register', value: register }, ...when(db, 'Opened', openedAt, openedBy)];
}

export function xReport(db: Db, identity: Identity, nowMs: number): ShiftReport {
  const figures = shiftFigures(db, identity);
  const { takings, expected } = figures;
  return {
    title: 'X report',
    facts: [...openingFacts(db, figures), ...when(db, 'Still open at', nowMs, null)],
    statements: [
      { title: 'Drawer', rows: drawerRows(figures) },
      ...statementsOf(takings),
      ...reasonStatements(db, figures),
    ],
    takings,
    expected,
    variance: null,
    isErasable: false,
  };
}

export function requireClose(
  db: Db,
  id: string,
): LedgerEvent<ShiftFigures & { number: string; count: Count }> {
  if (!db.get('SELECT 1 FROM z_reports WHERE id = ?', id))
    throw new Refusal('not_found', 'There is no such Z report.');
  return eventById(db, shiftClosed, id);
}

export function zReport(db: Db, id: string): ShiftReport {
  const { payload: figures, at, staff } = requireClose(db, id);
  const { number, takings, expected, count } = figures;
  const variance = count.total - expected;
  const rows = [
    ...drawerRows(figures),
    { label: 'Counted', amount: count.total },
    { label: varianceWord(variance), amount: variance, isTotal: true },
  ];
  return {
    title: `Z report ${number}`,
    facts: [...openingFacts(db, figures), ...when(db, 'Closed', at, staff)],
    statements: [
      { title: 'Drawer', rows },
      ...statementsOf(takings),
      ...reasonStatements(db, figures),
      ...countStatements(count, requireShop(db)),
    ],
    takings,
    expected,
    variance,
    isErasable: figures.stretches.some((stretch) => hasPersonalDetails(db, stretch)),
  };
}

export function onPaper({ title, facts, statements }: ShiftReport, shop: Shop): SimpleDocument {
  const inWords = ({ label, amount, count, isTotal }: StatementRow): Row => ({
    label: count === undefined ? label : `${label} (${count})`,
    value: formatMoney(amount, shop),
    weight: isTotal ? 'main' : undefined,
  });
  return {
    title,
    lines: shop.mode === 'live' ? [shop.name] : [shop.name, 'Not real money'],
    sections: [
      { rows: facts },
      ...statements.map((statement) => ({
        title: statement.title,
        rows: statement.rows.map(inWords),
      })),
    ],
  };
}

export interface ClosedShift {
  readonly id: string;
  readonly number: string;
  readonly closedAt: number;
  readonly float: number;
  readonly netSales: number;
  readonly variance: number;
}

function closedShift(db: Db, id: string): ClosedShift {
  const { payload, at } = eventById(db, shiftClosed, id);
  return {
    id,
    number: payload.number,
    closedAt: at,
    float: payload.movements.float.amount,
    netSales: payload.takings.netSales,
    variance: payload.count.total - payload.expected,
  };
}

/** One register's or every one's, newest first. */
export function closedShifts(
  db: Db,
  offset: number,
  limit: number,
  register?: string,
): ClosedShift[] {
  return db
    .all<{ id: string }>(
      'SELECT id FROM z_reports WHERE number GLOB ? ORDER BY stamp DESC LIMIT ? OFFSET ?',
      `${register ?? '*'}-*`,
      limit,
      offset,
    )
    .map(({ id }) => closedShift(db, id));
}

export function lastClosedOn(db: Db, { register }: Identity): ClosedShift | null {
  return closedShifts(db, 0, 1, register)[0] ?? null;
}

/** The Z report that has the drawer's entries with this subject, once there is one. */
export function zReportNumberOf(db: Db, subject: string): string | undefined {
  return db.get<{ name: string }>(
    `SELECT 'Z ' || number AS name FROM z_report_stretches JOIN z_reports ON id = report_id
     WHERE stretch = ? ORDER BY stamp`,
    subject,
  )?.name;
}

import { z } from 'zod';
import {
  type Account,
  type Db,
  type LedgerEvent,
  type Storage,
  defineEvent,
  stationOf,
  transfer,
} from '../../ledger/index.ts';
import { followFacts, isOfItem, takingsShape, tallyTable } from '../reports/index.ts';

// A shift is a stretch of one station's chain: everything after one close, up to the next. So what
// belongs to it depends on neither the wall clock nor the time of a sync, and nothing falls between two.

/** The stretch that a station is in, or was in at a stamp. The close before it gives it its name. */
export function stretchOf(db: Db, station: string, before = '~'): string {
  const last = db.get<{ stamp: string }>(
    'SELECT stamp FROM z_reports WHERE station = ? AND stamp < ? ORDER BY stamp DESC LIMIT 1',
    station,
    before,
  );
  return `shift:${last?.stamp ?? station}`;
}

/** The first thing done at the counter opens the shift. */
function enter(db: Db, { station, stamp, at, staff }: LedgerEvent): string {
  const stretch = stretchOf(db, station, stamp);
  db.run(
    'INSERT OR IGNORE INTO shift_openings (stretch, at, staff) VALUES (?, ?, ?)',
    stretch,
    at,
    staff,
  );
  return stretch;
}

export const movementKind = z.enum([
  'float',
  'paid_in',
  'paid_out',
  'from_safe',
  'to_safe',
  'no_sale',
]);
export type MovementKind = z.infer<typeof movementKind>;

const DEBIT_AND_CREDIT: Readonly<Record<MovementKind, readonly [Account, Account]>> = {
  float: ['cash', 'safe'],
  from_safe: ['cash', 'safe'],
  to_safe: ['safe', 'cash'],
  paid_in: ['cash', 'paid_in'],
  paid_out: ['paid_out', 'cash'],
  no_sale: ['cash', 'cash'],
};

export function changeToDrawer(kind: MovementKind, amount: number): number {
  return DEBIT_AND_CREDIT[kind][0] === 'cash' ? amount : -amount;
}

export const MOVEMENT_WORDS: Readonly<Record<MovementKind, string>> = {
  float: 'Float',
  paid_in: 'Paid in',
  paid_out: 'Paid out',
  from_safe: 'From the safe',
  to_safe: 'To the safe',
  no_sale: 'No sale',
};

/** The drawer was opened for something other than a sale or a return. */
export const drawerUsed = defineEvent({
  type: 'drawer.used',
  version: 1,
  payload: z.object({ kind: movementKind, amount: z.int().nonnegative() }),
  personal: z.object({ reason: z.string() }),
  apply: (db, event) =>
    void db.run(
      'INSERT INTO drawer_movements (event_id, stretch, stamp) VALUES (?, ?, ?)',
      event.id,
      enter(db, event),
      event.stamp,
    ),
  post: ({ payload: { kind, amount } }) => transfer(...DEBIT_AND_CREDIT[kind], amount),
  describe: ({ kind, amount }, money) =>
    kind === 'no_sale' ? 'Drawer opened with no sale' : `${MOVEMENT_WORDS[kind]}: ${money(amount)}`,
});

const countShape = z.object({
  total: z.int().nonnegative(),
  /** Empty when only a total was given. */
  pieces: z.array(z.object({ value: z.int(), count: z.int() })),
});
export type Count = z.infer<typeof countShape>;

const figuresShape = z.object({
  /** More than one when the shop was restored during the shift. */
  stretches: z.array(z.string()),
  register: z.string(),
  openedAt: z.int(),
  openedBy: z.string().nullable(),
  takings: takingsShape,
  movements: z.record(movementKind, z.object({ amount: z.int(), count: z.int() })),
  movementIds: z.array(z.string()),
  /** Money owed to a card that was handed over in cash. */
  repaidInCash: z.int(),
  expected: z.int(),
});
export type ShiftFigures = z.infer<typeof figuresShape>;

/** The Z report. It carries every figure, so nothing that happens later can change it. */
export const shiftClosed = defineEvent({
  type: 'shift.closed',
  version: 1,
  payload: figuresShape.extend({ number: z.string(), count: countShape }),
  apply(db, { id, station, stamp, at, payload: { number, stretches } }) {
    db.run(
      'INSERT INTO z_reports (id, station, stamp, at, number) VALUES (?, ?, ?, ?, ?)',
      id,
      station,
      stamp,
      at,
      number,
    );
    for (const stretch of stretches)
      db.run('INSERT INTO z_report_stretches (stretch, report_id) VALUES (?, ?)', stretch, id);
  },
  // The counted cash goes to the safe, which leaves the drawer and its account at nothing.
  post: ({ payload: { expected, count } }) => ({
    lines: [
      ['safe', count.total],
      ['cash_variance', expected - count.total],
      ['cash', -expected],
    ],
  }),
  describe: ({ number, count }, money) =>
    `Shift closed with ${money(count.total)} counted: Z report ${number}`,
});

const sums = tallyTable('shift_sums', { stretch: 'TEXT' });

export const storage: Storage = {
  topics: ['shifts'],
  events: [drawerUsed, shiftClosed],
  ...followFacts((db, { stamp, event }, facts) => {
    const stretch = event ? enter(db, event) : stretchOf(db, stationOf(stamp), stamp);
    // X and Z reports do not list goods.
    sums.add(
      db,
      [stretch],
      facts.filter((fact) => !isOfItem(fact) && fact[0] !== 'category'),
    );
  }),
  projections: [
    'shift_openings',
    'shift_sums',
    'drawer_movements',
    'z_reports',
    'z_report_stretches',
  ],
  migrations: [
    {
      version: 1,
      sql: `${sums.sql}
        CREATE TABLE shift_openings (
          stretch TEXT PRIMARY KEY,
          at INTEGER NOT NULL,
          staff TEXT
        ) STRICT, WITHOUT ROWID;
        CREATE TABLE drawer_movements (
          event_id TEXT PRIMARY KEY,
          stretch TEXT NOT NULL,
          stamp TEXT NOT NULL
        ) STRICT;
        CREATE INDEX drawer_movements_by_stretch ON drawer_movements (stretch, stamp);
        CREATE TABLE z_reports (
          id TEXT PRIMARY KEY,
          station TEXT NOT NULL,
          stamp TEXT NOT NULL,
          at INTEGER NOT NULL,
          number TEXT NOT NULL
        ) STRICT;
        CREATE INDEX z_reports_by_station ON z_reports (station, stamp);
        CREATE INDEX z_reports_in_order ON z_reports (stamp);
        CREATE TABLE z_report_stretches (
          stretch TEXT NOT NULL,
          report_id TEXT NOT NULL,
          PRIMARY KEY (stretch, report_id)
        ) STRICT, WITHOUT ROWID;`,
    },
  ],
};

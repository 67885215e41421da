import { recordId, requiredLine, typedLine, typedNumber } from '../../base/text.ts';
import { formatMoney, parsePositiveAmount } from '../../pricing/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import type { Permission } from '../permissions.ts';
import { type Printout, type WithPrinter, simplePrintout } from '../printing/index.ts';
import { registerInput } from '../registers/index.ts';
import { requireShop } from '../shop/index.ts';
import { staffName } from '../staff/index.ts';
import { countInput, denominationsOf, parseCount } from './denominations.ts';
import { MOVEMENT_WORDS, movementKind, storage } from './events.ts';
import {
  type ShiftReport,
  closedShifts,
  lastClosedOn,
  onPaper,
  requireClose,
  xReport,
  zReport,
} from './shift-report.ts';
import { carryShiftOver, closeShift, openShift, recordMovement } from './shift.ts';

export { shiftRows } from './export.ts';
export { zReportNumberOf } from './shift-report.ts';

export const shiftsFeature = defineFeature({
  storage,
  afterRestore: carryShiftOver,
  start(context: Context & WithPrinter) {
    const { db, ledger, ports, printer } = context;
    const { identity } = ledger;
    // Any sale, return or repayment moves the X report, and may be what opens the shift.
    for (const topic of ['orders', 'staff'])
      context.onChanged(topic, () => context.changed('shifts'));

    /** Whoever closed the last shift may see how it came out. */
    function permissionFor(id: string | undefined): Permission {
      return id !== undefined && id === lastClosedOn(db, identity)?.id
        ? 'run_shift'
        : 'view_reports';
    }

    /** A Z report, or without an id the X report. */
    function report(id: string | undefined): ShiftReport {
      context.demand(permissionFor(id));
      return id === undefined ? xReport(db, identity, ports.clock.now()) : zReport(db, id);
    }

    return {
      handlers: {
        /** Nothing here gives away the cash expected, so that the count stays blind. */
        'shifts.get': handler('view', {}, () => {
          const shift = openShift(db, identity);
          return {
            open: shift && {
              openedAt: shift.openedAt,
              float: shift.float,
              movements: shift.movements.map((made) => ({
                ...made,
                staff: staffName(db, made.staff),
                label: MOVEMENT_WORDS[made.kind],
              })),
            },
            last: lastClosedOn(db, identity),
            denominations: denominationsOf(requireShop(db).currency),
          };
        }),
        'shifts.addUp': handler(
          'run_shift',
          { count: countInput },
          ({ count }) => parseCount(count, requireShop(db)).total,
        ),
        'shifts.open': handler('run_shift', { float: countInput }, ({ float }) => {
          const { total } = parseCount(float, requireShop(db));
          ledger.write((tx) => recordMovement(tx, 'float', total));
          printer.openDrawer();
        }),
        'shifts.moveCash': handler(
          'no_sale',
          {
            kind: movementKind.exclude(['float', 'no_sale']),
            amount: typedNumber,
            reason: requiredLine('The reason', 200),
          },
          ({ kind, reason, ...typed }) => {
            const amount = parsePositiveAmount(typed.amount, requireShop(db));
            ledger.write((tx) => recordMovement(tx, kind, amount, reason));
            printer.openDrawer();
          },
          ({ kind, amount }) => {
            const shop = requireShop(db);
            const way = kind === 'paid_in' || kind === 'from_safe' ? 'into' : 'out of';
            return `moving ${formatMoney(parsePositiveAmount(amount, shop), shop)} ${way} the drawer`;
          },
        ),
        'shifts.noSale': handler(
          'no_sale',
          { reason: typedLine('The reason', 200).default('') },
          ({ reason }) => {
            ledger.write((tx) => recordMovement(tx, 'no_sale', 0, reason));
            return { hasDrawer: printer.openDrawer() };
          },
        ),
        /** Commits the count, and answers the Z report's id. */
        'shifts.close': handler('run_shift', { count: countInput }, ({ count }) => {
          ledger.write((tx) => closeShift(tx, parseCount(count, requireShop(db))));
          return lastClosedOn(db, identity)?.id ?? '';
        }),
        'shifts.report': handler('run_shift', { id: recordId.optional() }, ({ id }) => report(id)),
        /** Answers the printout when it falls to the window to print it. */
        'shifts.print': handler(
          'run_shift',
          { id: recordId.optional() },
          ({ id }): Printout | null => {
            const paper = onPaper(report(id), requireShop(db));
            return printer.printDocument(paper, permissionFor(id)) ? null : simplePrintout(paper);
          },
        ),
        'shifts.eraseReasons': handler('resolve', { id: recordId }, ({ id }) => {
          for (const stretch of requireClose(db, id).payload.stretches) ledger.erase(stretch);
          context.changed('shifts');
        }),
        'shifts.closed': handler(
          'view_reports',
          { offset: pageOffset, register: registerInput },
          ({ offset, register }) => {
            const rows = closedShifts(db, offset, PAGE_SIZE, register);
            return pageOf(rows, offset);
          },
        ),
      },
    };
  },
});

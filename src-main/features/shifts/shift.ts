import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { type Db, type Identity, type Tx, eventById, localValue } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import type { Restoration } from '../feature.ts';
import { numbering } from '../numbering.ts';
import { Tally, type TallyRow, takingsOf } from '../reports/index.ts';
import { openDraft } from '../sales/index.ts';
import {
  type Count,
  type MovementKind,
  type ShiftFigures,
  changeToDrawer,
  drawerUsed,
  movementKind,
  shiftClosed,
  stretchOf,
} from './events.ts';

const zNumbers = numbering('z-report-numbers', 4);

/** Chains that this register wrote before a restore, and whose last stretch no Z report has yet. */
const formerChains = localValue('former-chains', z.array(z.string()));

export function carryShiftOver(restoration: Restoration): void {
  const { db, isNewRegister } = restoration;
  zNumbers.skipIssued(restoration);
  const earlier = isNewRegister ? [] : (formerChains.read(db) ?? []);
  formerChains.write(db, [...earlier, ...restoration.formerChains]);
}

export interface Movement {
  readonly id: string;
  readonly at: number;
  readonly staff: string | null;
  readonly kind: MovementKind;
  readonly amount: number;
  /** The amount, negative when it left the drawer. */
  readonly change: number;
  readonly reason: string;
}

export interface OpenShift {
  readonly stretches: string[];
  readonly openedAt: number;
  readonly openedBy: string | null;
  readonly movements: readonly Movement[];
  /** Null while a shift that a sale opened still waits for it. */
  readonly float: number | null;
}

export function movementsIn(db: Db, stretches: readonly string[]): Movement[] {
  const sql = 'SELECT event_id AS id FROM drawer_movements WHERE stretch = ? ORDER BY stamp';
  return stretches
    .flatMap((stretch) => db.all<{ id: string }>(sql, stretch))
    .map(({ id }) => {
      const { at, staff, payload, personal } = eventById(db, drawerUsed, id);
      const change = changeToDrawer(payload.kind, payload.amount);
      return { id, at, staff, ...payload, change, reason: personal?.reason ?? '' };
    });
}

export function openShift(db: Db, { stationId }: Identity): OpenShift | null {
  const stretches = [...(formerChains.read(db) ?? []), stationId].map((chain) =>
    stretchOf(db, chain),
  );
  const [opening] = stretches.flatMap((stretch) =>
    db.all<Pick<OpenShift, 'openedAt' | 'openedBy'>>(
      'SELECT at AS openedAt, staff AS openedBy FROM shift_openings WHERE stretch = ?',
      stretch,
    ),
  );
  if (!opening) return null;
  const movements = movementsIn(db, stretches);
  const float = movements.find(({ kind }) => kind === 'float')?.amount ?? null;
  return { ...opening, stretches, movements, float };
}

function requireShift(db: Db, identity: Identity): OpenShift {
  const shift = openShift(db, identity);
  if (!shift) throw new Refusal('no_shift', 'No shift is open.');
  return shift;
}

/** The open shift so far. The expected cash is in it, so a cashier must not see it. */
export function shiftFigures(db: Db, identity: Identity): ShiftFigures {
  const { stretches, openedAt, openedBy, movements } = requireShift(db, identity);
  const sql = 'SELECT measure, key, amount, count FROM shift_sums WHERE stretch = ?';
  const tally = new Tally(stretches.flatMap((stretch) => db.all<TallyRow>(sql, stretch)));
  const byKind = movementKind.options.map((kind) => {
    const amounts = movements.filter((made) => made.kind === kind).map(({ amount }) => amount);
    return [kind, { amount: sum(amounts), count: amounts.length }];
  });
  return {
    stretches,
    register: identity.register,
    openedAt,
    openedBy,
    takings: takingsOf(db, tally),
    movements: Object.fromEntries(byKind) as ShiftFigures['movements'],
    movementIds: movements.map(({ id }) => id),
    repaidInCash: tally.of('repaid_in_cash').amount,
    expected: tally.debits('cash'),
  };
}

export function recordMovement(tx: Tx, kind: MovementKind, amount: number, reason = ''): void {
  if (kind === 'float' && typeof openShift(tx.db, tx.identity)?.float === 'number')
    throw new Refusal('shift_open', 'This shift already has its float.');
  const stretch = stretchOf(tx.db, tx.identity.stationId);
  tx.append(drawerUsed, stretch, { kind, amount }, reason ? { reason } : undefined);
  tx.changed('shifts');
}

function refuseUnlessClosable(db: Db, identity: Identity): void {
  if (requireShift(db, identity).float === null)
    throw new Refusal('no_float', 'Enter the float that this shift began with first.');
  if (openDraft(db)?.heldBy) {
    throw new Refusal(
      'payment_under_way',
      'A card payment is under way. Let it finish, or cancel it, before closing the shift.',
    );
  }
}

export function closeShift(tx: Tx, count: Count): void {
  refuseUnlessClosable(tx.db, tx.identity);
  const report = { ...shiftFigures(tx.db, tx.identity), number: zNumbers.next(tx), count };
  tx.append(shiftClosed, stretchOf(tx.db, tx.identity.stationId), report);
  formerChains.clear(tx.db);
  tx.changed('shifts');
}

import { DAY_MS } from '../../base/clock.ts';
import type { Db } from '../../ledger/index.ts';
import { findMembership } from '../memberships/index.ts';
import { returnable } from '../returns/index.ts';
import { shopDay } from '../shop/index.ts';
import { countOnPass } from './queries.ts';

interface Sold {
  readonly id: string;
  readonly orderId: string;
  readonly name: string;
  readonly people: number;
  readonly startsOn: string | null;
  readonly at: number;
}

export interface SparePass extends Pick<Sold, 'id' | 'orderId' | 'name' | 'at'> {
  readonly orderNumber: string;
  /** How many more guests it lets in. */
  readonly left: number;
}

const SELECT =
  'SELECT id, order_id AS orderId, name, people, starts_on AS startsOn, at FROM day_passes';

function placesOn({ lines }: ReturnType<typeof returnable>, { id, people }: Sold): number {
  return Number(lines.find((line) => line.id === id)?.quantity ?? 0) * people;
}

/** What is left once refunds, the customers whom it names and earlier guests are taken off. */
function withPlacesLeft(db: Db, sold: Sold): SparePass {
  const { id, orderId, name, at } = sold;
  const sale = returnable(db, orderId);
  const places = placesOn(sale, sold);
  const left = places - (findMembership(db, id)?.memberIds.length ?? 0) - countOnPass(db, id);
  return { id, orderId, name, at, orderNumber: sale.order.number, left };
}

function spareOf(db: Db, sold: Sold, nowMs: number): SparePass[] {
  if ((sold.startsOn ?? shopDay(db, sold.at)) !== shopDay(db, nowMs)) return [];
  return [withPlacesLeft(db, sold)].filter(({ left }) => left > 0);
}

/** Passes of the last week that more guests came in on than were paid for. `left` is below zero. */
export function overusedPasses(db: Db, nowMs: number): SparePass[] {
  return db
    .all<Sold>(
      `${SELECT} WHERE id IN (SELECT id FROM day_passes WHERE at > ? UNION SELECT id FROM day_passes WHERE starts_on >= ?)
       AND (SELECT count(*) FROM visits WHERE pass_id = day_passes.id AND NOT undone) > places`,
      nowMs - 7 * DAY_MS,
      shopDay(db, nowMs - 7 * DAY_MS),
    )
    .map((sold) => withPlacesLeft(db, sold))
    .filter(({ left }) => left < 0);
}

/** Today's day passes that nobody has come in on, newest first. */
export function sparePasses(db: Db, nowMs: number): SparePass[] {
  return db
    .all<Sold>(
      `${SELECT} WHERE at > ? UNION ${SELECT} WHERE starts_on = ? ORDER BY at DESC`,
      nowMs - 2 * DAY_MS,
      shopDay(db, nowMs),
    )
    .flatMap((sold) => spareOf(db, sold, nowMs));
}

export function sparePassOn(db: Db, orderId: string, nowMs: number): string | null {
  const sold = db.all<Sold>(`${SELECT} WHERE order_id = ?`, orderId);
  return sold.flatMap((pass) => spareOf(db, pass, nowMs))[0]?.id ?? null;
}

function findPass(db: Db, id: string): Sold | undefined {
  return db.get<Sold>(`${SELECT} WHERE id = ?`, id);
}

export function isSpare(db: Db, id: string, nowMs: number): boolean {
  const sold = findPass(db, id);
  return sold !== undefined && spareOf(db, sold, nowMs).length > 0;
}

export function isRefunded(db: Db, id: string): boolean {
  const sold = findPass(db, id);
  return sold !== undefined && placesOn(returnable(db, sold.orderId), sold) === 0;
}

export function passName(db: Db, id: string): string {
  return findPass(db, id)?.name ?? 'Day pass';
}

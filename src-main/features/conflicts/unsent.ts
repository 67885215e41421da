import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';

// An event can be at the hub before this register has heard so. A limit takes the safe side of both.

function isOwnAfter({ db, ledger }: Context, eventId: string, seq: number): boolean {
  const sql = 'SELECT 1 FROM events WHERE id = ? AND station = ? AND seq > ?';
  return db.get(sql, eventId, ledger.identity.stationId, seq) !== undefined;
}

/** Whether this register wrote the event, and the hub did not have it when it was last heard from. */
export function mayBeUnsent(needs: Context & WithHub, eventId: string): boolean {
  const { ledger, hub } = needs;
  return isOwnAfter(needs, eventId, hub.sync.sighting?.sent[ledger.identity.stationId] ?? 0);
}

/** Whether no other register can know of the event. */
export function isOnlyHere(needs: Context & WithHub, eventId: string): boolean {
  return isOwnAfter(needs, eventId, needs.hub.sync.offeredUpTo);
}

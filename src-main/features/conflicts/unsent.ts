import type { Context } from '../feature.ts';
import type { WithHub } from '../hub/index.ts';

/** Whether this register wrote the event, and the hub did not have it when it was last heard from. */
export function isUnsent({ db, ledger, hub }: Context & WithHub, eventId: string): boolean {
  const { stationId } = ledger.identity;
  const sql = 'SELECT 1 FROM events WHERE id = ? AND station = ? AND seq > ?';
  return db.get(sql, eventId, stationId, hub.sync.sighting?.sent[stationId] ?? 0) !== undefined;
}

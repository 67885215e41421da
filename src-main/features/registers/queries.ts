import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';

/** Every shop begins as this register, so a chain that was never named is its. */
export const FIRST_REGISTER = 'A';

export function registerOfChain(db: Db, station: string): string {
  const sql = 'SELECT register FROM register_chains WHERE id = ?';
  return db.get<{ register: string }>(sql, station)?.register ?? FIRST_REGISTER;
}

export function registerOfEvent(db: Db, eventId: string): string {
  const event = db.get<{ station: string }>('SELECT station FROM events WHERE id = ?', eventId);
  return registerOfChain(db, event?.station ?? '');
}

/** Those that have written anything, from A to Z and then AA. */
export function everyRegister(db: Db): string[] {
  return db
    .all<{ register: string }>(
      `SELECT register FROM (SELECT register FROM register_chains UNION SELECT ?)
       ORDER BY length(register), register`,
      FIRST_REGISTER,
    )
    .map(({ register }) => register);
}

export function refuseUnknownRegister(db: Db, register: string | undefined): void {
  const known = everyRegister(db);
  if (register === undefined || known.includes(register)) return;
  const message = `Nothing has been recorded on a register ${register}. Choose from ${known.join(', ')}.`;
  throw new Refusal('not_found', message);
}

/** A condition on the chain that `stationSql` names. With no register, it holds for the whole shop. */
export function onRegister(
  stationSql: string,
  register: string | undefined,
): { sql: string; values: string[] } {
  if (register === undefined) return { sql: 'TRUE', values: [] };
  const named = `SELECT register FROM register_chains c WHERE c.id = ${stationSql}`;
  return { sql: `coalesce((${named}), ?) = ?`, values: [FIRST_REGISTER, register] };
}

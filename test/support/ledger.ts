import { randomBytes } from 'node:crypto';
import { onTestFinished } from 'vitest';
import {
  Ledger,
  SELECT_EVENTS,
  balances,
  comparableRows,
  openForReading,
  openSqlite,
} from '../../src-main/ledger/index.ts';
import { schema as stationSchema } from '../../src-main/station/features.ts';
import { TestClock } from './clock.ts';
import { tempFolder } from './folders.ts';

/** A ledger with no station around it, closed when the test ends. */
export function openLedger(schema, options = {}) {
  const ledger = new Ledger({
    folder: options.folder ?? tempFolder(),
    schema,
    clock: new TestClock(),
    disk: { reserveBytes: 1024, freeBytes: () => 10 ** 12 },
    randomBytes,
    openSqlite,
    currentStaff: () => null,
    onChanged() {},
    ...options,
  });
  onTestFinished(() => ledger.close());
  return ledger;
}

export function eventsOf(db) {
  return db.all(`${SELECT_EVENTS} ORDER BY position`);
}

export function rowsOf(db, tables) {
  return Object.fromEntries(tables.map((table) => [table, [...comparableRows(db, table)]]));
}

/** Everything that a refused call must leave as it was. */
export function stateOf(db) {
  return rowsOf(db, ['events', 'local_values', 'outbox']);
}

/** Hands one till's events to another, with no hub between them. */
export const send = (from, to) => to.station.context.ledger.receive(eventsOf(from.db));

export function exchange(one, other) {
  send(one, other);
  send(other, one);
}

/** The cash that a ledger file has booked. */
export function cashIn(file) {
  const db = openForReading(file, stationSchema.migrations);
  const { cash = 0 } = balances(db);
  db.close();
  return cash;
}

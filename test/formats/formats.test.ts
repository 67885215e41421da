import { readFileSync } from 'node:fs';
import { describe, expect, onTestFinished, test } from 'vitest';
import { orderByNumber } from '../../src-main/features/sales/index.ts';
import { Db, balances, openSqlite, parkedCount } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { tempFolder } from '../support/folders.ts';
import { payInCash, standingOf } from '../support/invoices.ts';
import { eventsOf, openLedger, rowsOf } from '../support/ledger.ts';
import { refundAmount } from '../support/returns.ts';
import { eventCountsOf, figuresOf } from './figures.ts';
import { filesOf, keptReleases, openCopy, recordOf, unpack } from './kept-shops.ts';

const ADVICE =
  'Add a migration instead, or if this format is not released yet, remake its file with "npm run keep-shop".';

function connect(path) {
  const db = new Db(openSqlite(path, {}));
  onTestFinished(() => db.close());
  return db;
}

/** Each table, index and trigger by name, whatever its comments and spacing. */
function definitionsIn(db) {
  const rows = db.all(`SELECT name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'`);
  const bare = (sql) => sql.replaceAll(/--.*/g, '').replaceAll(/\s+/g, ' ');
  return Object.fromEntries(rows.map(({ name, sql }) => [name, bare(sql)]));
}

function changesBetween(...dbs) {
  const [before, after] = dbs.map(definitionsIn);
  return Object.keys({ ...before, ...after })
    .filter((name) => before[name] !== after[name])
    .map((name) => `${name} was changed in place. ${ADVICE}`);
}

test('the shop of the first release is kept', () => {
  expect(keptReleases().map((release) => recordOf(release).format)).toContain(1);
});

describe.each(keptReleases())('the shop that release %s made', (release) => {
  const { format, at, figures, events } = recordOf(release);
  const packed = readFileSync(filesOf(release).ledger);

  async function open() {
    const till = await openCopy(packed, tempFolder(), at);
    onTestFinished(() => till.close());
    return till;
  }

  test('has the tables that the migrations up to its format still make', () => {
    const fresh = connect(':memory:');
    for (let version = 1; version <= format; version++)
      for (const part of schema.migrations)
        if (part.version === version) fresh.sqlite.exec(part.sql);

    const kept = connect(unpack(packed, tempFolder()));

    expect(kept.sqlite.pragma('user_version', { simple: true })).toBe(format);
    expect(changesBetween(kept, fresh)).toEqual([]);
  });

  test('holds every event type of its release, and each can still be read', () => {
    const kept = connect(unpack(packed, tempFolder()));
    const known = schema.types.map(({ type, version }) => `${type}@${version}`);

    expect(eventCountsOf(kept)).toEqual(events);
    expect(Object.keys(events).filter((name) => !known.includes(name))).toEqual([]);
  });

  test('opens with its chains whole, and reads the same figures', async () => {
    const till = await open();

    expect(till.verify()).toMatchObject({ ok: true });
    expect(await figuresOf(till)).toMatchObject(figures);
    expect(balances(till.db)).toEqual(figures.balances);
  });

  test('gives the same rows to a new register that has only its events', async () => {
    const { db } = await open();
    const newcomer = openLedger(schema);

    newcomer.receive(eventsOf(db));

    expect([parkedCount(db), parkedCount(newcomer.db)]).toEqual([0, 0]);
    expect(rowsOf(newcomer.db, schema.projections)).toEqual(rowsOf(db, schema.projections));
  });

  test('finishes the sale on its counter, refunds an old one and collects an invoice', async () => {
    const till = await open();
    const first = orderByNumber(till.db, 'A-000001');
    const last = Math.max(...figures.orders.map((row) => Number(/^A-(\d+)/.exec(row)?.[1] ?? 0)));
    const [invoice] = (await till.call('invoices.list', { search: 'INV-A-00001' })).rows;

    const bill = await till.bill();
    await till.call('cart.payCash', bill);
    await refundAmount(till, first.id, '2');
    await payInCash(till, invoice.id, '40');

    const { number } = await till.call('orders.get', { id: bill.orderId });
    expect(number).toBe(`A-${String(last + 1).padStart(6, '0')}`);
    expect(await standingOf(till, invoice.id)).toMatch(/ 6000$/);
    // The chalk is 13.28, and cash rounds to 0.05.
    expect(balances(till.db).cash).toBe(figures.balances.cash + 1330 - 200 + 4000);
    expect(till.verify()).toMatchObject({ ok: true });
  });
});

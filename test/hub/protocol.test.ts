import pg from 'pg';
import { expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { acknowledged } from '../../src-main/features/attention/events.ts';
import { shopEdited } from '../../src-main/features/shop/events.ts';
import { defineEvent, eventsAfter, joinStorage, linkAt } from '../../src-main/ledger/index.ts';
import { features } from '../../src-main/station/features.ts';
import { expectSameTables, openRegisters, syncAll, totalsOf } from '../support/hub.ts';
import { openLedger } from '../support/ledger.ts';
import { dumpDatabase, sql } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';

const three = () => openRegisters(3, { readers: false });
const two = () => openRegisters(2, { readers: false });
const titlesOf = async (register) =>
  (await register.call('attention.list')).map(({ title }) => title);
/** A register that cannot count all that the others did must not be sure of a claim. */
const standingOf = ({ station }) => station.context.hub.claim(['card'], 'it', (is) => is);
const LOG = `SELECT encode(pg_read_binary_file('../log'), 'escape') AS log`;
const patiently = { timeout: 60_000, interval: 10 };

/** Sells, and answers the push that would send it. */
async function unsentSale(register, amount) {
  const { ledger, db } = register.station.context;
  const station = ledger.identity.stationId;
  const seq = ledger.heads()[station] ?? 0;
  await sellForCash(register, amount);
  const shop = (await register.call('shop.get')).shop.id;
  const events = eventsAfter(db, [{ station, seq }], 100);
  return { shop, station, after: { [station]: linkAt(db, station, seq) }, events };
}

test('a push that commits late is not skipped by a reader', async () => {
  const [a, b, c] = await three();
  const slow = new pg.Client(a.hubUrl);
  await slow.connect();
  onTestFinished(() => slow.end());
  await slow.query('BEGIN');
  await slow.query('SELECT holdfast.push($1)', [await unsentSale(a, '5.00')]);

  await sellForCash(b, '7.00');
  const pushing = b.sync();
  const blocked = `SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'`;
  await vi.waitFor(async () => expect(await sql(a.hubUrl, blocked)).toHaveLength(1), patiently);
  expect((await c.sync()).received).toBe(0);
  await slow.query('COMMIT');
  await pushing;
  await c.sync();

  expect(totalsOf(c)).toEqual([500, 700]);
});

test('a register that dies in the middle of a push holds nobody up', async () => {
  const [a, b] = await two();
  await sellForCash(a, '5.00');
  a.line.stallAfter('push');
  a.sync().catch(() => null);
  await sellForCash(b, '7.00');

  await vi.waitFor(async () => {
    await b.sync();
    expect(totalsOf(b)).toEqual([500, 700]);
  }, patiently);
});

test('the hub refuses a gap, and a different event under a number that it has', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const { hub } = a.station.context.hub.sync.session;
  const sale = await unsentSale(a, '5.00');
  const [first, ...rest] = sale.events;

  await expect(hub.call('push', { ...sale, events: rest })).rejects.toMatchObject({
    code: 'hub_went_back',
  });
  expect(await hub.call('push', { ...sale, events: [first] })).toBe(1);
  const other = [{ ...first, hash: 'f'.repeat(64) }, ...rest];
  await expect(hub.call('push', { ...sale, events: other })).rejects.toMatchObject({
    code: 'register_copied',
  });
  expect(await hub.call('push', sale)).toBe(rest.length);
});

test('a push that is refused leaves no copy in the server’s log, where no erasure would reach', async () => {
  const [a] = await openRegisters(1, { readers: false });
  const push = { ...(await unsentSale(a, '5.00')), shop: 'another' };
  const { hub } = a.station.context.hub.sync.session;

  await expect(hub.call('push', push)).rejects.toMatchObject({ code: 'hub_other_shop' });

  const [{ log }] = await sql(process.env.HOLDFAST_TEST_POSTGRES, LOG);
  expect(log).toContain('ready to accept connections');
  expect(log.includes(Buffer.from(JSON.stringify(push)).toString('base64'))).toBe(false);
});

test('a sale reaches the other register on a notice, and by polling when the notice is lost', async () => {
  const [a] = await openRegisters(1, { readers: false, syncsByItself: true });
  const b = await a.join({ syncsByItself: true });
  const seen = (totals) =>
    vi.waitFor(async () => {
      await a.clock.advance();
      expect(totalsOf(b)).toEqual(totals);
    }, patiently);

  await sellForCash(a, '5.00');
  await seen([500]);

  await b.station.context.hub.sync.session.hub.query('UNLISTEN *');
  await sellForCash(a, '7.00');
  await a.sync();
  await vi.waitFor(async () => {
    await a.clock.advance(100);
    expect(totalsOf(b)).toEqual([500, 700]);
  }, patiently);
});

test('any text arrives as it was typed', async () => {
  const [a, b] = await two();
  const awkward = `'); DROP SCHEMA holdfast; -- \\ \u0000 $body$ 😀 "`;
  a.station.context.ledger.write((tx) => tx.append(acknowledged, awkward, {}));
  await sellForCash(a, '5.00', awkward.replace('\u0000', ''));
  await syncAll(a, b);

  expect(b.db.get('SELECT 1 AS found FROM events WHERE subject = ?', awkward)).toEqual({
    found: 1,
  });
  expectSameTables(a, b);
});

test('an erasure takes the details out of the hub too', async () => {
  const [a, b] = await two();
  const { id } = await sellForCash(a, '5.00', 'Call 555-0142');
  await syncAll(a, b);
  expect(dumpDatabase(a.hubUrl).text).toContain('555-0142');

  b.station.context.ledger.erase(id);
  await syncAll(a, b);

  expect(dumpDatabase(a.hubUrl).text).not.toContain('555-0142');
  expectSameTables(a, b, await a.join({ key: null }));
});

test('events from a newer version wait in the ledger, and count after the upgrade', async () => {
  const [a, b] = await two();
  const applied = [];
  const tipped = defineEvent({
    type: 'jar.tipped',
    version: 1,
    payload: z.object({ amount: z.int() }),
    apply: (_db, { payload }) => void applied.push(payload.amount),
    describe: () => 'Tipped',
  });
  const newer = joinStorage([
    ...features.all.flatMap(({ storage }) => storage ?? []),
    { events: [tipped] },
  ]);
  a.station.close();
  const upgraded = openLedger(newer, { folder: a.folder });
  upgraded.write((tx) => tx.append(tipped, 'jar', { amount: 200 }));
  upgraded.close();
  await a.start();
  await sellForCash(a, '5.00');
  await syncAll(a, b);

  expect(totalsOf(b)).toEqual([500]);
  expect(await titlesOf(b)).toEqual(['Update Holdfast on this register']);
  expect(await standingOf(b)).toBe('apart');
  b.station.close();
  applied.length = 0;
  for (let opening = 0; opening < 2; opening++) openLedger(newer, { folder: b.folder }).close();
  expect(applied).toEqual([200]);
});

test('an event that cannot be applied is kept, and does not stop the rest', async () => {
  const [a, b] = await two();
  const misshapen = defineEvent({
    ...shopEdited,
    payload: z.object({ name: z.int() }),
    apply() {},
  });
  const schema = { ...a.station.context.ledger.schema, typeOf: () => misshapen };
  a.station.close();
  const faulty = openLedger(schema, { folder: a.folder });
  faulty.write((tx) => tx.append(misshapen, 'shop', { name: 7 }));
  faulty.close();
  await a.start();
  await sellForCash(a, '5.00');
  await syncAll(a, b);

  expect(totalsOf(b)).toEqual([500]);
  expect(await b.call('hub.status')).toMatchObject({ parked: 1 });
  expect(b.verify()).toMatchObject({ ok: true });
});

test('an event that was altered at the hub is refused, and the other registers’ still arrive', async () => {
  const [a, b, c] = await three();
  await sellForCash(a, '5.00');
  await a.sync();
  await sellForCash(b, '7.00');
  await b.sync();
  await sql(a.hubUrl, `UPDATE holdfast.events SET payload = replace(payload, ':500', ':50')`);
  await c.sync();

  expect(totalsOf(c)).toEqual([700]);
  expect(await titlesOf(c)).toEqual(['The hub’s copy of register A’s records is damaged']);
  expect(await standingOf(c)).toBe('apart');
});

test('a full disk takes none of a batch, and all of it later', async () => {
  const [a, b] = await two();
  await sellForCash(a, '5.00');
  await a.sync();
  b.db.sqlite.pragma('query_only = ON');
  await expect(b.sync()).rejects.toMatchObject({ code: 'disk_full' });
  expect(totalsOf(b)).toEqual([]);

  b.db.sqlite.pragma('query_only = OFF');
  await b.sync();
  expectSameTables(a, b);
});

test('a hub from a newer version is not written to', async () => {
  const [a] = await openRegisters(1, { readers: false });
  await sql(a.hubUrl, 'UPDATE holdfast.shop SET format = format + 1');
  await a.restart();
  await expect(a.sync()).rejects.toMatchObject({ code: 'newer_hub' });
});

import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import { DAY_MS } from '../../src-main/base/clock.ts';
import {
  balances,
  defineEvent,
  joinStorage,
  transfer,
  verifyLedger,
} from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { TestClock } from '../support/clock.ts';
import { tempFolder } from '../support/folders.ts';
import { eventsOf, openLedger, rowsOf } from '../support/ledger.ts';
import { openTill } from '../support/open-till.ts';
import { asEdit, sellForCash, stockItem } from '../support/selling.ts';

const ledgerOf = (till) => till.station.context.ledger;
const send = (from, to) => ledgerOf(to).receive(eventsOf(from.db));
const itemOf = async (till) => (await till.call('catalog.items')).rows[0];

async function joinedTills(count) {
  const tills = [await openTill({ shop: { key: null } })];
  await stockItem(tills[0], 'Chalk', { price: '5.00' });
  while (tills.length < count) tills.push(await openTill({ shop: null }));
  for (const till of tills.slice(1)) send(tills[0], till);
  return tills;
}

async function editItem(till, changes, variantChanges = {}) {
  const edit = asEdit(await itemOf(till), changes);
  const variants = [{ ...edit.variants[0], ...variantChanges }];
  await till.call('catalog.saveItem', { ...edit, variants });
}

const STEPS = {
  rename: (till, n) => editItem(till, { name: `Chalk ${n}` }),
  reprice: (till, n) => editItem(till, {}, { price: `${n}`, barcodes: [`code${n}`] }),
  sell: (till, n) => sellForCash(till, `${n}`, `note ${n}`),
  async setAside(till, n) {
    await till.ringUp(`${n}`);
    await till.call('cart.setAside');
  },
  async resumeAndPay(till) {
    const [sale] = (await till.call('cart.get')).aside;
    if (!sale) return;
    await till.call('cart.resume', { orderId: sale.orderId });
    const bill = await till.bill();
    await (bill.due > 0 ? till.call('cart.payCash', bill) : till.call('cart.setAside'));
  },
  async editTax(till, n) {
    const [tax] = await till.call('shop.taxes');
    const fields = { name: 'Tax', rate: `${n}`, kind: 'added', isDefault: n % 2 === 0 };
    await till.call('shop.saveTax', { id: tax?.id, ...fields });
  },
  erase(till) {
    const order = till.db.get('SELECT id FROM orders');
    if (order) ledgerOf(till).erase(order.id);
  },
  hear: (till, n, tills) => send(tills[n % tills.length], till),
  jump: (till, n) => till.clock.jump((n - 10) * 1000),
};

/** Keeps each station's own order, and takes turns between stations as `picks` says. */
function interleave(chains, picks) {
  const left = chains.map((chain) => [...chain]);
  const merged = [];
  for (let turn = 0; left.some((chain) => chain.length > 0); turn++) {
    const open = left.filter((chain) => chain.length > 0);
    merged.push(open[picks[turn % picks.length] % open.length].shift());
  }
  return merged;
}

test('stations’ events give the same tables in whatever order they arrive', async () => {
  const step = fc.tuple(
    fc.nat(2),
    fc.constantFrom(...Object.keys(STEPS)),
    fc.integer({ min: 1, max: 20 }),
  );
  const steps = fc.array(step, { minLength: 20, maxLength: 40 });
  const picks = fc.array(fc.nat(5), { minLength: 5, maxLength: 30 });
  const tables = [...schema.projections, 'personal_details'];

  await fc.assert(
    fc.asyncProperty(fc.constantFrom(2, 3), steps, picks, async (count, script, turns) => {
      const tills = await joinedTills(count);
      for (const [who, what, n] of script) await STEPS[what](tills[who % count], n, tills);
      const chains = tills.map((till) =>
        eventsOf(till.db).filter((event) => event.station === ledgerOf(till).identity.stationId),
      );

      const newcomers = [interleave(chains, turns), chains.toReversed().flat()].map((events) => {
        const ledger = openLedger(schema);
        ledger.receive(events);
        return ledger;
      });
      for (const till of tills) ledgerOf(till).receive(chains.flat());

      const [first, ...others] = [...tills, ...newcomers].map(({ db }) => rowsOf(db, tables));
      for (const other of others) expect(other).toEqual(first);
      expect(verifyLedger(newcomers[0].db, schema)).toMatchObject({ ok: true });
      for (const one of [...tills, ...newcomers]) one.close();
    }),
    { seed: 11, numRuns: 12, endOnFailure: true },
  );
});

test('edits of different fields both stand, and of one field the later does', async () => {
  const [a, b] = await joinedTills(2);
  await editItem(a, { name: 'Block chalk' }, { price: '6.00' });
  b.clock.skip(1000);
  await editItem(b, {}, { price: '7.00' });

  send(a, b);
  send(b, a);

  for (const till of [a, b])
    expect(await itemOf(till)).toMatchObject({ name: 'Block chalk', variants: [{ price: 700 }] });
});

test.each([
  ['a day', DAY_MS],
  ['a thousand years', 365_000 * DAY_MS],
])('an edit beats the one it follows, though that clock was %s ahead', async (_name, aheadMs) => {
  const [a, b] = await joinedTills(2);
  a.clock.jump(aheadMs);
  await editItem(a, { name: 'First' });
  send(a, b);
  await b.restart();
  await editItem(b, { name: 'Second' });
  send(b, a);

  const [earlier, later] = eventsOf(a.db).slice(-2);
  expect(later.hlc).toBeGreaterThan(earlier.hlc);
  expect((await itemOf(a)).name).toBe('Second');
});

test('a sale received twice counts once, and a gap or a forgery is refused', async () => {
  const [a, b] = await joinedTills(2);
  await sellForCash(a, '8.00');
  const [tender, sale] = eventsOf(a.db).slice(-2);

  expect(() => ledgerOf(b).receive([sale])).toThrow('events are missing');
  expect(() => ledgerOf(b).receive([tender, { ...sale, at: 1 }])).toThrow('does not match');
  expect(balances(b.db)).toEqual({ cash: 800, receivables: -800 });
  send(a, b);
  send(a, b);
  expect(balances(b.db)).toEqual({ cash: 800, sales: -800 });
  expect(() => ledgerOf(b).receive([{ ...sale, hash: 'x' }])).toThrow('differs from the one');
});

const captured = defineEvent({
  type: 'captured',
  version: 1,
  payload: z.object({ amount: z.int() }),
  apply() {},
  post: ({ subject, payload }) =>
    transfer('stripe_balance', 'card_pending', payload.amount, `capture:${subject}`),
});
const knowing = joinStorage([{ events: [captured] }]);

test('a fact that two stations learn from Stripe is booked once, as the earlier one saw it', () => {
  const [a, b] = [1000, 2000].map((ms) => openLedger(knowing, { clock: new TestClock(ms) }));
  for (const ledger of [a, b]) ledger.write((tx) => tx.append(captured, 'ch_1', { amount: 900 }));

  a.receive(eventsOf(b.db));
  b.receive(eventsOf(a.db));

  for (const { db } of [a, b]) {
    expect(balances(db)).toEqual({ stripe_balance: 900, card_pending: -900 });
    expect(db.all('SELECT at FROM journal_entries')).toEqual([{ at: 1000 }]);
  }
});

test('an event from a newer version is parked, and applied once after the upgrade', () => {
  const newer = openLedger(knowing);
  newer.write((tx) => tx.append(captured, 'ch_1', { amount: 900 }));
  const folder = tempFolder();
  const older = openLedger(joinStorage([]), { folder });

  older.receive(eventsOf(newer.db));

  expect(verifyLedger(older.db, older.schema)).toEqual({ ok: true, events: 1, entries: 0 });
  older.close();
  const upgraded = openLedger(knowing, { folder });
  expect(balances(upgraded.db)).toEqual({ stripe_balance: 900, card_pending: -900 });
  expect(upgraded.db.all('SELECT * FROM parked_events')).toEqual([]);
  expect(verifyLedger(upgraded.db, knowing)).toEqual({ ok: true, events: 1, entries: 1 });
});

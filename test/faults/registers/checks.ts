import assert from 'node:assert/strict';
import { SELECT_EVENTS, comparableRows } from '../../../src-main/ledger/index.ts';
import { schema } from '../../../src-main/station/features.ts';
import { itemOf } from './shop-moves.ts';

function sameRows(table, [first, ...others], rowsOf) {
  const textOf = (register) => new Set([...rowsOf(register)].map((row) => JSON.stringify(row)));
  const expected = textOf(first);
  for (const other of others) {
    const [odd] = textOf(other).symmetricDifference(expected);
    const holder = expected.has(odd) ? first : other;
    assert.ok(
      odd === undefined,
      `Table ${table} differs between ${first.name} and ${other.name}. Only ${holder.name} has ${odd}`,
    );
  }
}

export function tablesAreIdentical({ days }) {
  sameRows('events', days, ({ till }) => till.db.all(SELECT_EVENTS));
  for (const table of schema.projections)
    sameRows(table, days, ({ till }) => comparableRows(till.db, table));
}

export async function theHubHasEveryEvent({ hub, days: [{ till }] }) {
  const hashes = (rows) => rows.map(({ hash }) => hash).toSorted();
  assert.deepEqual(
    hashes(await hub.query('SELECT hash FROM holdfast.events')),
    hashes(till.db.all('SELECT hash FROM events')),
    'The hub’s events differ from the registers’',
  );
}

/** Orders that Stripe billed were on no counter, and have a check of their own. */
export function everySaleIsThereOnce({ model, days: [{ till }] }) {
  const orders = till.db.all(`SELECT id, number, total FROM orders WHERE id NOT GLOB 'in_*'`);
  for (const [id, receipts] of model.receipts) {
    const found = orders.find((order) => order.id === id);
    assert.ok(found, `Sale ${receipts[0].number} is lost`);
    const { number } = receipts.find((one) => one.number === found.number) ?? receipts[0];
    const total = receipts.reduce((all, one) => all + one.total, 0);
    assert.deepEqual(found, { id, number, total }, `Sale ${number} differs from its receipt`);
  }
  for (const { id, number } of orders)
    assert.ok(model.receipts.has(id), `Nobody made sale ${number}`);
}

/** A register and its copy each count on from the same number, until one of them rejoins. */
export function noNumberIsUsedTwice({ model, days: [{ till }] }) {
  const repeats = till.db.all(
    `SELECT number FROM (SELECT number FROM orders UNION ALL SELECT number FROM returns)
     GROUP BY number HAVING count(*) > iif(number GLOB ?, 2, 1)`,
    `${model.copiedLetter}-*`,
  );
  assert.ok(repeats.length === 0, `Number ${repeats[0]?.number} was used twice`);
}

export function moneyAddsUp({ model, days: [{ till }] }) {
  const total = (from) => till.db.get(`SELECT total(amount) AS total FROM ${from}`).total;
  const booked = (accounts) => total(`journal_lines WHERE account IN (${accounts})`);
  assert.deepEqual(
    {
      cash: booked(`'cash'`),
      stored: 0 - booked(`'gift_cards', 'store_credit'`),
      returned: total('(SELECT total AS amount FROM returns)'),
    },
    { cash: model.cash, stored: model.stored, returned: model.returned },
    'The books differ from the money that changed hands',
  );
}

export async function stockAddsUp({ model, goods, days: [{ till }] }) {
  for (const { name, variantId } of goods) {
    const { quantity } = (await till.call('stock.get', { variantId })).level;
    const counted = model.shelves.get(variantId);
    assert.equal(Number(quantity), counted, `The stock of ${name} is ${quantity}, not ${counted}`);
  }
}

export function everyVisitCounts({ model, days: [{ till }] }) {
  const { visits } = till.db.get('SELECT count(*) AS visits FROM visits');
  assert.equal(visits, model.visits, `The books have ${visits} visits, not ${model.visits}`);
}

export async function laterEditsWin({ model, goods, days: [first] }) {
  const expectLatest = (id, value) =>
    assert.ok(model.edits.get(id)?.has(value) ?? true, `${value} stands, but was typed over`);
  for (const one of goods)
    expectLatest(one.variantId, (await itemOf(first, one)).variants[0].price);
  for (const id of model.personal.keys())
    if (!model.erased.has(id))
      expectLatest(id, (await first.till.call('customers.get', { id })).notes);
}

/** In the bytes of every register's database, and in the hub's rows. */
export async function theErasedLeaveNoTrace({ model, hub, days }) {
  const details = await hub.query(
    'SELECT body FROM holdfast.personal_details UNION ALL SELECT payload FROM holdfast.events',
  );
  const places = [
    ['the hub', JSON.stringify(details)],
    ...days.map(({ name, till }) => [name, till.db.sqlite.serialize()]),
  ];
  for (const text of [...model.erased].flatMap((id) => model.personal.get(id) ?? []))
    for (const [place, bytes] of places)
      assert.ok(!bytes.includes(text), `Erased text ${text} is still on ${place}`);
}

export const SAMENESS_CHECKS = [tablesAreIdentical, theHubHasEveryEvent, noNumberIsUsedTwice];

export const MODEL_CHECKS = [
  everySaleIsThereOnce,
  moneyAddsUp,
  stockAddsUp,
  everyVisitCounts,
  laterEditsWin,
  theErasedLeaveNoTrace,
];

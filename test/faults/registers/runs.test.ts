import { afterAll, beforeAll, expect, test } from 'vitest';
import { Postgres } from '../../support/postgres.ts';
import { MODEL_CHECKS, SAMENESS_CHECKS } from './checks.ts';
import { playRegisters } from './play.ts';

let postgres;
beforeAll(async () => void (postgres = await Postgres.start()));
afterAll(() => postgres.remove());

/** One wrong row each, and what must be said of it. */
const DAMAGE = [
  ['tablesAreIdentical', 'UPDATE stock SET low_at = 1', /Table stock differs/],
  [
    'theHubHasEveryEvent',
    `DROP TRIGGER events_are_never_changed; UPDATE events SET hash = '' WHERE position = 1`,
    /hub’s events differ/,
  ],
  ['noNumberIsUsedTwice', `UPDATE orders SET number = 'Z-1'`, /Z-1 was used twice/],
  ['everySaleIsThereOnce', `UPDATE orders SET id = id || 'x'`, /is lost/],
  ['everySaleIsThereOnce', 'UPDATE orders SET total = total + 1', /differs from its receipt/],
  ['everySaleIsThereOnce', `INSERT INTO orders (id, stamps) VALUES ('x', '')`, /Nobody made/],
  [
    'moneyAddsUp',
    `UPDATE journal_lines SET account = 'cash' WHERE account = 'sales' AND entry NOT IN (SELECT entry FROM journal_lines WHERE account = 'cash')`,
    /books differ/,
  ],
  ['stockAddsUp', 'UPDATE stock SET level = level + 1000', /The stock of Chalk/],
  ['everyVisitCounts', `INSERT INTO visits (id, stamps) VALUES ('x', '')`, /visits, not/],
  ['laterEditsWin', 'UPDATE variants SET price = 1', /typed over/],
];

/** What each check says of its damage, which is then undone. */
async function complaintsAbout(fleet) {
  const { sqlite } = fleet.days[0].till.db;
  const said = [];
  for (const [name, damage] of DAMAGE) {
    sqlite.exec(`BEGIN; ${damage}`);
    const check = [...SAMENESS_CHECKS, ...MODEL_CHECKS].find((one) => one.name === name);
    said.push(await Promise.try(check, fleet).catch(({ message }) => message));
    sqlite.exec('ROLLBACK');
  }
  return said;
}

test('five registers end with the same books after every kind of trouble', async () => {
  const due = {
    'cut lines': 1,
    'stalled lines': 1,
    kills: 1,
    'wrong clocks': 1,
    'hub crashes': 1,
    'hubs put back': 1,
    'late joiners': 1,
    'copied registers': 1,
  };
  const { failure, counts } = await playRegisters(postgres, 1, { moves: 120, registers: 5, due });

  expect(failure).toBeNull();
  expect(counts.registers).toBe(5);
  expect(Object.keys(counts)).toEqual(expect.arrayContaining([...Object.keys(due), 'rejoins']));
  expect(counts.roles).toBeGreaterThan(0);
});

test('three registers do too, and each check notices a wrong row', async () => {
  let said;
  const inspect = async (fleet) => (said = await complaintsAbout(fleet));
  const due = { 'cut lines': 1, 'price changes': 1 };
  const { failure } = await playRegisters(postgres, 2, { moves: 100, registers: 3, due, inspect });

  expect(failure).toBeNull();
  expect(said).toEqual(DAMAGE.map(([, , complaint]) => expect.stringMatching(complaint)));
});

test.each([
  ['claims', /Two registers could both/],
  ['erasure', /Erased text \w+ is still on the hub/],
])('a run notices a hub without %s', async (without, complaint) => {
  const { failure } = await playRegisters(postgres, 1, { without, moves: 0, registers: 3 });

  expect(failure?.message).toMatch(complaint);
});

import { expect, test } from 'vitest';
import { Db, openSqlite } from '../../src-main/ledger/index.ts';

function openSums() {
  const db = new Db(openSqlite(':memory:', {}));
  db.sqlite.exec('CREATE TABLE sums (key TEXT PRIMARY KEY, amount INTEGER, writes INTEGER)');
  const sql = `INSERT INTO sums VALUES (?, ?, 1)
    ON CONFLICT DO UPDATE SET amount = amount + excluded.amount, writes = writes + 1`;
  return {
    db,
    add: (key, amount) => db.defer({ sql, keys: [key], amounts: [amount] }),
    rows: () => db.all('SELECT * FROM sums ORDER BY key').map(Object.values),
  };
}

test('a batch writes each sum once, and none that comes to nothing', () => {
  const { db, add, rows } = openSums();
  add('alone', 1);
  expect(rows()).toEqual([['alone', 1, 1]]);
  db.batch(() => {
    for (const amount of [5, 7]) add('cash', amount);
    for (const amount of [3, -3]) add('owed', amount);
  });
  expect(rows()).toEqual([
    ['alone', 1, 1],
    ['cash', 12, 1],
  ]);
});

test('what is rolled back inside a batch, or with it, is never written', () => {
  const { db, add, rows } = openSums();
  const fail = () => {
    add('cash', 100);
    throw new Error('No');
  };
  expect(() => db.transaction(() => db.batch(fail))).toThrow('No');
  db.transaction(() =>
    db.batch(() => {
      add('cash', 5);
      expect(() => db.transaction(fail)).toThrow('No');
      add('cash', 7);
    }),
  );
  expect(rows()).toEqual([['cash', 12, 1]]);
});

test('a question mark in a statement’s own text stays as it is', () => {
  const { db } = openSums();
  expect(db.get(`SELECT 'It''s ?' AS text, -- isn't it?\n ? AS bound, '?' AS mark`, 4)).toEqual({
    text: `It's ?`,
    bound: 4,
    mark: '?',
  });
});

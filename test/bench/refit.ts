import { Db, openSqlite } from '../../src-main/ledger/index.ts';
import { type Migration, migrate } from '../../src-main/ledger/migrations.ts';

/** By name, without what SQLite makes by itself. */
function partsOf(db: Db) {
  const parts = db.all<{ type: string; name: string; sql: string }>(
    `SELECT type, name, sql FROM sqlite_schema WHERE name NOT LIKE 'sqlite%'
     AND name NOT IN (SELECT name FROM pragma_table_list WHERE type = 'shadow') ORDER BY rowid`,
  );
  return new Map(parts.map((part) => [part.name, part]));
}

function columnsOf(db: Db, table: string) {
  return db.all('SELECT name FROM pragma_table_info(?)', table).map(({ name }) => `"${name}"`);
}

function reshape(db: Db, name: string, sql: string) {
  if (sql.startsWith('CREATE VIRTUAL')) {
    db.sqlite.exec(`DROP TABLE ${name}; ${sql}; INSERT INTO ${name} (${name}) VALUES ('rebuild')`);
    return;
  }
  db.sqlite.exec(`ALTER TABLE ${name} RENAME TO former; ${sql}`);
  const former = columnsOf(db, 'former');
  const kept = columnsOf(db, name).filter((column) => former.includes(column));
  db.sqlite.exec(
    `INSERT OR IGNORE INTO ${name} (${kept.join()}) SELECT ${kept.join()} FROM former; DROP TABLE former`,
  );
}

/**
 * Gives a built shop today's tables and indexes in seconds, for trying a change out. New tables and
 * columns stay empty, so its figures are not to be published.
 */
export function refit(path: string, migrations: readonly Migration[]) {
  const fresh = new Db(openSqlite(':memory:', {}));
  migrate(fresh, 0, migrations);
  const wanted = partsOf(fresh);
  const db = new Db(openSqlite(path, {}));
  db.sqlite.exec('PRAGMA foreign_keys = OFF; PRAGMA legacy_alter_table = ON');
  db.transaction(() => {
    for (const { type, name, sql } of [...partsOf(db).values()].toReversed()) {
      const next = wanted.get(name)?.sql;
      if (next === sql) continue;
      if (type === 'table' && next) reshape(db, name, next);
      else db.sqlite.exec(`DROP ${type} IF EXISTS ${name}`);
    }
    const held = partsOf(db);
    for (const { name, sql } of wanted.values()) if (!held.has(name)) db.sqlite.exec(sql);
  });
  db.close();
}

import { existsSync, rmSync, statSync } from 'node:fs';
import { Refusal } from '../base/refusal.ts';
import { Db, type OpenSqlite, damaged, explainUnreadable, openSqlite } from './database.ts';

/** "Hold" in ASCII: marks a SQLite file as ours. */
const APPLICATION_ID = 0x486f6c64;

/** One owner's part of a format version. All parts of a version commit together. */
export interface Migration {
  readonly version: number;
  readonly sql: string;
}

function bytesIn(path: string): number | null {
  return existsSync(path) ? statSync(path).size : null;
}

function latestVersion(migrations: readonly Migration[]): number {
  return Math.max(...migrations.map((migration) => migration.version));
}

/** The file's format version, 0 for an empty one. Refuses other programs' files and newer formats. */
function checkedVersion(db: Db, path: string, migrations: readonly Migration[]): number {
  const version = Number(db.sqlite.pragma('user_version', { simple: true }));
  const isEmpty = !db.get('SELECT 1 FROM sqlite_schema');
  if (!isEmpty && db.sqlite.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
    throw new Refusal(
      'corrupt_database',
      `${path} is not a Holdfast database. It has been left as it is.`,
    );
  }
  if (version > latestVersion(migrations)) {
    throw new Refusal(
      'newer_database',
      `${path} was written by a newer version of Holdfast. Update Holdfast to open it. It has been left as it is.`,
    );
  }
  return version;
}

export function migrate(db: Db, from: number, migrations: readonly Migration[]): void {
  for (let version = from + 1; version <= latestVersion(migrations); version++) {
    db.transaction(() => {
      for (const part of migrations) if (part.version === version) db.sqlite.exec(part.sql);
      db.sqlite.pragma(`application_id = ${APPLICATION_ID}`);
      db.sqlite.pragma(`user_version = ${version}`);
    });
  }
}

function prepared(path: string, connect: () => Db, prepare: (db: Db) => void): Db {
  let db: Db | undefined;
  try {
    db = connect();
    prepare(db);
    return db;
  } catch (error) {
    db?.close();
    throw explainUnreadable(error, path);
  }
}

/** Opens the file as its one writer, creating or migrating it as needed. */
export function openForWriting(
  path: string,
  migrations: readonly Migration[],
  open: OpenSqlite = openSqlite,
): Db {
  // SQLite would take it for a new file, and delete the write-ahead log: all that is left of it.
  if (bytesIn(path) === 0 && bytesIn(`${path}-wal`)) throw damaged(path);
  return prepared(
    path,
    () => new Db(open(path, {})),
    (db) => {
      const version = checkedVersion(db, path, migrations);
      db.sqlite.pragma('journal_mode = WAL');
      db.sqlite.pragma('synchronous = FULL');
      // On macOS a plain fsync stops at the drive's cache.
      db.sqlite.pragma('fullfsync = ON');
      db.sqlite.pragma('foreign_keys = ON');
      db.sizeCacheFor('the_counter');
      // Erased personal details must not linger in free pages.
      db.sqlite.pragma('secure_delete = ON');
      if (version > 0 && version < latestVersion(migrations)) {
        const copy = `${path}.format-${version}`;
        rmSync(copy, { force: true });
        db.run('VACUUM INTO ?', copy);
      }
      migrate(db, version, migrations);
    },
  );
}

/** Opens one unchanging snapshot of a file of today's format or an older one. */
export function openSnapshot(
  path: string,
  migrations: readonly Migration[],
): { db: Db; version: number } {
  const noShop = new Refusal('no_shop', `There is no shop at ${path}.`);
  // SQLite would delete the write-ahead log beside an empty file, and it may be all that is left.
  if (!bytesIn(path)) throw noShop;
  let version = 0;
  const db = prepared(
    path,
    () => new Db(openSqlite(path, { readonly: true })),
    (opened) => {
      opened.sqlite.exec('BEGIN');
      version = checkedVersion(opened, path, migrations);
      if (version === 0) throw noShop;
    },
  );
  return { db, version };
}

/** Opens one unchanging snapshot of the file, which a station may be writing to meanwhile. */
export function openForReading(path: string, migrations: readonly Migration[]): Db {
  const { db, version } = openSnapshot(path, migrations);
  if (version === latestVersion(migrations)) return db;
  db.close();
  throw new Refusal(
    'older_database',
    `${path} is from an older version of Holdfast. Open the shop once to update it.`,
  );
}

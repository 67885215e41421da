import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import type { ShopMode } from '../features/shop/index.ts';
import { Db, ledgerPath, openSqlite } from '../ledger/index.ts';

export const shopMode = z.enum(['practice', 'test', 'live']);

/** Where this user's shops are kept: a folder each for practice, test and live. */
export function defaultHome(env: NodeJS.ProcessEnv = process.env): string {
  if (env['HOLDFAST_HOME']) return env['HOLDFAST_HOME'];
  if (process.platform === 'win32') {
    return join(env['LOCALAPPDATA'] ?? join(homedir(), 'AppData', 'Local'), 'Holdfast');
  }
  if (process.platform === 'darwin')
    return join(homedir(), 'Library', 'Application Support', 'Holdfast');
  return join(env['XDG_DATA_HOME'] || join(homedir(), '.local', 'share'), 'holdfast');
}

/** The shop that was open last. Practice, on a first run. */
export function lastOpened(home: string): ShopMode {
  const path = join(home, 'last-opened');
  return (
    (existsSync(path) && shopMode.safeParse(readFileSync(path, 'utf8').trim()).data) || 'practice'
  );
}

export function rememberOpened(home: string, mode: ShopMode): void {
  mkdirSync(home, { recursive: true, mode: 0o700 });
  writeFileSync(join(home, 'last-opened'), mode, { flush: true });
}

/** The folder that a command means when it is given none. */
export function defaultFolder(home: string = defaultHome()): string {
  return join(home, lastOpened(home));
}

/** The mode that one of the home's own folders is for. Null for any other folder. */
export function slotOfFolder(folder: string): ShopMode | null {
  return shopMode.options.find((mode) => resolve(defaultHome(), mode) === resolve(folder)) ?? null;
}

/** Null for a file with no shop yet, or one that cannot be read. */
export function shopInFile(path: string): { id: string; mode: ShopMode } | null {
  let db: Db | undefined;
  try {
    // SQLite would delete the write-ahead log beside an empty file.
    if (statSync(path).size === 0) return null;
    db = new Db(openSqlite(path, { readonly: true, fileMustExist: true }));
    return db.get('SELECT id, mode FROM shop WHERE mode IS NOT NULL') ?? null;
  } catch {
    return null;
  } finally {
    db?.close();
  }
}

/** Null for a folder with no shop yet, or one that cannot be read: opening it then says why. */
export function modeOfFolder(folder: string): ShopMode | null {
  return shopInFile(ledgerPath(folder))?.mode ?? null;
}

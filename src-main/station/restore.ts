import { constants, existsSync, statSync } from 'node:fs';
import { copyFile, rename, rm, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { flushFile, flushFolder } from '../base/flush.ts';
import { Refusal } from '../base/refusal.ts';
import { bytesOfDatabase, fileStamp } from '../features/backups/index.ts';
import type { Ports } from '../features/ports.ts';
import type { ShopMode } from '../features/shop/index.ts';
import {
  Db,
  SIDE_FILES,
  foldWriteAheadLog,
  identity,
  ledgerPath,
  lockFolder,
  openForReading,
  removeDatabase,
  startNewChain,
} from '../ledger/index.ts';
import { copyApart } from './copy-apart.ts';
import { features, schema } from './features.ts';
import { shopInFile, slotOfFolder } from './home.ts';

export interface Restored {
  /** Where the ledger that was replaced now is. Null if there was none. */
  readonly keptAs: string | null;
}

export function stagedPath(folder: string): string {
  return join(folder, 'restoring.sqlite');
}

export function discardStaged(folder: string): Promise<void> {
  return removeDatabase(stagedPath(folder));
}

function explain(error: unknown, file: string, folder: string): Refusal {
  if (!(error instanceof Refusal)) {
    const message = `${file} could not be copied into ${folder}. Check both disks. Nothing was changed.`;
    return new Refusal('restore_failed', message, { cause: error });
  }
  if (!['corrupt_database', 'no_shop'].includes(error.code)) return error;
  const message = `${file} is damaged or is not a Holdfast backup. Nothing was changed.`;
  return new Refusal('bad_backup', message);
}

/** For a copy of the file, the rebuild that checks it, and the ledger that is kept. */
export async function demandRoom(folder: string, file: string, ports: Ports): Promise<void> {
  const neededBytes =
    2 * (await bytesOfDatabase(file)) + (await bytesOfDatabase(ledgerPath(folder)));
  if (ports.disk.freeBytes(folder) < neededBytes + 2 * ports.disk.reserveBytes)
    throw new Refusal(
      'no_room',
      `There is not enough free space in ${folder} for another copy of the ledger.`,
    );
}

/** Puts a verified copy of the backup beside the ledger, and answers its mode. The shop may be open. */
export async function stageRestore(
  folder: string,
  file: string,
  folderMode: ShopMode | null,
  ports: Ports,
  stop?: AbortSignal,
): Promise<ShopMode> {
  if (!(await stat(file).catch(() => null))?.isFile())
    throw new Refusal('not_found', `There is no file at ${file}.`);
  await discardStaged(folder);
  await demandRoom(folder, file, ports);
  await copyApart(ports, file, stagedPath(folder), stop).catch((error: unknown) => {
    throw explain(error, file, folder);
  });

  const [backup, current] = [shopInFile(stagedPath(folder)), shopInFile(ledgerPath(folder))];
  if (!backup) throw new Refusal('bad_backup', `${file} holds no shop. Nothing was changed.`);
  const mode = current?.mode ?? folderMode ?? backup.mode;
  if (backup.mode !== mode) {
    const message = `${file} is a backup of a ${backup.mode} shop, and ${folder} is for a ${mode} shop. Nothing was changed.`;
    throw new Refusal('wrong_mode', message);
  }
  if (current && current.id !== backup.id) {
    const message = `${file} is a backup of a different shop from the one in ${folder}. Nothing was changed.`;
    throw new Refusal('other_shop', message);
  }
  return mode;
}

function prepareStaged(folder: string, ports: Ports): void {
  const db = new Db(ports.openSqlite(stagedPath(folder), { fileMustExist: true }));
  const prepare = (replaced: Db | null): void =>
    db.transaction(() => {
      const was = identity.read(db);
      const formerChains = was ? [was.stationId] : [];
      startNewChain(db, ports.randomBytes);
      const now = ports.clock.now();
      for (const feature of features.all)
        feature.afterRestore?.({ db, replaced, formerChains, isNewRegister: false, now });
    });
  let replaced: Db | null = null;
  try {
    if (shopInFile(ledgerPath(folder)))
      replaced = openForReading(ledgerPath(folder), schema.migrations);
    prepare(replaced);
  } catch {
    // A damaged ledger can fail at any read. Every feature can do without it.
    prepare(null);
  } finally {
    replaced?.close();
    db.close();
  }
}

/** After this the ledger needs no write-ahead log, unless it is too damaged to take it in. */
function settleLedger(ledger: string): void {
  try {
    if (!statSync(ledger).size || foldWriteAheadLog(ledger)) return;
  } catch {
    return;
  }
  throw new Refusal('folder_in_use', `Another program is reading ${ledger}. Close it first.`);
}

async function keepLedger(folder: string, now: number): Promise<string | null> {
  const ledger = ledgerPath(folder);
  const endings = ['', '-wal'].filter((ending) => existsSync(ledger + ending));
  if (endings.length === 0) return null;
  const nameAt = (timeMs: number): string => join(folder, `replaced-${fileStamp(timeMs)}.sqlite`);
  let at = now;
  while (existsSync(nameAt(at)) || existsSync(`${nameAt(at)}-wal`)) at += 1000;
  const kept = nameAt(at);
  try {
    for (const ending of endings) {
      await copyFile(ledger + ending, kept + ending, constants.COPYFILE_FICLONE);
      await flushFile(kept + ending);
    }
  } catch (error) {
    await removeDatabase(kept);
    throw explain(error, ledger, folder);
  }
  await flushFolder(folder);
  return kept + endings[0];
}

/**
 * Makes the staged copy the ledger. The caller holds the folder's lock. Up to the one rename, a
 * crash leaves the old ledger whole; after it, the new one is.
 */
export async function swapInStaged(folder: string, ports: Ports): Promise<Restored> {
  const ledger = ledgerPath(folder);
  await flushFile(stagedPath(folder));
  settleLedger(ledger);
  const keptAs = await keepLedger(folder, ports.clock.now());
  // SQLite would play a log that was left behind into the restored file.
  for (const ending of SIDE_FILES) await rm(ledger + ending, { force: true });
  await flushFolder(folder);
  await rename(stagedPath(folder), ledger);
  await flushFolder(folder);
  return { keptAs };
}

export async function finishRestore(folder: string, ports: Ports): Promise<Restored> {
  prepareStaged(folder, ports);
  return swapInStaged(folder, ports);
}

/** Replaces the ledger in a folder that no station has open, or starts a new folder from a backup. */
export async function restoreShop(folder: string, file: string, ports: Ports): Promise<Restored> {
  const path = resolve(folder);
  const unlock = lockFolder(path);
  try {
    await stageRestore(path, resolve(file), slotOfFolder(path), ports);
    return await finishRestore(path, ports);
  } finally {
    await discardStaged(path).finally(unlock);
  }
}

import { execFile } from 'node:child_process';
import { hash } from 'node:crypto';
import { constants, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { z } from 'zod';
import { flushFile } from '../../src-main/base/flush.ts';
import { lastBackup } from '../../src-main/features/backups/backups.ts';
import { Db, ledgerPath, openSqlite } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { type Size, buildShop } from './history.ts';
import { refit } from './refit.ts';

export const SIZES: Record<string, Size> = {
  usual: { items: 10_000, customers: 5000, sales: 50_000, days: 730 },
  large: { items: 100_000, customers: 50_000, sales: 500_000, days: 1825 },
};

export type Shop = Size &
  Awaited<ReturnType<typeof buildShop>> & {
    readonly folder: string;
    readonly buildSeconds: number;
    readonly isRefitted: boolean;
  };

/** Changes with the tables, the events' shapes and the recipe for the history. */
function fingerprint(size: Size) {
  const shapes = schema.types.map(({ type, version, payload }) => [
    type,
    version,
    z.toJSONSchema(payload, { io: 'input', unrepresentable: 'any' }),
  ]);
  const recipe = ['history.ts', 'names.ts'].map((name) =>
    readFileSync(join(import.meta.dirname, name), 'utf8'),
  );
  return hash('sha256', JSON.stringify([size, schema.migrations, shapes, recipe]));
}

const notePath = (folder: string) => join(folder, 'built.json');

function noteIn(folder: string) {
  return existsSync(notePath(folder)) ? JSON.parse(readFileSync(notePath(folder), 'utf8')) : null;
}

/** Builds the shop unless the one in `home` is of today's format. With `mayRefit`, any will do. */
export async function cachedShop(home: string, name: string, mayRefit: boolean): Promise<Shop> {
  const folder = join(home, name);
  const size = SIZES[name];
  const note = noteIn(folder);
  const isCurrent = note?.fingerprint === fingerprint(size);
  if (note && mayRefit && !isCurrent) {
    refit(ledgerPath(folder), schema.migrations);
    const refitted = { ...note, fingerprint: fingerprint(size), isRefitted: true };
    writeFileSync(notePath(folder), JSON.stringify(refitted));
  } else if (!isCurrent || (note.isRefitted && !mayRefit)) {
    console.error(`Building the ${name} shop, with ${size.sales.toLocaleString('en')} sales…`);
    rmSync(folder, { recursive: true, force: true });
    // Apart, so that both are built at once and leave nothing in the memory of what is measured.
    await promisify(execFile)(process.execPath, [import.meta.filename, folder, name]);
  }
  const { fingerprint: _, ...built } = noteIn(folder);
  return { isRefitted: false, ...built, folder };
}

/** A copy to measure on, as it would be just after its hourly backup. */
export async function workingCopy(shop: Shop, folder: string): Promise<Shop> {
  mkdirSync(folder, { recursive: true });
  await copyFile(ledgerPath(shop.folder), ledgerPath(folder), constants.COPYFILE_FICLONE);
  // Or the system would still be writing it out while commits are timed.
  await flushFile(ledgerPath(folder));
  const db = new Db(openSqlite(ledgerPath(folder), {}));
  const { position } = db.get('SELECT max(position) AS position FROM events');
  lastBackup.write(db, { at: Date.now(), position, folder: join(folder, 'backups') });
  db.close();
  return { ...shop, folder };
}

if (import.meta.main) {
  const [folder, name] = process.argv.slice(2);
  const note = { fingerprint: fingerprint(SIZES[name]), ...(await buildShop(folder, SIZES[name])) };
  const { user, system } = process.cpuUsage();
  const took = {
    buildSeconds: Math.round(process.uptime()),
    buildCpuSeconds: Math.round((user + system) / 1e6),
  };
  writeFileSync(notePath(folder), JSON.stringify({ ...SIZES[name], ...note, ...took }));
}

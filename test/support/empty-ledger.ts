import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { ledgerPath, openForWriting } from '../../src-main/ledger/index.ts';
import { schema } from '../../src-main/station/features.ts';
import { scratchFolder } from './scratch.ts';

let bytes;

function migrated() {
  const folder = scratchFolder('tables');
  try {
    openForWriting(ledgerPath(folder), schema.migrations).close();
    return readFileSync(ledgerPath(folder));
  } finally {
    rmSync(folder, { recursive: true, maxRetries: 3 });
  }
}

/** Gives an empty folder a ledger with tables and no rows, as creating them is most of an opening. */
export function readyTables(folder) {
  if (!existsSync(folder) || readdirSync(folder).length > 0) return;
  writeFileSync(ledgerPath(folder), (bytes ??= migrated()));
}

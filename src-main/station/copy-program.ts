import { statSync } from 'node:fs';
import { constants, setPriority } from 'node:os';
import { Refusal, systemCodeOf } from '../base/refusal.ts';
import { copyLedger } from '../ledger/index.ts';
import { schema } from './features.ts';

/** This module is its own process's script, wherever a build has put it. */
export const programPath = import.meta.filename;
export const COPY_FLAG = '--holdfast-copy-ledger';

/** Null for success. Errors lose their class and code between processes, so those go as data. */
export type CopyFailure = { isRefusal: boolean; code: string; message: string } | null;

function answer(failure: CopyFailure): void {
  // Electron's utility processes have a port where Node's children have `send`.
  // Sending fails when the station has gone, and then nobody is left to tell.
  if (process.send) process.send({ failure }, (error: Error | null) => error && process.exit(1));
  else process.parentPort.postMessage({ failure });
}

/** A smaller ledger is copied and checked within seconds. */
const LARGE_BYTES = 100 * 1024 * 1024;

/** Checking a large ledger keeps a core busy for minutes, and the counter must come first. */
function giveWay(path: string): void {
  try {
    if (statSync(path).size > LARGE_BYTES) setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The copy says what is wrong with the file, and can be made at any priority.
  }
}

const [flag, from, to] = process.argv.slice(-3);
if (flag === COPY_FLAG && from && to) {
  // It lives until the station has its answer and ends it, or until the station is gone.
  if (process.send && !process.connected) process.exit(1);
  process.on('disconnect', () => process.exit(1));
  giveWay(from);
  copyLedger(from, to, schema).then(
    () => answer(null),
    (error: unknown) =>
      answer({
        isRefusal: error instanceof Refusal,
        code: systemCodeOf(error),
        message: error instanceof Error ? error.message : '',
      }),
  );
}

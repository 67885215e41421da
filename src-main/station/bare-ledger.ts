import { Refusal } from '../base/refusal.ts';
import type { Ports } from '../features/ports.ts';
import { Ledger, lockFolder } from '../ledger/index.ts';
import { schema } from './features.ts';

/** A folder's ledger with no feature started, so that a command sets off no outside work. */
export function openBareLedger(folder: string, ports: Ports): Ledger {
  return new Ledger({ ...ports, folder, schema, currentStaff: () => null, onChanged() {} });
}

/** Locks the folder for a command. `advice` says what to do if a station has it. */
export function claimFolder(folder: string, advice: string): () => void {
  try {
    return lockFolder(folder);
  } catch (error) {
    if (!(error instanceof Refusal && error.code === 'folder_in_use')) throw error;
    throw new Refusal(error.code, `Holdfast is running on ${folder}. ${advice}`);
  }
}

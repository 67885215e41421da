import { resolve } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { Refusal } from '../../base/refusal.ts';
import {
  type ExportKind,
  backUpShop,
  defaultFolder,
  exportCsv,
  resetPinInFolder,
  restoreShop,
  systemPorts,
  verifyShop,
} from '../../station/index.ts';

export interface ShopOptions {
  readonly data?: string;
}

export function folderOf({ data }: ShopOptions): string {
  return resolve(data ?? defaultFolder());
}

export function verify(options: ShopOptions): void {
  const verdict = verifyShop(folderOf(options));
  if (!verdict.ok) throw new Refusal('bad_ledger', verdict.problem);
  console.log(
    `The ledger is sound. Events: ${verdict.events}. Journal entries: ${verdict.entries}.`,
  );
}

interface CsvOptions {
  readonly from?: string;
  readonly to?: string;
  readonly register?: string;
  readonly excel?: true;
}

export function printCsv(
  kind: ExportKind,
  { from, to, register, excel, ...options }: ShopOptions & CsvOptions,
): Promise<void> {
  const asked = { range: from || to ? { from, to } : undefined, register, forExcel: excel };
  const pieces = Readable.from(exportCsv(folderOf(options), kind, Date.now(), asked));
  return pipeline(pieces, process.stdout, { end: false });
}

export async function backUp(file: string, options: ShopOptions): Promise<void> {
  await backUpShop(folderOf(options), file);
  console.log(`Backed up to ${resolve(file)}, and verified.`);
}

export async function resetPin(owner: string | undefined, options: ShopOptions): Promise<void> {
  const { name, pin } = await resetPinInFolder(folderOf(options), systemPorts(), owner);
  console.log(`The new PIN for ${name} is ${pin}. The reset is in the audit.`);
}

export async function restore(file: string, options: ShopOptions): Promise<void> {
  const folder = folderOf(options);
  const { keptAs } = await restoreShop(folder, file, systemPorts());
  console.log(`Restored ${resolve(file)} to ${folder}.`);
  if (keptAs !== null) console.log(`The ledger that it replaced is kept as ${keptAs}.`);
  console.log('Start Holdfast with Stripe in reach, to find the card payments made since.');
}

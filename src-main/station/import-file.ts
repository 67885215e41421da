import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Refusal, systemCodeOf } from '../base/refusal.ts';
import { refuseWhileJoining } from '../features/hub/index.ts';
import {
  type Choices,
  type ImportKind,
  type Layout,
  type Plan,
  type Question,
  finishAtOnce,
  importAtOnce,
  readImport,
} from '../features/import/index.ts';
import type { Ports } from '../features/ports.ts';
import { findShop, foundShop } from '../features/shop/index.ts';
import { type Db, type Ledger, type Tx, ledgerPath, openForReading } from '../ledger/index.ts';
import { checkFileSize } from '../sheets/index.ts';
import { claimFolder, openBareLedger } from './bare-ledger.ts';
import { schema } from './features.ts';
import { shopInFile } from './home.ts';

export interface ImportRequest {
  readonly folder: string;
  readonly kind: ImportKind;
  readonly file: string;
  readonly choices: Choices;
  /** Corrections to the guessed columns, each by its header or its number from 1. Empty is none. */
  readonly columns: Readonly<Record<string, string>>;
  readonly isDryRun: boolean;
  /** For a new shop. One that exists must have the same, if it is given. */
  readonly currency: string | undefined;
  readonly mode: 'test' | 'live';
}

export type ImportResult =
  | { readonly question: Question }
  | { readonly plan: Plan; readonly layout: Layout; readonly isNewShop: boolean };

async function bytesOf(file: string): Promise<Buffer> {
  try {
    checkFileSize((await stat(file)).size);
    return await readFile(file);
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const why = systemCodeOf(error) === 'ENOENT' ? 'does not exist' : 'cannot be read as a file';
    throw new Refusal('unreadable_file', `${file} ${why}.`, { cause: error });
  }
}

/** What the file cannot say is left for Settings. A currency's code starts with its country's. */
function found(tx: Tx, { mode, currency = 'USD' }: ImportRequest): void {
  const { timeZone, locale } = new Intl.DateTimeFormat().resolvedOptions();
  const country = /^(EU|X)/.test(currency)
    ? (new Intl.Locale(locale).maximize().region ?? 'US')
    : currency.slice(0, 2);
  const address = { line1: '', city: '', region: '', postalCode: '', country };
  foundShop(tx, mode, currency, {
    name: 'My shop',
    address,
    timeZone,
    locale,
    taxRounding: 'order',
    receiptFooter: '',
  });
}

/** Stands in for a shop that is not made unless its import succeeds. */
function scratchShop(request: ImportRequest, ports: Ports): Ledger {
  const folder = mkdtempSync(join(tmpdir(), 'holdfast-'));
  try {
    const ledger = openBareLedger(folder, {
      ...ports,
      disk: { reserveBytes: 0, freeBytes: () => Infinity },
      openSqlite: (_path, options) => ports.openSqlite(':memory:', options),
    });
    ledger.write((tx) => found(tx, request));
    return ledger;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function columnsIn({ columns: all }: Layout, asked: ImportRequest['columns']): Choices['columns'] {
  const entries = Object.entries(asked).map(([field, name]): [string, number | null] => {
    const named = all.findIndex(({ header }) => header.toLowerCase() === name.toLowerCase());
    if (name === '' || named >= 0) return [field, name === '' ? null : named];
    if (/^[1-9]\d{0,5}$/.test(name)) return [field, Number(name) - 1];
    throw new Refusal(
      'bad_column',
      `The file has no column “${name}”. It has ${all.map(({ header }) => header).join(', ')}.`,
    );
  });
  return Object.fromEntries(entries);
}

async function preview(
  db: Db,
  request: ImportRequest,
  bytes: Buffer,
  ports: Ports,
): ReturnType<typeof readImport> {
  const { kind, choices, columns, currency } = request;
  const held = findShop(db)?.currency;
  if (currency !== undefined && currency !== held)
    throw new Refusal('wrong_currency', `This shop sells in ${held}, not ${currency}.`);
  const read = (all: Choices): ReturnType<typeof readImport> =>
    readImport(db, kind, bytes, all, ports.clock.now(), new AbortController().signal);
  let reading = await read(choices);
  if (reading.layout && Object.keys(columns).length > 0)
    reading = await read({ ...choices, columns: columnsIn(reading.layout, columns) });
  const failure = 'plan' in reading && reading.plan.failure;
  if (failure)
    throw new Refusal(
      'no_good_rows',
      `No row can be imported. Row ${failure.row}: ${failure.detail}`,
    );
  return reading;
}

/** Imports in one transaction, so that a failed or killed command leaves the folder's shop as it was. */
export async function importFile(request: ImportRequest, ports: Ports): Promise<ImportResult> {
  const { folder, isDryRun } = request;
  const path = ledgerPath(folder);
  const bytes = await bytesOf(request.file);
  const closers: (() => void)[] = [];
  const kept = <Opened extends { close(): void }>(opened: Opened): Opened => {
    closers.unshift(() => opened.close());
    return opened;
  };
  function openToWrite(): Ledger {
    kept({
      close: claimFolder(
        folder,
        'Import from its screen, or close it first. --dry-run works meanwhile.',
      ),
    });
    const ledger = kept(openBareLedger(folder, ports));
    // A transaction that fits the cache is written once.
    ledger.db.sizeCacheFor('an_import_alone');
    ledger.write(finishAtOnce);
    return ledger;
  }
  try {
    const writer = !isDryRun && existsSync(path) ? openToWrite() : null;
    const db = writer?.db ?? (shopInFile(path) && kept(openForReading(path, schema.migrations)));
    const own = db && findShop(db) ? db : null;
    const reading = await preview(
      own ?? kept(scratchShop(request, ports)).db,
      request,
      bytes,
      ports,
    );
    if ('question' in reading) return { question: reading.question };
    const { plan, layout } = reading;
    if (isDryRun) return { plan, layout, isNewShop: !own };
    const late = (writer ?? openToWrite()).write((tx) => {
      refuseWhileJoining(tx.db);
      if (!own) found(tx, request);
      return importAtOnce(tx, plan);
    });
    const summary = { ...plan.summary, notes: [...plan.summary.notes, ...late] };
    return { plan: { ...plan, summary }, layout, isNewShop: !own };
  } finally {
    for (const close of closers) close();
  }
}

import assert from 'node:assert/strict';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import { Postgres, newDatabase } from '../support/postgres.ts';
import { itemAt } from './names.ts';
import { tradeElsewhere } from './other-register.ts';
import { type Served, launchBrowser, serve, startStripe } from './served.ts';
import type { Shop } from './shops.ts';
import { spread } from './timings.ts';
import { CounterWindow } from './window.ts';

const MIN_SCANS = 10;
const MAX_SCANS = 100;
const IMPORTED_ITEMS = 60_000;
const PIECE_BYTES = 384 * 1024;

/** Scans from the start of the work to its end. `work` is told when enough have been timed. */
async function scanDuring(window: CounterWindow, work: (enough: AbortSignal) => Promise<unknown>) {
  const enough = new AbortController();
  const ms = [];
  let isOver = false;
  const scanning = async () => {
    while (ms.length < MAX_SCANS) {
      const sample = await window.scanItem();
      if (isOver) break;
      ms.push(sample);
    }
    enough.abort();
  };
  await Promise.all([scanning(), work(enough.signal).finally(() => (isOver = true))]);
  assert.ok(ms.length >= MIN_SCANS, `the work lasted only ${ms.length} scans`);
  return spread(ms);
}

function newItems(shop: Shop) {
  const rows = Array.from({ length: IMPORTED_ITEMS }, (_, row) => {
    const { name, category, variants } = itemAt(shop.items + row);
    const [{ sku, barcodes, price }] = variants;
    return [`${name} no. ${row}`, category, sku, barcodes[0], price, 12];
  });
  return Buffer.from(
    stringify([['Name', 'Category', 'SKU', 'Barcode', 'Price', 'Stock'], ...rows]),
  );
}

async function importing({ call }: Served, file: Buffer) {
  const id = await call('import.open', { kind: 'items', fileName: 'new.csv', size: file.length });
  for (let offset = 0; offset < file.length; offset += PIECE_BYTES) {
    const base64 = file.subarray(offset, offset + PIECE_BYTES).toString('base64');
    await call('import.send', { id, offset, base64 });
  }
  await call('import.read', { id });
  const { summary } = await call('import.start', { id });
  assert.equal(summary.counts.added, IMPORTED_ITEMS, 'the items imported');
}

/** Every sale ever made, again and again. */
async function exporting({ call }: Served, enough: AbortSignal) {
  while (!enough.aborted) {
    const { id } = await call('exports.open', { kind: 'sales' });
    while (!enough.aborted && !(await call('exports.read', { id })).isLast);
  }
}

/** It outlasts the scans by minutes, and ends with the station. */
function backingUp({ call }: Served, enough: AbortSignal) {
  const scanned = new Promise((resolve) => enough.addEventListener('abort', resolve));
  return Promise.race([call('backups.now'), scanned]);
}

/** Takes in another register's sales, and between them sends the hub its own past. */
async function catchingUp({ call }: Served, hubUrl: string, sales: number, enough: AbortSignal) {
  const lastNumber = `B-${String(sales).padStart(6, '0')}`;
  const hasAll = async () =>
    (await call('scanning.identify', { code: lastNumber })).is === 'receipt';
  await call('hub.connect', { address: hubUrl });
  while (!enough.aborted && !(await hasAll())) {
    await sleep(500);
    assert.equal((await call('hub.summary')).problem, null);
  }
  const { rows } = await call('orders.list', { search: 'B-000001' });
  assert.ok(
    rows.some(({ number }) => number === 'B-000001'),
    'the other register’s sales arrive',
  );
  await call('hub.disconnect');
}

export async function measureBusy({ large }: Record<string, Shop>) {
  await using stripe = await startStripe(large);
  await using browser = await launchBrowser();
  async function during(work: (served: Served, enough: AbortSignal) => Promise<unknown>) {
    await using served = await serve(large, stripe);
    await using window = await CounterWindow.open(browser, large, served, 'Sell');
    return await scanDuring(window, (enough) => work(served, enough));
  }
  async function duringSync() {
    const postgres = await Postgres.start({ durable: true });
    try {
      const { url } = await newDatabase(postgres.url);
      const sales = await tradeElsewhere(large, join(large.folder, 'other-register'), url);
      return await during((served, enough) => catchingUp(served, url, sales, enough));
    } finally {
      await postgres.remove();
    }
  }
  const file = newItems(large);
  const details = {
    export: await during(exporting),
    import: await during((served) => importing(served, file)),
    sync: await duringSync(),
    backup: await during(backingUp),
  };
  const worst = Math.max(...Object.values(details).map(({ p95 }) => p95));
  return { figures: { scanWhileBusyMs: worst }, details };
}

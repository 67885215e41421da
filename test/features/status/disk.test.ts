import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { MINUTE_MS } from '../../../src-main/base/clock.ts';
import { balances, openSqlite } from '../../../src-main/ledger/index.ts';
import { ordersAt, problemsAt } from '../../support/counter-view.ts';
import { INTEGRATIONS, openCardTill } from '../../support/open-card-till.ts';
import { intentsAt, sellByCard, watchRequests } from '../../support/stripe-side.ts';

const NO_LIMIT = 2 ** 30;

/** SQLite's own page limit stands for the disk, and deleting the reserve file raises it. */
async function openOnSmallDisk(integration, reservePages) {
  let limit = NO_LIMIT;
  const refusals = [];
  function openLimited(path, options) {
    const sqlite = openSqlite(path, options);
    const transaction = sqlite.transaction.bind(sqlite);
    sqlite.transaction = (work) =>
      transaction((...args) => {
        const freed = existsSync(join(dirname(path), 'reserve.bin')) ? 0 : reservePages;
        sqlite.pragma(`max_page_count = ${limit + freed}`);
        try {
          return work(...args);
        } catch (error) {
          refusals.push(error.code);
          throw error;
        }
      });
    return sqlite;
  }
  const till = await openCardTill({ integration, ports: { openSqlite: openLimited } });
  function fill() {
    const { sqlite } = till.db;
    sqlite.exec('VACUUM');
    limit = sqlite.pragma('page_count', { simple: true });
    till.freeBytes = 0;
  }
  function free() {
    limit = NO_LIMIT;
    till.freeBytes = 10 ** 12;
  }
  return { till, fill, free, refusals };
}

/** Long enough that recording it needs new pages. */
async function startLongSale(till) {
  for (let line = 0; line < 39; line++) await till.ringUp('1.00');
  await till.startCard('1.00');
}

test('a disk that is nearly full is in Attention within a minute, and sales go on', async () => {
  const till = await openCardTill();
  till.freeBytes = 400 * 1024 * 1024;
  await till.clock.advance(MINUTE_MS);

  expect((await till.call('status.get')).disk).toBe('low');
  expect(await problemsAt(till)).toEqual(['The disk is nearly full']);
  await sellByCard(till, '5.00');
  expect(await ordersAt(till)).toEqual([[500, 'Paid']]);
});

describe.each(INTEGRATIONS)('with the %s reader and SQLITE_FULL', (integration) => {
  test('the payment under way is recorded on the reserve, and no other starts', async () => {
    const { till, fill, free, refusals } = await openOnSmallDisk(integration, 64);
    await startLongSale(till);
    fill();
    await till.tap();

    expect(refusals).toEqual(['SQLITE_FULL']);
    expect(await ordersAt(till)).toEqual([[4000, 'Paid']]);
    expect(await problemsAt(till)).toEqual(['The disk is full or cannot be written to']);
    expect((await till.call('payments.get')).unavailable.cause).toBe('disk');
    await expect(till.ringUp('2.00')).rejects.toMatchObject({ code: 'disk_full' });

    free();
    await till.clock.advance(10_000);
    expect((await till.call('status.get')).disk).toBe('ok');
    await sellByCard(till, '2.00');
    expect(balances(till.db)).toEqual({ sales: -4200, stripe_balance: 4200 });
  });

  test('with no reserve either, the hold waits quietly and is booked when there is room', async () => {
    const { till, fill, free, refusals } = await openOnSmallDisk(integration, 1);
    await startLongSale(till);
    fill();
    await till.tap();
    const seen = watchRequests(till);
    await till.clock.advance(10 * MINUTE_MS);

    expect(new Set(refusals)).toEqual(new Set(['SQLITE_FULL']));
    expect(seen.length).toBeLessThan(80);
    expect(intentsAt(till)).toEqual([['requires_capture', 0]]);
    expect((await till.payment()).problem).toContain('The disk is full');
    expect((await till.call('cart.get')).sale.total).toBe(4000);

    free();
    await till.clock.advance(MINUTE_MS);
    expect(till.simulator.records().charges).toMatchObject([{ amount_captured: 4000 }]);
    expect(await ordersAt(till)).toEqual([[4000, 'Paid']]);
    expect(till.verify().ok).toBe(true);
  });
});

test('a card payment that cannot be written down is never sent to Stripe', async () => {
  const { till, fill } = await openOnSmallDisk('terminal_js', 64);
  const bill = await till.ringUp('5.00');
  fill();
  const note = 'n'.repeat(500);
  const fillCart = async () => {
    for (let line = 0; line < 50; line++)
      await till.call('cart.addCustom', { amount: '0.01', note });
  };
  await expect(fillCart()).rejects.toMatchObject({ code: 'disk_full' });

  const { due } = await till.bill();
  await expect(till.call('payments.start', { ...bill, due })).rejects.toThrow('The disk is full');
  await till.clock.advance(MINUTE_MS);
  expect(intentsAt(till)).toEqual([]);
});

test('a station that closes just after its disk fills leaves no timer to keep the process alive', async () => {
  const { till, fill } = await openOnSmallDisk('terminal_js', 0);
  for (let line = 0; line < 39; line++) await till.ringUp('1.00');
  fill();
  await expect(till.call('cart.payCash', await till.bill())).rejects.toThrow('disk');
  await till.clock.advance();
  expect((await till.call('status.get')).disk).toBe('full');

  till.close();
  await till.clock.advance();
  expect(till.clock.pendingTimers).toBe(0);
});

import { expect, test } from 'vitest';
import { balances, eventsAfter } from '../../src-main/ledger/index.ts';
import { expectSameTables, openRegisters, ordersOf, syncAll } from '../support/hub.ts';
import { sql } from '../support/postgres.ts';
import { sellForCash } from '../support/selling.ts';
import { levelOf, sell, shelve } from '../support/stock.ts';

test('a sale that is uploaded twice is one sale, and comes out of stock once', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  const chalk = await shelve(a, 'Chalk', { tracked: true, level: '10' });
  await syncAll(a, b);
  await sell(a, chalk, '2');

  a.line.loseNextReply('push');
  await expect(a.sync()).rejects.toMatchObject({ code: 'hub_unreachable' });
  a.line.mend();
  await syncAll(a, b);

  const { session } = a.station.context.hub.sync;
  const { ledger } = a.station.context;
  const station = ledger.identity.stationId;
  const events = eventsAfter(a.db, [{ station, seq: 0 }], 1000);
  const shop = (await a.call('shop.get')).shop.id;
  const again = { shop, station, after: { [station]: { seq: 0, hash: '' } }, events };
  expect(await session.hub.call('push', again)).toBe(0);

  await syncAll(a, b);
  expect(await sql(a.hubUrl, 'SELECT count(*)::int FROM holdfast.events')).toEqual([
    { count: a.db.all('SELECT id FROM events').length },
  ]);
  for (const register of [a, b]) {
    expect(ordersOf(register)).toEqual([{ number: 'A-000001', total: 800 }]);
    expect(await levelOf(register, chalk)).toBe('8');
  }
  expectSameTables(a, b);
});

test('two registers that sell offline give different numbers, and the takings add up', async () => {
  const [a, b] = await openRegisters(2, { readers: false });
  for (const { line } of [a, b]) line.cut();
  await sellForCash(a, '5.00');
  await sellForCash(b, '7.00');
  await expect(b.sync()).rejects.toMatchObject({ code: 'hub_unreachable' });
  const { state, waiting } = await b.call('hub.summary');
  expect(state).toBe('cut_off');
  expect(waiting).toBeGreaterThan(0);

  for (const { line } of [a, b]) line.mend();
  await syncAll(a, b);

  for (const register of [a, b]) {
    expect(ordersOf(register)).toEqual([
      { number: 'A-000001', total: 500 },
      { number: 'B-000001', total: 700 },
    ]);
    expect(balances(register.db)).toMatchObject({ cash: 1200, sales: -1200 });
    expect(await register.call('hub.summary')).toMatchObject({ state: 'in_step', waiting: 0 });
  }
  expectSameTables(a, b);
});

test('card payments at two registers are each captured once', async () => {
  const [a, b] = await openRegisters(2);
  for (const [register, amount] of [
    [a, '5.00'],
    [b, '7.00'],
  ]) {
    await register.startCard(amount);
    await register.tap();
  }
  await syncAll(a, b);

  expect(balances(b.db)).toMatchObject({ sales: -1200, stripe_balance: 1200 });
  expect([...(await a.call('attention.list')), ...(await b.call('attention.list'))]).toEqual([]);
  expectSameTables(a, b);
});

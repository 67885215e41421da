import { expect, test } from 'vitest';
import { schema } from '../../../src-main/station/features.ts';
import { eventsOf, exchange, openLedger, rowsOf } from '../../support/ledger.ts';
import { openOffline, openTill } from '../../support/open-till.ts';
import { deliver, levelOf, namesOn, sell, shelve, waste } from '../../support/stock.ts';

const TABLES = ['stock', 'stock_movements', 'stock_costs', 'stock_deliveries'];

async function twoRegisters(stock) {
  const a = await openOffline();
  const variantId = await shelve(a, 'Chalk', stock);
  const b = await openTill({ shop: null, clock: a.clock });
  const sync = () => exchange(a, b);
  sync();
  const levels = async () => [await levelOf(a, variantId), await levelOf(b, variantId)];
  return { a, b, variantId, sync, levels };
}

test('stock of 3, with 2 sold on each of two registers, is −1 on both and flagged', async () => {
  const { a, b, variantId, sync, levels } = await twoRegisters({ tracked: true, level: '3' });
  await sell(a, variantId, '2');
  await sell(b, variantId, '2');
  expect(await levels()).toEqual(['1', '1']);
  sync();

  expect(await levels()).toEqual(['-1', '-1']);
  for (const till of [a, b]) {
    expect((await till.call('orders.list')).rows).toHaveLength(2);
    expect(await namesOn(till, 'negative')).toEqual(['Chalk']);
    expect((await till.call('attention.list')).map(({ key }) => key)).toContain('stock-below-zero');
    expect(till.verify()).toMatchObject({ ok: true });
  }
});

test('a sale of 2 from 10 that arrives twice leaves 8', async () => {
  const { b, variantId, sync, levels } = await twoRegisters({ tracked: true, level: '10' });
  await sell(b, variantId, '2');
  sync();
  sync();
  expect(await levels()).toEqual(['8', '8']);
});

test('a count keeps the sales that another register made after it', async () => {
  const { a, b, variantId, sync, levels } = await twoRegisters({ tracked: true, level: '10' });
  await a.call('stock.edit', { variantId, level: '9' });
  await sell(b, variantId, '2');
  sync();
  expect(await levels()).toEqual(['7', '7']);
});

test('the tables are the same wherever one register’s events fall among the other’s', async () => {
  const { a, b, variantId, sync, levels } = await twoRegisters({});
  for (const step of [
    () => sell(b, variantId, '30'),
    () => b.call('stock.edit', { variantId, tracked: true, level: '11', cost: '1' }),
    () => a.call('stock.edit', { variantId, tracked: true, level: '10', lowAt: '2' }),
    () => sell(b, variantId, '4'),
    () => deliver(a, [{ variantId, quantity: '6', cost: '2' }]),
    () => waste(b, variantId, '1'),
  ]) {
    await a.clock.advance(1000);
    await step();
  }
  const [ofA, ofB] = [a, b].map(({ db, station }) =>
    eventsOf(db).filter((event) => event.station === station.context.ledger.identity.stationId),
  );
  sync();

  // The later of the two openings, and only what followed it: 10 − 4 + 6 − 1.
  expect(await levels()).toEqual(['11', '11']);
  for (let cut = 0; cut <= ofB.length; cut++) {
    const ledger = openLedger(schema);
    ledger.receive([...ofB.slice(0, cut), ...ofA, ...ofB.slice(cut)]);
    expect(rowsOf(ledger.db, TABLES)).toEqual(rowsOf(a.db, TABLES));
  }
});

// Loaded ahead, so that the station's own lazy import settles within a turn of the test clock.
import 'stripe';
import { expect, onTestFinished, test } from 'vitest';
import { Host, systemPorts } from '../../src-main/station/index.ts';
import { TestClock } from '../support/clock.ts';
import { tempFolder } from '../support/folders.ts';
import { openHost } from '../support/open-host.ts';

test('a first run opens the stocked practice shop', async () => {
  const host = await Host.open({
    home: tempFolder(),
    pageFolder: tempFolder(),
    ports: systemPorts(),
  });
  onTestFinished(() => host.close());

  expect(await host.call('cart.scan', { code: '012345678905' })).toMatchObject({
    value: { is: 'added' },
  });

  expect(await host.call('shop.get', {})).toMatchObject({ value: { shop: { mode: 'practice' } } });
  expect(await host.call('cart.get', {})).toMatchObject({
    value: { sale: { lines: [{ name: 'Loose chalk 300 g', unitPrice: 1250 }], total: 1328 } },
  });
});

test('the practice shop has an overdue invoice and a part-paid one', async () => {
  const { call } = await openHost();
  expect((await call('invoices.list')).rows.map(({ status }) => status)).toEqual([
    'overdue',
    'part_paid',
  ]);
});

test('after its weeks of sales, the practice shop has full shelves and one low item', async () => {
  const { call } = await openHost();
  const { rows } = await call('stock.list', { withCosts: true });
  expect(rows.find(({ sku }) => sku === 'CHALK-300')).toMatchObject({
    level: { quantity: '14' },
    costs: { cost: 610 },
  });
  expect(rows.filter(({ level }) => level.state !== 'enough')).toMatchObject([
    { name: 'Finger tape', level: { quantity: '2', state: 'low' } },
  ]);
});

test('the practice account has a website’s payouts and dispute to look at, none of them in the books', async () => {
  const clock = new TestClock();
  const { call } = await openHost({ ports: systemPorts({ clock, pinCost: 2 }) });
  await clock.advance();
  await call('money.refresh');
  const { rows } = await call('money.payouts');
  expect(rows).toHaveLength(6);
  expect((await call('money.overview')).disputes).toMatchObject([{ amount: 4500, isOurs: false }]);
  expect(await call('attention.list')).toEqual([]);
  await call('practice.payOut');
  await expect(call('practice.payOut')).rejects.toThrow('nothing to pay out');
});

test('the practice shop has a plan of each kind and a member in each standing', async () => {
  const { call } = await openHost();
  const kinds = (await call('plans.list')).map(({ terms }) => terms.kind);
  expect(new Set(kinds)).toEqual(new Set(['recurring', 'term', 'pack', 'pass']));
  const standings = await Promise.all(
    [1, 4, 5, 6, 7, 8, 9, 10, 11].map(async (place) => {
      const customerId = `practice-customer-${place}`;
      const { is, mayEnter } = (await call('memberships.of', { customerId })).standing;
      return mayEnter ? `${is}, let in` : is;
    }),
  );
  expect(standings).toEqual([
    'in, let in',
    'no_classes',
    'expired',
    'frozen',
    'overdue, let in',
    'overdue',
    'not_started',
    'renewal_due, let in',
    'none',
  ]);

  const unsigned = [];
  for (const { customerId, name } of (await call('memberReports.today')).active.rows)
    if (!(await call('waivers.ofCustomer', { customerId })).standing.mayEnter) unsigned.push(name);
  expect(unsigned).toEqual(['Lena Beispiel']);
});

import assert from 'node:assert/strict';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { atCounter } from './counter.ts';
import { customerAt, itemAt } from './names.ts';
import type { Shop } from './shops.ts';
import { percentile, rounded, spread, timed } from './timings.ts';

const WITHOUT_INPUT = `attention.list audit.filters audit.list backups.get cart.get catalog.categories
  catalog.items customers.list deposits.list display.get frontDesk.get frontDesk.passes
  frontDesk.today giftCards.liabilities giftCards.list hub.status import.get invoices.ageing
  invoices.list memberReports.today money.overview money.payouts orders.list payees.accounts
  payments.get plans.list reconciliation.get shifts.closed shifts.get shifts.report staff.list
  status.get stock.deliveries stock.list stock.value stock.warnings waivers.settings`;

/** What the screens ask, about the best customer and the best seller where they ask about one. */
async function screensReads(till, { year: { range } }: Shop) {
  const first = async (name: string, input: unknown) => (await till.call(name, input)).rows[0];
  const customerId = (await first('customers.list', { search: customerAt(0).email })).id;
  const item = await first('catalog.items', { search: itemAt(0).variants[0].sku });
  const orderId = (await first('orders.list', { search: 'visa' })).id;
  const [{ id: staffId }] = (await till.call('audit.filters')).people;
  const variantId = item.variants[0].id;
  const each = (names: string, input: unknown) => names.split(/\s+/).map((name) => [name, input]);
  return [
    ...each(WITHOUT_INPUT, {}),
    ...each(
      `frontDesk.look frontDesk.visitsOf invoices.account memberships.of orders.ofCustomer
       savedCards.ofCustomer tags.of waivers.ofCustomer`,
      { customerId },
    ),
    ...each('email.onOrder links.onOrder memberships.onOrder returns.onOrder', { orderId }),
    ...each('stock.get stock.history', { variantId }),
    ...each('reports.margin memberReports.range', { range }),
    ...each('reports.range reports.margin memberReports.range', { range: 'last_30_days' }),
    ...each('orders.list stock.list invoices.list giftCards.list', { search: 'c' }),
    ...each('orders.list stock.list', { search: 'climbing shoe' }),
    ...each('catalog.items customers.list orders.list stock.list audit.list', { offset: 5000 }),
    ['customers.get', { id: customerId }],
    ['orders.get', { id: orderId }],
    ['catalog.items', { shelf: { categoryId: item.categoryId } }],
    ['stock.list', { list: 'low' }],
    ['audit.list', { staffId }],
  ];
}

/** How long the work took, and the longest that a scan would have waited for it. */
async function timedWithStall(work: () => Promise<unknown>) {
  let [isDone, stallMs] = [false, 0];
  const watching = (async () => {
    for (;;) {
      stallMs = Math.max(stallMs, await timed(nextTurn));
      if (isDone) return;
    }
  })();
  const ms = await timed(work).finally(() => (isDone = true));
  await watching;
  return { ms, stallMs };
}

/** No target names these. The slowest come first. */
export function measureReads({ large }: Record<string, Shop>) {
  return atCounter(large, async (till) => {
    const reads = [];
    for (const [call, input] of await screensReads(till, large)) {
      const runs = [];
      while (runs.length < 3) runs.push(await timedWithStall(() => till.call(call, input)));
      const median = (key: string) =>
        rounded(
          percentile(
            runs.map((run) => run[key]),
            0.5,
          ),
        );
      reads.push({ call, input, ms: median('ms'), stallMs: median('stallMs') });
    }
    return { details: reads.toSorted((a, b) => b.ms - a.ms) };
  });
}

export function measureReport({ large }: Record<string, Shop>) {
  return atCounter(large, async (till) => {
    const { range, sales, netSales } = large.year;
    const ms = [];
    while (ms.length < 7) {
      const start = performance.now();
      const { takings } = await till.call('reports.range', { range });
      ms.push(performance.now() - start);
      assert.deepEqual(
        [takings.sales.count, takings.netSales],
        [sales, netSales],
        'the year’s sales',
      );
    }
    const details = { sales, first: rounded(ms[0]), ...spread(ms) };
    return { figures: { yearReportMs: details.median }, details };
  });
}

import { expect, test, vi } from 'vitest';
import { openTill } from '../../support/open-till.ts';
import { shelve } from '../../support/stock.ts';

/** The tables and indexes that may be walked: none has a row for an ordinary sale or item. */
const SMALL = [
  'billed_memberships_paused',
  'billed_memberships_wanting',
  'bookings_accepted_parked',
  'bookings_to_cancel',
  'bookings_unanswered',
  'card_charges_failed',
  'card_refunds_made_elsewhere',
  'customer_erasures_due',
  'disputes',
  'gift_cards_overspent',
  'invoice_reversals',
  'invoices_unchecked',
  'links_with_news',
  'membership_members_doubled',
  'memberships_overused',
  'orders_doubled',
  'orders_overpaid',
  'orders_unpaid',
  'outbox',
  'over_refunded',
  'parked_events',
  'payee_routes_skipped',
  'payees',
  'payments_overpaid_back',
  'payments_owed_back',
  'payments_stray',
  'payments_unsettled',
  'renewals_unwanted',
  'sale_copies_doubled',
  'sales_aside_still_waiting',
  'shop',
  'sqlite_autoindex_staff_1',
  'stock_below_zero',
  'stock_that_is_low',
  'taxes',
  'unsent_mail',
  'z_reports_in_order',
];

test('a scan, a cash sale and what the screens then ask walk through no history', async () => {
  const till = await openTill();
  await shelve(till, 'Chalk', { tracked: true, level: '9' }, { sku: 'CH' });
  const spies = ['get', 'all', 'run'].map((method) => vi.spyOn(till.db, method));

  await till.call('cart.scan', { code: 'CH' });
  await till.call('cart.payCash', await till.bill());
  for (const name of ['cart.get', 'attention.list', 'display.get', 'shifts.get', 'stock.warnings'])
    await till.call(name);

  const scanned = spies
    .flatMap((spy) => [...spy.mock.calls])
    .flatMap(([sql, ...values]) => till.db.all(`EXPLAIN QUERY PLAN ${sql}`, ...values))
    .flatMap(({ detail }) => /^SCAN (?:.* INDEX )?(\w+)$/.exec(detail)?.[1] ?? []);
  expect([...new Set(scanned)].toSorted((a, b) => a.localeCompare(b))).toEqual(SMALL);
});

import { balances } from '../../src-main/ledger/index.ts';
import { exportedRows } from '../support/exports.ts';
import { PINS } from '../support/staff.ts';

// Released files are compared with these. Add a figure under a new name, and leave the others be.
const EXPORTS = {
  orders: ['sales', 'Number', 'Date', 'Total', 'Tax', 'Tips', 'Refunded'],
  items: ['items', 'Name', 'SKU', 'Barcode', 'Price'],
  stock: ['stock', 'Item', 'Stock', 'Cost', 'Value'],
  customers: ['customers', 'Name', 'Email', 'Phone'],
  members: ['members', 'Name', 'Plan', 'Paid until', 'Classes left', 'Tag'],
  invoices: ['invoices', 'Number', 'Customer', 'Due', 'Total', 'Owed'],
  giftCards: ['gift-cards', 'Sale', 'Balance'],
  payees: ['payees', 'Payee', 'Earned', 'Paid through Stripe', 'Settled by hand', 'Balance'],
};

export async function signInOwner(till) {
  const { people } = await till.call('staff.session');
  const { id: staffId } = people.find(({ name }) => name === 'Owner');
  await till.call('staff.signIn', { staffId, pin: PINS.owner });
}

/** What the shop reads from its file. It has no wording in it, since a release may change that. */
export async function figuresOf(till) {
  const { sale, aside } = await till.call('cart.get');
  const { people } = await till.call('staff.session');
  const figures = {
    balances: balances(till.db),
    staff: people.map(({ name }) => name).toSorted(),
    dueAtCounter: sale.due,
    parked: aside.map(({ total }) => total),
  };
  for (const [name, [kind, ...columns]] of Object.entries(EXPORTS)) {
    const rows = await exportedRows(till, kind);
    figures[name] = rows.map((row) => columns.map((column) => row[column]).join('|')).toSorted();
  }
  return figures;
}

/** How many events of each type and version a file holds. */
export function eventCountsOf(db) {
  const rows = db.all(
    `SELECT type || '@' || version AS name, count(*) AS count FROM events GROUP BY 1 ORDER BY 1`,
  );
  return Object.fromEntries(rows.map(({ name, count }) => [name, count]));
}

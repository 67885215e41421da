import { customerRows } from '../customers/index.ts';
import { giftCardRows } from '../gift-cards/index.ts';
import { ageingRows, invoiceRows } from '../invoices/index.ts';
import { saleLineRows, salesRows } from '../orders/index.ts';
import { payeeRows } from '../payees/index.ts';
import { dayRows, hourRows, itemsSoldRows, journalRows, summaryRows } from '../reports/index.ts';
import { shiftRows, zReportNumberOf } from '../shifts/index.ts';
import { itemRows, stockRows } from '../stock/index.ts';
import { payoutRows, stripeLineRows } from '../stripe-money/index.ts';
import { MEMBER_REPORTS } from './member-reports.ts';
import { memberRows } from './members.ts';
import { type Table, between, today } from './table.ts';

export const TABLES = {
  items: {
    title: 'Items',
    about: 'Every variant, with its codes, price, cost, taxes and stock.',
    hasPeriod: false,
    figures: ['Price', 'Stock', 'Cost', 'Low at'],
    rows: itemRows,
  },
  customers: {
    title: 'Customers',
    about: 'Names, addresses, ways to reach them, and notes.',
    hasPeriod: false,
    figures: [],
    rows: customerRows,
  },
  members: {
    title: 'Members',
    about: 'Each person on a plan or pack that has not ended, with their tag.',
    hasPeriod: false,
    figures: ['Paid until', 'Classes left', 'Birth date', 'Joined'],
    rows: (db, asked) => memberRows(db, today(db, asked)),
  },
  stock: {
    title: 'Stock',
    about: 'What is on the shelves, and its value at cost.',
    hasPeriod: false,
    figures: ['Stock', 'Low at', 'Cost', 'Value'],
    rows: stockRows,
  },
  invoices: {
    title: 'Invoices',
    about: 'Every invoice, with what it still owes and how late it is.',
    hasPeriod: false,
    figures: ['Issued', 'Due', 'Total', 'Owed', 'Days late'],
    rows: (db, asked) => invoiceRows(db, today(db, asked)),
  },
  ageing: {
    title: 'Invoice ageing',
    about: 'What is owed, by how late it is.',
    hasPeriod: false,
    figures: ['On', 'Invoices', 'Owed'],
    rows: (db, asked) => ageingRows(db, today(db, asked)),
  },
  'gift-cards': {
    title: 'Gift cards and store credit',
    about: 'The balance of each, without its code.',
    hasPeriod: false,
    figures: ['Issued', 'Balance'],
    rows: giftCardRows,
  },
  payees: {
    title: 'Payees',
    about: 'What each has earned and been paid.',
    hasPeriod: false,
    figures: ['Earned', 'Paid through Stripe', 'Settled by hand', 'Balance'],
    rows: payeeRows,
  },
  journal: {
    title: 'Journal',
    about: 'Date, account, debit, credit and reference, for an accountant.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Date', 'Debit', 'Credit'],
    rows: (db, asked) => journalRows(db, zReportNumberOf, between(asked), asked.register),
  },
  sales: {
    title: 'Sales',
    about: 'A row for each sale, with its total, tax, tips and refunds.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Total', 'Tax', 'Tips', 'Refunded', 'Date'],
    rows: (db, asked) => salesRows(db, between(asked), asked.register),
  },
  'sale-lines': {
    title: 'Sale lines',
    about: 'A row for each line of each sale, as it was charged.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Date', 'Quantity', 'Unit price', 'Discount', 'Net', 'Tax', 'Total'],
    rows: (db, asked) => saleLineRows(db, between(asked), asked.register),
  },
  summary: {
    title: 'Summary report',
    about: 'Takings, tenders, taxes, categories, staff, margin and what is owed.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['From', 'To', 'Count', 'Amount'],
    rows: async (db, asked) => summaryRows(db, await asked.days(), asked.register),
  },
  'sales-by-day': {
    title: 'Sales by day',
    about: 'Net sales on each day.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Date', 'Net sales'],
    rows: async (db, asked) => dayRows(db, await asked.days(), asked.register),
  },
  'sales-by-hour': {
    title: 'Sales by hour',
    about: 'Net sales in each hour of the clock.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Hour', 'Net sales'],
    rows: async (db, asked) => hourRows(db, await asked.days(), asked.register),
  },
  'items-sold': {
    title: 'Items sold',
    about: 'Every item that sold, best first, less returns.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Quantity', 'Returned', 'Net sales'],
    rows: async (db, asked) => itemsSoldRows(db, await asked.days(), asked.register),
  },
  shifts: {
    title: 'X and Z reports',
    about: 'Every line of each closed shift’s report, then the open shift’s.',
    hasPeriod: true,
    hasRegister: true,
    figures: ['Date', 'Count', 'Amount'],
    rows: (db, asked) => shiftRows(db, between(asked), asked.nowMs, asked.register),
  },
  payouts: {
    title: 'Payouts',
    about: 'What Stripe sent to the bank, as last read from Stripe.',
    hasPeriod: true,
    figures: ['Date', 'Arrives', 'Amount'],
    rows: (db, asked) => payoutRows(db, between(asked)),
  },
  'stripe-lines': {
    title: 'Money at Stripe',
    about: 'Each movement of the balance, with its fee, sale and payout.',
    hasPeriod: true,
    figures: ['Date', 'Amount', 'Fee', 'Net'],
    rows: (db, asked) => stripeLineRows(db, between(asked)),
  },
  ...MEMBER_REPORTS,
} satisfies Record<string, Table>;

export type ExportKind = keyof typeof TABLES;
export const EXPORTS = Object.keys(TABLES) as ExportKind[];

import type { Db } from '../../ledger/index.ts';
import { decimalText } from '../../pricing/index.ts';
import { type Unit, categoryName, variantLabel } from '../catalog/index.ts';
import { REASON_WORDS } from '../returns/index.ts';
import { staffName } from '../staff/index.ts';
import { JOINING_FEES } from './facts.ts';
import { type Sold, bestSellers } from './rollups.ts';
import { type Statement, type StatementRow, ifAny, totalled } from './statement.ts';
import type { Tally } from './tally.ts';

const MAX_ITEMS = 100;

export interface ItemRow {
  readonly id: string;
  readonly name: string;
  /** Sold less returned. Null for a row that sums unlike things. */
  readonly quantity: { readonly decimal: string; readonly unit: Unit } | null;
  readonly returned: number;
  /** Sold less returned. */
  readonly amount: number;
}

function largestFirst<Row extends { amount: number }>(rows: readonly Row[]): Row[] {
  return rows.toSorted((a, b) => b.amount - a.amount);
}

export function namedItem(db: Db, { units, ...row }: Sold): ItemRow {
  const label = variantLabel(db, row.id);
  return {
    ...row,
    name: label?.name ?? (row.id === JOINING_FEES ? 'Joining fees' : 'Custom amounts'),
    quantity: label ? { decimal: decimalText(units, 3), unit: label.unit } : null,
  };
}

/** The best sellers, then all the rest in one row, so that the column still adds up. */
export function itemRows(db: Db, startMs: number, endMs: number, register?: string): ItemRow[] {
  const { best, rest } = bestSellers(db, MAX_ITEMS, startMs, endMs, register);
  const rows = best.map((sold) => namedItem(db, sold));
  const { variants, ...sums } = rest;
  if (variants === 0) return rows;
  return rows.concat({
    id: 'rest',
    name: `All other items (${variants})`,
    quantity: null,
    ...sums,
  });
}

export function breakdownsOf(db: Db, tally: Tally): Statement[] {
  const ranked = (title: string, rows: StatementRow[]): Statement[] =>
    rows.length === 0 ? [] : [{ title, rows: totalled('Total', largestFirst(rows)) }];
  return [
    ...ranked(
      'Sales by category, less returns',
      tally.keys('category').map((id) => ({
        label: categoryName(db, id) ?? 'No category',
        amount: tally.of('category', id).amount,
      })),
    ),
    ...ranked(
      'Sales by staff',
      tally.keys('sale').map((id) => ({
        label: staffName(db, id || null) ?? 'Nobody signed in',
        ...tally.of('sale', id),
      })),
    ),
    ...ranked(
      'Returns by reason',
      Object.entries(REASON_WORDS).flatMap(([reason, words]) =>
        ifAny(words, tally.of('return', reason)),
      ),
    ),
  ];
}

export function drawerStatements(tally: Tally): Statement[] {
  const rows = [
    ...ifAny('Paid in', tally.credits('paid_in')),
    ...ifAny('Paid out', tally.credits('paid_out')),
    ...ifAny('Counts over or short', tally.credits('cash_variance')),
  ];
  return rows.length === 0 ? [] : [{ title: 'Cash drawers', rows }];
}

/** Not in X and Z reports: a fee is heard of hours later, and by any register. */
export function feeStatements(tally: Tally): Statement[] {
  const rows = ifAny('On this shop’s payments and disputes', tally.debits('stripe_fees'));
  return rows.length === 0 ? [] : [{ title: 'Stripe’s fees', rows }];
}

export function receivablesOf(accounts: Tally): Statement[] {
  const rows = ifAny('By customers', accounts.debits('receivables'));
  return rows.length === 0 ? [] : [{ title: 'Owed to the shop at the end', rows }];
}

/** What the shop owes, given every account's balance. */
export function liabilitiesOf(
  accounts: Tally,
  taxes: readonly { name: string; amount: number }[],
): Statement {
  return {
    title: 'Owed at the end',
    rows: [
      { label: 'On gift cards', amount: accounts.credits('gift_cards') },
      { label: 'In store credit', amount: accounts.credits('store_credit') },
      { label: 'To customers’ cards', amount: accounts.credits('unapplied') },
      ...ifAny('To payees', accounts.credits('payees')),
      ...taxes.map(({ name, amount }) => ({ label: `${name} collected to date`, amount })),
    ],
  };
}

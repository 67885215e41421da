import { ALL_TIME } from '../base/clock.ts';
import type { Db } from './database.ts';
import type { LedgerEvent } from './events.ts';

export type Account =
  | 'cash'
  /** Authorized on cards, not yet captured. */
  | 'card_pending'
  /** What Stripe has taken for the shop, less its fees. Payouts are not booked against it. */
  | 'stripe_balance'
  | 'stripe_fees'
  /** Taken outside Holdfast, such as on a standalone terminal. */
  | 'other_tenders'
  /** What orders still owe: a sale adds to it and each tender takes from it. */
  | 'receivables'
  /** Card money that is the customer's: it belongs to no sale, or its goods came back. */
  | 'unapplied'
  | 'sales'
  | 'refunds'
  | 'disputes'
  | 'write_offs'
  | 'tips'
  /** Cash rounding: a credit when the shop gains by it. */
  | 'rounding'
  /** Owed to holders, and never sales until spent. */
  | 'gift_cards'
  | 'store_credit'
  /** Where floats come from, and where counted cash goes. */
  | 'safe'
  | 'paid_in'
  | 'paid_out'
  /** What counts differed by: a debit when a drawer was short. */
  | 'cash_variance'
  /** Owed to payees: a credit as they earn it, and a debit as Stripe or the shop pays them. */
  | 'payees'
  /** The part of `sales` and of `tips` that is the payees' and not the shop's. */
  | 'payee_shares'
  | 'payee_tips'
  | `tax:${string}`;

export interface JournalEntry {
  /** For a fact learned from Stripe, made from Stripe's id: every station then books it once. */
  readonly key?: string;
  /** Debits are positive and credits negative. */
  readonly lines: readonly (readonly [Account, number])[];
}

export function transfer(
  debit: Account,
  credit: Account,
  amount: number,
  key?: string,
): JournalEntry {
  return {
    key,
    lines: [
      [debit, amount],
      [credit, -amount],
    ],
  };
}

/** One line of the journal, with the time and stamp of the event behind it. */
export interface Posting {
  readonly at: number;
  readonly stamp: string;
  readonly account: Account;
  readonly amount: number;
}

/** Answers how the journal changed: the new lines, and those they displaced with their signs turned. */
export function postEntry(db: Db, event: LedgerEvent, entry: JournalEntry): Posting[] {
  const amounts = new Map<Account, number>();
  let balance = 0;
  for (const [account, amount] of entry.lines) {
    amounts.set(account, (amounts.get(account) ?? 0) + amount);
    balance += amount;
  }
  if (balance !== 0) throw new Error(`Event ${event.id} is out of balance by ${balance}`);

  const { at, stamp } = event;
  const key = entry.key ?? event.id;
  const enter = (): number =>
    db.run(
      'INSERT OR IGNORE INTO journal_entries (key, stamp, event_id, at, subject) VALUES (?, ?, ?, ?, ?)',
      key,
      stamp,
      event.id,
      at,
      event.subject,
    );
  let postings: Posting[] = [];
  if (enter() === 0) {
    // Of two reports of one fact, the logically earlier stands, whichever arrived first.
    postings = db.all<Posting>(
      `SELECT at, stamp, account, -amount AS amount FROM journal_entries JOIN journal_lines ON entry = key
     WHERE key = ? AND stamp > ?`,
      key,
      stamp,
    );
    if (db.run('DELETE FROM journal_entries WHERE key = ? AND stamp > ?', key, stamp) === 0)
      return [];
    enter();
  }
  for (const [account, amount] of amounts) {
    if (amount === 0) continue;
    db.run(
      'INSERT INTO journal_lines (entry, account, amount) VALUES (?, ?, ?)',
      key,
      account,
      amount,
    );
    postings.push({ at, stamp, account, amount });
  }
  return postings;
}

export interface JournalLine extends Posting {
  readonly entry: string;
  readonly eventId: string;
  readonly eventType: string;
  readonly subject: string;
}

/** Every line, oldest entry first, and debits before credits. */
export function everyJournalLine(db: Db, period = ALL_TIME): IterableIterator<JournalLine> {
  return db.each<JournalLine>(
    `
    SELECT j.at, stamp, account, amount, entry, event_id AS eventId, type AS eventType, j.subject
    FROM journal_entries j CROSS JOIN journal_lines ON entry = key CROSS JOIN events ON id = event_id
    WHERE j.at >= ? AND j.at < ? ORDER BY j.at, stamp, amount DESC, account`,
    ...period,
  );
}

/** Every account's balance: debits less credits. Accounts at zero are left out. */
export function balances(db: Db): Record<string, number> {
  const rows = db.all<{ account: string; balance: number }>(
    'SELECT account, sum(amount) AS balance FROM journal_lines GROUP BY account HAVING balance <> 0',
  );
  return Object.fromEntries(rows.map((row) => [row.account, row.balance]));
}

import { type Storage, follow } from '../../ledger/index.ts';
import { paymentCaptured } from '../payments/index.ts';
import { claimLines } from './copies.ts';
import { feeCharged } from './events.ts';

/** The `stripe_` tables are this register's copy of Stripe's records, and no event is behind them. */
export const storage: Storage = {
  topics: ['money', 'orders'],
  events: [feeCharged],
  // A line can be read before its payment is known, as after a restore or from another register.
  follows: [
    follow(paymentCaptured, (db, { payload, subject }) =>
      claimLines(db, payload.chargeId, subject),
    ),
  ],
  projections: ['booked_fees'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE booked_fees (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;

        CREATE TABLE stripe_lines (
          id TEXT PRIMARY KEY,
          account_id TEXT NOT NULL,
          at INTEGER NOT NULL,
          kind TEXT NOT NULL,
          currency TEXT NOT NULL,
          amount INTEGER NOT NULL,
          fee INTEGER NOT NULL,
          source_id TEXT,
          parent_id TEXT,
          description TEXT,
          order_id TEXT,
          fee_unbooked INTEGER NOT NULL
        ) STRICT;
        CREATE INDEX stripe_lines_by_time ON stripe_lines (account_id, at);
        CREATE INDEX stripe_lines_by_source ON stripe_lines (source_id);
        CREATE INDEX stripe_lines_unclaimed ON stripe_lines (parent_id) WHERE order_id IS NULL;
        CREATE INDEX stripe_lines_to_book ON stripe_lines (at) WHERE fee_unbooked AND order_id IS NOT NULL;

        CREATE TABLE stripe_payouts (
          id TEXT PRIMARY KEY,
          account_id TEXT NOT NULL,
          at INTEGER NOT NULL,
          arrives_on INTEGER NOT NULL,
          currency TEXT NOT NULL,
          amount INTEGER NOT NULL,
          status TEXT NOT NULL,
          failure TEXT,
          bank_reference TEXT,
          itemised TEXT NOT NULL,
          is_traced INTEGER NOT NULL DEFAULT 0,
          traced_to TEXT
        ) STRICT;
        CREATE INDEX stripe_payouts_by_time ON stripe_payouts (account_id, at);
        CREATE INDEX stripe_payouts_by_status ON stripe_payouts (account_id, status);

        CREATE TABLE stripe_payout_lines (
          payout_id TEXT NOT NULL,
          line_id TEXT NOT NULL,
          PRIMARY KEY (payout_id, line_id)
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX stripe_payout_lines_by_line ON stripe_payout_lines (line_id);

        CREATE TABLE stripe_bookmarks (
          account_id TEXT PRIMARY KEY,
          read_up_to INTEGER NOT NULL,
          reading_up_to INTEGER,
          next_page TEXT
        ) STRICT;`,
    },
  ],
};

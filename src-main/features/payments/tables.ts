import type { Storage } from '../../ledger/index.ts';
import * as payment from './events.ts';
import {
  creditCancelled,
  creditMet,
  creditReopened,
  disputeAdvanced,
  paymentCredited,
  refundDropped,
  refundFailed,
  refundMade,
  refundRequested,
  repaidInCash,
} from './money-back-events.ts';

export const storage: Storage = {
  topics: ['payments', 'orders'],
  events: [
    ...Object.values(payment),
    paymentCredited,
    creditCancelled,
    creditMet,
    creditReopened,
    refundRequested,
    refundDropped,
    refundMade,
    refundFailed,
    repaidInCash,
    disputeAdvanced,
  ],
  projections: [
    'payments',
    'card_credits',
    'refund_requests',
    'card_refunds',
    'cash_repayments',
    'disputes',
    'register_heirs',
  ],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE payments (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          order_id TEXT,
          started_on TEXT,
          taken_by TEXT,
          register TEXT AS (coalesce(taken_by, started_on)),
          account_id TEXT,
          started_at INTEGER,
          started_by TEXT,
          amount INTEGER,
          currency TEXT,
          channel TEXT,
          is_deposit INTEGER NOT NULL DEFAULT 0,
          purpose TEXT,
          applied INTEGER NOT NULL DEFAULT 0,
          stripe_time INTEGER,
          intent_id TEXT,
          intent_created_at INTEGER,
          in_doubt INTEGER NOT NULL DEFAULT 0,
          declined_charge_id TEXT,
          decline_code TEXT,
          charge_id TEXT,
          authorized INTEGER NOT NULL DEFAULT 0,
          authorized_at INTEGER,
          tip INTEGER NOT NULL DEFAULT 0,
          card TEXT,
          capture_before INTEGER,
          captured INTEGER,
          released TEXT,
          owed INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX payments_by_order ON payments (order_id);
        CREATE INDEX payments_by_intent ON payments (intent_id);
        CREATE INDEX payments_by_charge ON payments (charge_id);
        CREATE INDEX payments_by_time_at_stripe ON payments (account_id, intent_created_at);
        CREATE INDEX payments_unsettled ON payments (started_at) WHERE captured IS NULL AND released IS NULL;
        CREATE INDEX payments_stray ON payments (started_at) WHERE purpose = 'stray';
        CREATE INDEX payments_given_up ON payments (register)
          WHERE charge_id IS NOT NULL AND (released IS NOT NULL OR purpose IN ('abandoned', 'stray'));
        CREATE INDEX payments_owed_back ON payments (started_at) WHERE owed > 0;
        CREATE INDEX payments_overpaid_back ON payments (started_at) WHERE owed < 0;

        CREATE TABLE card_credits (id TEXT PRIMARY KEY, payment_id TEXT NOT NULL, amount INTEGER NOT NULL) STRICT;
        CREATE INDEX card_credits_by_payment ON card_credits (payment_id);

        CREATE TABLE refund_requests (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          payment_id TEXT,
          amount INTEGER,
          station TEXT,
          at INTEGER,
          dropped TEXT,
          made INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX refund_requests_by_payment ON refund_requests (payment_id);
        CREATE INDEX refund_requests_open ON refund_requests (at) WHERE dropped IS NULL AND NOT made;

        CREATE TABLE card_refunds (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          payment_id TEXT,
          request_id TEXT,
          amount INTEGER,
          was_owed INTEGER,
          failed INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX card_refunds_by_payment ON card_refunds (payment_id);
        CREATE INDEX card_refunds_made_elsewhere ON card_refunds (was_owed) WHERE NOT was_owed;

        CREATE TABLE cash_repayments (id TEXT PRIMARY KEY, payment_id TEXT NOT NULL, amount INTEGER NOT NULL) STRICT;
        CREATE INDEX cash_repayments_by_payment ON cash_repayments (payment_id);

        CREATE TABLE disputes (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          payment_id TEXT,
          amount INTEGER,
          was_owed INTEGER,
          status TEXT,
          respond_by INTEGER
        ) STRICT;
        CREATE INDEX disputes_by_payment ON disputes (payment_id);

        CREATE TABLE register_heirs (id TEXT PRIMARY KEY, stamps TEXT NOT NULL, heir TEXT NOT NULL) STRICT;`,
    },
  ],
};

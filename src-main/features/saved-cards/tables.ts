import type { Storage } from '../../ledger/index.ts';
import * as event from './events.ts';

export const storage: Storage = {
  topics: ['savedCards'],
  events: [
    event.consentGiven,
    event.consentSent,
    event.linkWithdrawn,
    event.consentEnded,
    event.cardRead,
    event.madeDefault,
    event.cardRemoved,
    event.rulesEdited,
    event.cardChosen,
    event.chargeFailed,
    event.failureClosed,
  ],
  projections: ['card_consents', 'saved_cards', 'saved_card_rules', 'card_charges'],
  migrations: [
    {
      version: 1,
      sql: `
        -- A consent given for a payment has that payment's id.
        CREATE TABLE card_consents (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          customer_id TEXT,
          via TEXT,
          wording TEXT,
          asked_at INTEGER,
          asked_by TEXT,
          register TEXT,
          account_id TEXT,
          stripe_id TEXT,
          withdrawn INTEGER NOT NULL DEFAULT 0,
          outcome TEXT,
          card_id TEXT
        ) STRICT;
        CREATE INDEX card_consents_by_customer ON card_consents (customer_id);
        CREATE INDEX card_consents_open ON card_consents (register) WHERE outcome IS NULL;

        CREATE TABLE saved_cards (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          customer_id TEXT,
          stripe_customer_id TEXT,
          consent_id TEXT,
          saved_at INTEGER,
          stamp TEXT,
          face_in TEXT,
          -- The stamp of the last time that it was made the default.
          chosen TEXT NOT NULL DEFAULT '',
          removed INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX saved_cards_by_customer ON saved_cards (customer_id);

        CREATE TABLE saved_card_rules (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          later_limit INTEGER NOT NULL DEFAULT 0,
          wording TEXT NOT NULL DEFAULT ''
        ) STRICT;

        CREATE TABLE card_charges (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          order_id TEXT,
          card_id TEXT,
          customer_id TEXT,
          occasion TEXT,
          failure TEXT,
          closed INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX card_charges_failed ON card_charges (order_id) WHERE failure IS NOT NULL AND NOT closed;`,
    },
  ],
};

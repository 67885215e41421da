import { type Storage, follow } from '../../ledger/index.ts';
import { customerMerged } from '../customers/index.ts';
import { classGivenBack, classUsed, membershipEvents } from './events.ts';
import { markDoubled } from './problems.ts';

export const storage: Storage = {
  topics: ['memberships'],
  events: [...Object.values(membershipEvents), classUsed, classGivenBack],
  follows: [follow(customerMerged, (db, { subject }) => markDoubled(db, subject))],
  projections: ['membership_facts', 'memberships', 'membership_members', 'class_uses'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE membership_facts (
          membership_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          order_id TEXT,
          fact TEXT NOT NULL,
          PRIMARY KEY (membership_id, stamp)
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX membership_facts_by_order ON membership_facts (order_id) WHERE order_id IS NOT NULL;

        -- The last column is the whole membership. The others repeat what it is looked up by.
        CREATE TABLE memberships (
          id TEXT PRIMARY KEY,
          kind TEXT NOT NULL,
          payer_id TEXT NOT NULL,
          joined_on TEXT NOT NULL,
          renews_on TEXT,
          -- The first day on which it is over, or 9999-12-31.
          ends_on TEXT NOT NULL,
          cancelled_on TEXT,
          overdue_since TEXT,
          refunded INTEGER NOT NULL,
          -- Classes used beyond those that it had.
          overused INTEGER NOT NULL,
          membership TEXT NOT NULL
        ) STRICT;
        CREATE INDEX memberships_by_payer ON memberships (payer_id, ends_on);
        CREATE INDEX memberships_by_end ON memberships (ends_on);
        CREATE INDEX memberships_by_joining ON memberships (joined_on);
        CREATE INDEX memberships_by_renewal ON memberships (renews_on) WHERE renews_on IS NOT NULL;
        CREATE INDEX memberships_cancelled ON memberships (cancelled_on) WHERE cancelled_on IS NOT NULL;
        CREATE INDEX memberships_overused ON memberships (id) WHERE overused;
        CREATE INDEX memberships_overdue ON memberships (overdue_since) WHERE overdue_since IS NOT NULL;

        -- A refunded membership covers nobody.
        CREATE TABLE membership_members (
          membership_id TEXT NOT NULL,
          customer_id TEXT NOT NULL,
          ends_on TEXT NOT NULL,
          renews INTEGER NOT NULL,
          -- They are on another that renews, too.
          doubled INTEGER NOT NULL DEFAULT 0,
          PRIMARY KEY (membership_id, customer_id)
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX membership_members_by_customer ON membership_members (customer_id, ends_on);
        CREATE INDEX membership_members_doubled ON membership_members (customer_id) WHERE doubled;

        CREATE TABLE class_uses (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          membership_id TEXT,
          customer_id TEXT,
          at INTEGER,
          undone INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX class_uses_by_membership ON class_uses (membership_id);`,
    },
  ],
};

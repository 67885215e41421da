import type { Migration } from './migrations.ts';

/** The ledger's own tables that follow from the events. */
export const LEDGER_PROJECTIONS = ['journal_entries', 'journal_lines', 'erasures'] as const;

export const LEDGER_MIGRATIONS: readonly Migration[] = [
  {
    version: 1,
    sql: `
      CREATE TABLE events (
        position INTEGER PRIMARY KEY,
        id TEXT NOT NULL UNIQUE,
        station TEXT NOT NULL,
        seq INTEGER NOT NULL,
        hlc INTEGER NOT NULL,
        at INTEGER NOT NULL,
        staff TEXT,
        type TEXT NOT NULL,
        version INTEGER NOT NULL,
        subject TEXT NOT NULL,
        payload TEXT NOT NULL,
        personal_digest TEXT,
        hash TEXT NOT NULL,
        UNIQUE (station, seq)
      ) STRICT;
      CREATE INDEX events_by_subject ON events (subject);
      CREATE INDEX events_by_type ON events (type, hlc);
      CREATE INDEX events_by_staff ON events (staff, type, hlc) WHERE staff IS NOT NULL;
      CREATE TRIGGER events_are_never_changed BEFORE UPDATE ON events
        BEGIN SELECT RAISE(ABORT, 'events are append-only'); END;
      CREATE TRIGGER events_are_never_deleted BEFORE DELETE ON events
        BEGIN SELECT RAISE(ABORT, 'events are append-only'); END;

      CREATE TABLE personal_details (
        event_id TEXT PRIMARY KEY REFERENCES events (id),
        salt TEXT NOT NULL,
        body TEXT NOT NULL
      ) STRICT;
      CREATE TABLE erasures (subject TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;
      CREATE TABLE parked_events (
        event_id TEXT PRIMARY KEY REFERENCES events (id)
      ) STRICT, WITHOUT ROWID;

      CREATE TABLE journal_entries (
        key TEXT PRIMARY KEY,
        stamp TEXT NOT NULL,
        event_id TEXT NOT NULL,
        at INTEGER NOT NULL,
        subject TEXT NOT NULL
      ) STRICT, WITHOUT ROWID;
      CREATE INDEX journal_entries_by_time ON journal_entries (at, stamp);
      CREATE TABLE journal_lines (
        entry TEXT NOT NULL REFERENCES journal_entries (key) ON DELETE CASCADE,
        account TEXT NOT NULL,
        amount INTEGER NOT NULL,
        PRIMARY KEY (entry, account)
      ) STRICT, WITHOUT ROWID;

      CREATE TABLE outbox (
        id INTEGER PRIMARY KEY AUTOINCREMENT,
        kind TEXT NOT NULL,
        subject TEXT NOT NULL,
        refusal TEXT
      ) STRICT;

      CREATE TABLE local_values (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;`,
  },
];

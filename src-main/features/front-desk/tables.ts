import type { Storage } from '../../ledger/index.ts';
import { follows, visitClassAdded, visitOverridden, visitRecorded, visitUndone } from './events.ts';

export const storage: Storage = {
  topics: ['frontDesk'],
  events: [visitRecorded, visitOverridden, visitClassAdded, visitUndone],
  follows,
  projections: ['visits', 'day_passes'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE visits (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          at INTEGER,
          customer_id TEXT,
          day TEXT,
          hour INTEGER,
          membership_id TEXT,
          host_id TEXT,
          pass_id TEXT,
          classes_left INTEGER,
          flag TEXT,
          despite TEXT,
          reason TEXT NOT NULL DEFAULT '',
          undone INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX visits_by_day ON visits (day, undone, hour, at);
        CREATE INDEX visits_by_customer ON visits (customer_id, day, at);
        CREATE INDEX visits_by_host ON visits (host_id, day) WHERE host_id IS NOT NULL;
        CREATE INDEX visits_by_pass ON visits (pass_id) WHERE pass_id IS NOT NULL;

        -- A row for each line that sold day passes, of which some may be for nobody in particular.
        CREATE TABLE day_passes (
          id TEXT PRIMARY KEY,
          order_id TEXT NOT NULL,
          name TEXT NOT NULL,
          people INTEGER NOT NULL,
          -- For guests, as it was sold: its people times its quantity, less those whom it names.
          places INTEGER NOT NULL,
          starts_on TEXT,
          at INTEGER NOT NULL
        ) STRICT, WITHOUT ROWID;
        CREATE INDEX day_passes_by_order ON day_passes (order_id);
        CREATE INDEX day_passes_by_time ON day_passes (at);
        CREATE INDEX day_passes_by_start ON day_passes (starts_on) WHERE starts_on IS NOT NULL;`,
    },
  ],
};

import { z } from 'zod';
import { cacheStorage } from '../../cache/index.ts';
import { type Storage, defineEvent } from '../../ledger/index.ts';

/** For the audit. */
export const accountSwitched = defineEvent({
  type: 'account.switched',
  version: 1,
  payload: z.object({ accountId: z.string().nullable() }),
  apply() {},
  describe: ({ accountId }) =>
    accountId === null
      ? 'Payments go to the key’s own Stripe account again'
      : `Payments go to the connected Stripe account ${accountId}`,
});

/** Where a register's payments go from now on. It holds nothing of the key. */
export const accountLinked = defineEvent({
  type: 'account.linked',
  version: 1,
  payload: z.object({
    register: z.string(),
    platformId: z.string(),
    /** The key's own account, or the connected one that the register acts for. */
    accountId: z.string(),
    country: z.string(),
  }),
  apply: (db, { stamp, payload: { register, platformId, accountId, country } }) =>
    void db.run(
      `INSERT INTO account_links VALUES (?, ?, ?, ?, ?) ON CONFLICT DO UPDATE
       SET country = excluded.country, stamp = excluded.stamp WHERE excluded.stamp > stamp`,
      register,
      platformId,
      accountId,
      country,
      stamp,
    ),
});

export const storage: Storage = {
  topics: ['account'],
  events: [accountSwitched, accountLinked],
  projections: ['account_links'],
  migrations: [
    ...(cacheStorage.migrations ?? []),
    {
      version: 1,
      sql: `
        CREATE TABLE account_links (
          register TEXT NOT NULL,
          platform_id TEXT NOT NULL,
          account_id TEXT NOT NULL,
          country TEXT NOT NULL,
          stamp TEXT NOT NULL,
          PRIMARY KEY (register, platform_id, account_id)
        ) STRICT, WITHOUT ROWID;`,
    },
  ],
};

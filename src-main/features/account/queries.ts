import type { z } from 'zod';
import type { Db } from '../../ledger/index.ts';
import type { accountLinked } from './events.ts';

export type RegisterLink = z.infer<typeof accountLinked.payload>;

/** Each register's present account, the latest choice first. */
export function registerLinks(db: Db): RegisterLink[] {
  // SQLite takes the other columns from the row that holds the maximum.
  return db.all(
    `SELECT register, platform_id AS platformId, account_id AS accountId, country
     FROM account_links GROUP BY register HAVING stamp = max(stamp) ORDER BY stamp DESC`,
  );
}

/** Every connected account that any register has acted for with this platform's keys. */
export function accountsActedFor(db: Db, platformId: string): string[] {
  return db
    .all<{ id: string }>(
      `SELECT DISTINCT account_id AS id FROM account_links
       WHERE platform_id = ? AND account_id <> platform_id`,
      platformId,
    )
    .map(({ id }) => id);
}

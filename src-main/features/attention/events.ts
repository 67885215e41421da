import { z } from 'zod';
import { type Db, type Storage, defineEvent } from '../../ledger/index.ts';

export const acknowledged = defineEvent({
  type: 'attention.acknowledged',
  version: 1,
  payload: z.object({}),
  apply: (db, { subject }) =>
    void db.run('INSERT OR IGNORE INTO acknowledgements (key) VALUES (?)', subject),
  describe: () => 'A problem in Attention marked as seen',
});

export function isAcknowledged(db: Db, key: string): boolean {
  return db.get('SELECT 1 FROM acknowledgements WHERE key = ?', key) !== undefined;
}

export const storage: Storage = {
  topics: ['attention'],
  migrations: [
    {
      version: 1,
      sql: 'CREATE TABLE acknowledgements (key TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;',
    },
  ],
  events: [acknowledged],
  projections: ['acknowledgements'],
};

import { z } from 'zod';
import { type Storage, defineEvent, mergeFields } from '../../ledger/index.ts';

/** Says whose the chain that it stands in is. A register starts a new chain with every restore. */
export const chainNamed = defineEvent({
  type: 'register.chain_named',
  version: 1,
  payload: z.object({ register: z.string() }),
  apply: (db, { station, stamp, payload }) =>
    mergeFields(db, 'register_chains', station, stamp, payload),
});

export const storage: Storage = {
  topics: ['reports'],
  events: [chainNamed],
  projections: ['register_chains'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE register_chains (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          register TEXT NOT NULL
        ) STRICT, WITHOUT ROWID;`,
    },
  ],
};

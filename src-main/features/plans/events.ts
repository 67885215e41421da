import { z } from 'zod';
import { type Storage, defineEvent, mergeFields } from '../../ledger/index.ts';
import { termsShape } from './terms.ts';

/** Its subject is the item. Terms only make sense together, so the latest edit wins whole. */
export const planEdited = defineEvent({
  type: 'plan.edited',
  version: 1,
  payload: z.object({ name: z.string(), terms: termsShape }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'plans', subject, stamp, { terms: JSON.stringify(payload.terms) }),
  describe: ({ name }) => `The terms of ${name} saved`,
});

export const storage: Storage = {
  topics: ['catalog'],
  events: [planEdited],
  projections: ['plans'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE plans (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          terms TEXT NOT NULL
        ) STRICT, WITHOUT ROWID;`,
    },
  ],
};

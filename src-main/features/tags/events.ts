import { z } from 'zod';
import {
  type Storage,
  defineEvent,
  firstStamps,
  follow,
  mergeFields,
  personalErased,
} from '../../ledger/index.ts';

// The subject of each is the customer, so erasing them erases their codes.

export const tagLinked = defineEvent({
  type: 'tag.linked',
  version: 1,
  payload: z.object({ tagId: z.string() }),
  personal: z.object({ code: z.string() }),
  apply(db, { subject, stamp, at, payload, personal }) {
    const tag = { customer_id: subject, code: personal?.code ?? '', at, stamp };
    const isNew = db.run(
      'INSERT OR IGNORE INTO tags (id, stamps, customer_id, code, at, stamp) VALUES (?, ?, ?, ?, ?, ?)',
      payload.tagId,
      firstStamps(stamp, tag),
      subject,
      tag.code,
      at,
      stamp,
    );
    if (!isNew) mergeFields(db, 'tags', payload.tagId, stamp, tag);
  },
});

export const tagRemoved = defineEvent({
  type: 'tag.removed',
  version: 1,
  payload: z.object({ tagId: z.string() }),
  apply: (db, { stamp, payload }) => mergeFields(db, 'tags', payload.tagId, stamp, { removed: 1 }),
});

export const storage: Storage = {
  topics: ['tags'],
  events: [tagLinked, tagRemoved],
  follows: [
    follow(personalErased, (db, { subject }) => {
      db.run(`UPDATE tags SET code = '' WHERE customer_id = ?`, subject);
    }),
  ],
  projections: ['tags'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE tags (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          customer_id TEXT,
          code TEXT NOT NULL DEFAULT '',
          at INTEGER,
          stamp TEXT,
          removed INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX tags_by_code ON tags (code, stamp);
        CREATE INDEX tags_by_customer ON tags (customer_id);`,
    },
  ],
};

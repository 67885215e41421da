import { z } from 'zod';
import { type Storage, defineEvent, follow, mergeFields } from '../../ledger/index.ts';
import { paymentKept, paymentReleased } from '../payments/index.ts';

/** What a deposit is for. The money is its payment's, and the subject is the order it may become. */
export const depositAsked = defineEvent({
  type: 'deposit.asked',
  version: 1,
  payload: z.object({ paymentId: z.string(), customerId: z.string().nullable() }),
  personal: z.object({ note: z.string() }),
  apply(db, { id, subject, stamp, payload: { paymentId, customerId } }) {
    const fields = { event_id: id, order_id: subject, customer_id: customerId };
    mergeFields(db, 'deposits', paymentId, stamp, fields, 'earliest');
  },
});

export const storage: Storage = {
  topics: ['deposits', 'orders'],
  events: [depositAsked],
  follows: [
    follow(paymentKept, (db, { at, stamp, payload }) =>
      mergeFields(db, 'deposits', payload.paymentId, stamp, { held_at: at }, 'earliest'),
    ),
    follow(paymentReleased, (db, { stamp, payload }) => {
      if (payload.expired) mergeFields(db, 'deposits', payload.paymentId, stamp, { expired: 1 });
    }),
  ],
  projections: ['deposits'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE deposits (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          event_id TEXT,
          order_id TEXT,
          customer_id TEXT,
          -- Null until a card is approved for it.
          held_at INTEGER,
          expired INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX deposits_expired ON deposits (held_at) WHERE expired;
        CREATE INDEX deposits_by_time ON deposits (held_at) WHERE held_at IS NOT NULL;
        CREATE INDEX deposits_by_customer ON deposits (customer_id) WHERE customer_id IS NOT NULL;`,
    },
  ],
};

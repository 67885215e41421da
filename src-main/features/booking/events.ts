import { z } from 'zod';
import { type Db, type Storage, defineEvent, follow, mergeFields } from '../../ledger/index.ts';
import { findPayment, paymentAbandoned, paymentReleased } from '../payments/index.ts';

// The subject of each is the order, and the row of each is the payment that it was asked for.

const ofPayment = z.object({ paymentId: z.string() });

function restate(db: Db, paymentId: string): void {
  const payment = findPayment(db, paymentId);
  const fellThrough = payment?.purpose === 'abandoned' || payment?.status === 'released';
  db.run('UPDATE bookings SET fell_through = ? WHERE id = ?', Number(fellThrough), paymentId);
}

/** Holds the order as it was, so that every repeat of the question is the same. */
export const bookingAsked = defineEvent({
  type: 'booking.asked',
  version: 1,
  payload: ofPayment.extend({
    total: z.int(),
    customerId: z.string().nullable(),
    lines: z.array(
      z.object({
        name: z.string(),
        variant: z.string(),
        sku: z.string(),
        quantity: z.string(),
        total: z.int(),
      }),
    ),
  }),
  personal: z.object({ note: z.string() }),
  apply(db, { id, subject, stamp, payload: { paymentId } }) {
    mergeFields(db, 'bookings', paymentId, stamp, { order_id: subject, asked_in: id }, 'earliest');
    restate(db, paymentId);
  },
  describe: () => 'Booking system asked to accept the order',
});

export const bookingAnswered = defineEvent({
  type: 'booking.answered',
  version: 1,
  payload: ofPayment.extend({
    accepted: z.boolean(),
    /** The answer decided a whole sale that nobody was watching. */
    wasParked: z.boolean(),
  }),
  personal: z.object({ reason: z.string() }),
  apply(db, { id, stamp, payload: { paymentId, accepted, wasParked } }) {
    const fields = { refused: Number(!accepted), answered_in: id, was_parked: Number(wasParked) };
    mergeFields(db, 'bookings', paymentId, stamp, fields, 'earliest');
  },
  describe: ({ accepted }) => `Booking system ${accepted ? 'accepted' : 'turned down'} the order`,
});

export const bookingCancelled = defineEvent({
  type: 'booking.cancelled',
  version: 1,
  payload: ofPayment,
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'bookings', payload.paymentId, stamp, { cancelled: 1 }),
  describe: () => 'Booking system told that the payment fell through',
});

export const storage: Storage = {
  topics: ['booking', 'payments', 'orders'],
  events: [bookingAsked, bookingAnswered, bookingCancelled],
  follows: [
    follow(paymentAbandoned, (db, { payload }) => restate(db, payload.paymentId)),
    follow(paymentReleased, (db, { payload }) => restate(db, payload.paymentId)),
  ],
  projections: ['bookings'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE bookings (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          order_id TEXT,
          asked_in TEXT,
          answered_in TEXT,
          refused INTEGER NOT NULL DEFAULT 0,
          was_parked INTEGER NOT NULL DEFAULT 0,
          fell_through INTEGER NOT NULL DEFAULT 0,
          cancelled INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX bookings_by_order ON bookings (order_id);
        CREATE INDEX bookings_unanswered ON bookings (id) WHERE answered_in IS NULL AND NOT fell_through;
        CREATE INDEX bookings_accepted_parked ON bookings (id) WHERE was_parked AND NOT refused AND NOT fell_through;
        CREATE INDEX bookings_to_cancel ON bookings (id) WHERE fell_through AND NOT refused AND NOT cancelled;`,
    },
  ],
};

import { z } from 'zod';
import {
  type Db,
  type Storage,
  asFlag,
  asJson,
  defineEvent,
  mergeFields,
  transfer,
} from '../../ledger/index.ts';
import { type ConnectMovement, MOVEMENT_KINDS, STANDINGS } from '../../stripe/index.ts';
import { rateShape, termsShape } from './fee.ts';
import { STANDING_WORDS } from './wording.ts';

// These have the payee as their subject, so that erasing it takes the name.

export const payeeEdited = defineEvent({
  type: 'payee.edited',
  version: 1,
  payload: z.object({
    setsName: z.boolean(),
    rate: rateShape.optional(),
    active: z.boolean().optional(),
  }),
  personal: z.object({ name: z.string() }),
  apply: (db, { id, subject, stamp, payload: { setsName, rate, active } }) =>
    mergeFields(db, 'payees', subject, stamp, {
      name_in: setsName ? id : undefined,
      rate: asJson(rate),
      active: asFlag(active),
    }),
  describe({ rate, active }, money) {
    if (active === false) return 'Payee removed';
    const fee = rate ? `, with a fee of ${rate.percent}% plus ${money(rate.fixed)}` : '';
    return `Payee ${active ? 'added' : 'saved'}${fee}`;
  },
});

export const accountOpened = defineEvent({
  type: 'payee.account_opened',
  version: 1,
  payload: z.object({ accountId: z.string(), platformId: z.string() }),
  apply(db, { subject, stamp, payload }) {
    const fields = { account_id: payload.accountId, platform_id: payload.platformId };
    mergeFields(db, 'payees', subject, stamp, fields, 'earliest');
  },
  describe: ({ accountId }) => `Stripe account ${accountId} opened for a payee`,
});

export const standingChanged = defineEvent({
  type: 'payee.standing_changed',
  version: 1,
  payload: z.object({ standing: z.enum(STANDINGS) }),
  apply: (db, { subject, stamp, payload }) => mergeFields(db, 'payees', subject, stamp, payload),
  describe: ({ standing }) => `A payee’s status at Stripe: ${STANDING_WORDS[standing]}`,
});

export type EntryKind = 'share' | 'tip' | 'settlement' | ConnectMovement['kind'];

/** `amount` is what it adds to the shop's debt to the payee. The entries sum to `payees` in the journal. */
function enter(
  db: Db,
  id: string,
  entry: { payeeId: string; kind: EntryKind; amount: number; orderId?: string; paymentId?: string },
): void {
  db.run(
    `INSERT OR IGNORE INTO payee_entries (id, payee_id, kind, amount, order_id, payment_id)
     VALUES (?, ?, ?, ?, ?, ?)`,
    id,
    entry.payeeId,
    entry.kind,
    entry.amount,
    entry.orderId ?? null,
    entry.paymentId ?? null,
  );
}

/** Money that changed hands outside Holdfast: to the payee, or when negative, from them. */
export const payeeSettled = defineEvent({
  type: 'payee.settled',
  version: 1,
  payload: z.object({ amount: z.int() }),
  apply: (db, { id, subject, payload }) =>
    enter(db, id, { payeeId: subject, kind: 'settlement', amount: -payload.amount }),
  post: ({ payload }) => transfer('payees', 'other_tenders', payload.amount),
  describe: ({ amount }, money) =>
    amount > 0 ? `${money(amount)} paid to a payee` : `${money(-amount)} paid back by a payee`,
});

// These have the order as their subject, and show on its timeline.

/** It carries its own terms, so changing a payee's fee never changes a sale. */
export const saleAssigned = defineEvent({
  type: 'payee.sale_assigned',
  version: 1,
  payload: z.object({ to: z.object({ payeeId: z.string(), terms: termsShape }).nullable() }),
  apply: (db, { subject, stamp, payload: { to } }) =>
    mergeFields(db, 'payee_sales', subject, stamp, {
      payee_id: to?.payeeId ?? null,
      terms: asJson(to?.terms) ?? null,
    }),
  describe: ({ to }) => (to ? 'Marked as a payee’s sale' : 'Marked as the shop’s own sale'),
});

/** A change in what the payee has earned on an order. It is negative when money went back. */
export const shareEarned = defineEvent({
  type: 'payee.share_earned',
  version: 1,
  payload: z.object({
    payeeId: z.string(),
    share: z.int(),
    tip: z.int(),
    /** Set when Stripe's news is the cause, since every register may book that. */
    key: z.string().optional(),
  }),
  apply(db, { id: eventId, subject: orderId, payload: { payeeId, share, tip, key } }) {
    const id = key ?? eventId;
    if (share !== 0) enter(db, id, { payeeId, orderId, kind: 'share', amount: share });
    if (tip !== 0) enter(db, `${id}:tip`, { payeeId, orderId, kind: 'tip', amount: tip });
  },
  post: ({ payload: { share, tip, key } }) => ({
    key,
    lines: [
      ['payee_shares', share],
      ['payee_tips', tip],
      ['payees', -share - tip],
    ],
  }),
  describe: ({ share, tip }, money) =>
    share + tip < 0
      ? `${money(-share - tip)} taken off the payee’s share`
      : `${money(share + tip)} is the payee’s share${tip > 0 ? ', with the tip' : ''}`,
});

/** Written with the payment's start and never changed, so every resend asks Stripe for the same. */
export const paymentRouted = defineEvent({
  type: 'payee.payment_routed',
  version: 1,
  payload: z.object({
    paymentId: z.string(),
    payeeId: z.string(),
    accountId: z.string(),
    fee: z.int().nonnegative(),
  }),
  apply(db, { stamp, payload: { paymentId, payeeId, accountId, fee } }) {
    const fields = { payee_id: payeeId, account_id: accountId, fee };
    mergeFields(db, 'payee_routes', paymentId, stamp, fields, 'earliest');
  },
  describe: ({ fee }, money) => `Routed to the payee, less ${money(fee)} for the shop`,
});

export const routeEnded = defineEvent({
  type: 'payee.route_ended',
  version: 1,
  payload: z.object({ paymentId: z.string(), outcome: z.enum(['sent', 'skipped', 'unpaid']) }),
  apply: (db, { stamp, payload: { paymentId, outcome } }) =>
    mergeFields(db, 'payee_routes', paymentId, stamp, { outcome }, 'earliest'),
});

/** Written with a refund's request, when it must leave the transfer or the fee alone. */
export const reversalLimited = defineEvent({
  type: 'payee.reversal_limited',
  version: 1,
  payload: z.object({ requestId: z.string(), reversesTransfer: z.boolean() }),
  apply: (db, { payload: { requestId, reversesTransfer } }) =>
    void db.run(
      'INSERT OR IGNORE INTO payee_reversal_limits (id, reverses_transfer) VALUES (?, ?)',
      requestId,
      Number(reversesTransfer),
    ),
});

const MOVEMENTS: Readonly<Record<ConnectMovement['kind'], readonly [1 | -1, string]>> = {
  transfer: [-1, 'transferred to the payee'],
  fee: [1, 'taken from the transfer for the shop'],
  reversal: [1, 'of the transfer reversed'],
  fee_refund: [-1, 'of the shop’s part given back'],
};

export const moneyMoved = defineEvent({
  type: 'payee.money_moved',
  version: 1,
  payload: z.object({
    id: z.string(),
    kind: z.enum(MOVEMENT_KINDS),
    amount: z.int().nonnegative(),
    payeeId: z.string(),
    paymentId: z.string(),
  }),
  apply: (db, { subject: orderId, payload: { id, amount, ...entry } }) =>
    enter(db, id, { ...entry, orderId, amount: MOVEMENTS[entry.kind][0] * amount }),
  post: ({ payload: { id, kind, amount } }) =>
    transfer('stripe_balance', 'payees', MOVEMENTS[kind][0] * amount, `payee:${id}`),
  describe: ({ kind, amount }, money) => `${money(amount)} ${MOVEMENTS[kind][1]}`,
});

export const storage: Storage = {
  topics: ['payees', 'orders', 'cart'],
  events: [
    payeeEdited,
    accountOpened,
    standingChanged,
    payeeSettled,
    saleAssigned,
    shareEarned,
    paymentRouted,
    routeEnded,
    reversalLimited,
    moneyMoved,
  ],
  projections: ['payees', 'payee_sales', 'payee_routes', 'payee_reversal_limits', 'payee_entries'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE payees (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          -- The event that holds the name, where it can be erased.
          name_in TEXT,
          rate TEXT,
          active INTEGER NOT NULL DEFAULT 0,
          account_id TEXT,
          platform_id TEXT,
          standing TEXT
        ) STRICT;

        CREATE TABLE payee_sales (id TEXT PRIMARY KEY, stamps TEXT NOT NULL, payee_id TEXT, terms TEXT) STRICT;

        CREATE TABLE payee_routes (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          payee_id TEXT,
          account_id TEXT,
          fee INTEGER,
          outcome TEXT
        ) STRICT;
        CREATE INDEX payee_routes_under_way ON payee_routes (id) WHERE outcome IS NULL;
        CREATE INDEX payee_routes_skipped ON payee_routes (id) WHERE outcome = 'skipped';

        CREATE TABLE payee_reversal_limits (id TEXT PRIMARY KEY, reverses_transfer INTEGER NOT NULL) STRICT;

        CREATE TABLE payee_entries (
          id TEXT PRIMARY KEY,
          payee_id TEXT NOT NULL,
          kind TEXT NOT NULL,
          amount INTEGER NOT NULL,
          order_id TEXT,
          payment_id TEXT
        ) STRICT;
        CREATE INDEX payee_entries_by_payee ON payee_entries (payee_id, kind, amount);
        CREATE INDEX payee_entries_by_order ON payee_entries (order_id);`,
    },
  ],
};

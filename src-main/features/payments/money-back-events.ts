import { z } from 'zod';
import {
  type Account,
  type Db,
  asFlag,
  defineEvent,
  mergeFields,
  transfer,
} from '../../ledger/index.ts';
import { restateOwed } from './owed.ts';

const movement = z.object({ id: z.string(), paymentId: z.string(), amount: z.int().positive() });

/** `wasOwed` is money that the ledger already held as the customer's. The rest is a new loss. */
const outflow = movement.extend({ wasOwed: z.boolean() });

function source({ wasOwed }: z.infer<typeof outflow>, loss: Account): Account {
  return wasOwed ? 'unapplied' : loss;
}

function addCredit(db: Db, id: string, paymentId: string, amount: number): void {
  db.run(
    'INSERT OR IGNORE INTO card_credits (id, payment_id, amount) VALUES (?, ?, ?)',
    id,
    paymentId,
    amount,
  );
  restateOwed(db, paymentId);
}

/** Part of a payment is the customer's again, because goods came back. The return posts it. */
export const paymentCredited = defineEvent({
  type: 'payment.credited',
  version: 1,
  payload: movement,
  apply: (db, { payload: { id, paymentId, amount } }) => addCredit(db, id, paymentId, amount),
});

/** The return behind a credit was made twice. Its correction posts it. */
export const creditCancelled = defineEvent({
  type: 'payment.credit_cancelled',
  version: 1,
  payload: movement,
  apply: (db, { payload: { id, paymentId, amount } }) => addCredit(db, id, paymentId, -amount),
});

/** A refund made elsewhere left less on the card than a return owes it, so it met that much of the debt. */
export const creditMet = defineEvent({
  type: 'payment.credit_met',
  version: 1,
  payload: movement,
  apply: (db, { payload: { id, paymentId, amount } }) => addCredit(db, id, paymentId, -amount),
  post: ({ payload }) =>
    transfer('unapplied', 'refunds', payload.amount, `credit-met:${payload.id}`),
  describe: ({ amount }, money) => `${money(amount)} of that refund counts towards the return`,
});

/** The refund that had met the debt failed. */
export const creditReopened = defineEvent({
  type: 'payment.credit_reopened',
  version: 1,
  payload: movement,
  apply: (db, { payload: { id, paymentId, amount } }) =>
    addCredit(db, `reopened:${id}`, paymentId, amount),
  post: ({ payload }) =>
    transfer('refunds', 'unapplied', payload.amount, `credit-reopened:${payload.id}`),
  describe: ({ amount }, money) => `${money(amount)} of the return is owed again`,
});

export const refundRequested = defineEvent({
  type: 'refund.requested',
  version: 1,
  payload: movement,
  apply: (db, { stamp, station, at, payload: { id, paymentId, amount } }) =>
    mergeFields(db, 'refund_requests', id, stamp, { payment_id: paymentId, amount, station, at }),
  describe: ({ amount }, money) => `Refund of ${money(amount)} requested`,
});

export const refundDropped = defineEvent({
  type: 'refund.dropped',
  version: 1,
  payload: z.object({ id: z.string(), reason: z.string() }),
  apply: (db, { stamp, payload: { id, reason } }) =>
    mergeFields(db, 'refund_requests', id, stamp, { dropped: reason }),
  describe: ({ reason }) => `Refund not made. ${reason}`,
});

export const refundMade = defineEvent({
  type: 'refund.made',
  version: 1,
  payload: outflow.extend({ requestId: z.string().nullable() }),
  apply(db, { stamp, payload: { id, paymentId, amount, wasOwed, requestId } }) {
    const fields = {
      payment_id: paymentId,
      amount,
      was_owed: asFlag(wasOwed),
      request_id: requestId,
    };
    mergeFields(db, 'card_refunds', id, stamp, fields, 'earliest');
    if (requestId) mergeFields(db, 'refund_requests', requestId, stamp, { made: 1 });
    restateOwed(db, paymentId);
  },
  post: ({ payload }) =>
    transfer(source(payload, 'refunds'), 'stripe_balance', payload.amount, `refund:${payload.id}`),
  describe: ({ amount, wasOwed }, money) =>
    `${money(amount)} refunded to the card${wasOwed ? '' : ' outside Holdfast'}`,
});

export const refundFailed = defineEvent({
  type: 'refund.failed',
  version: 1,
  payload: outflow,
  apply(db, { stamp, payload }) {
    mergeFields(db, 'card_refunds', payload.id, stamp, { failed: 1 });
    restateOwed(db, payload.paymentId);
  },
  post: ({ payload }) =>
    transfer(
      'stripe_balance',
      source(payload, 'refunds'),
      payload.amount,
      `refund-failed:${payload.id}`,
    ),
  describe: ({ amount }, money) => `Refund of ${money(amount)} failed`,
});

export const repaidInCash = defineEvent({
  type: 'payment.repaid_in_cash',
  version: 1,
  payload: movement,
  apply(db, { payload: { id, paymentId, amount } }) {
    db.run(
      'INSERT OR IGNORE INTO cash_repayments (id, payment_id, amount) VALUES (?, ?, ?)',
      id,
      paymentId,
      amount,
    );
    restateOwed(db, paymentId);
  },
  post: ({ payload }) => transfer('unapplied', 'cash', payload.amount),
  describe: ({ amount }, money) => `${money(amount)} paid back in cash`,
});

/** In the order a dispute can pass through them. */
export const DISPUTE_STATUSES = ['inquiry', 'dropped', 'open', 'lost', 'won'] as const;

const DISPUTE_LINES = {
  inquiry: 'The bank asked about',
  dropped: 'The bank dropped its question about',
  open: 'The cardholder disputed',
  lost: 'Dispute lost over',
  won: 'Dispute won over',
};

/** Stripe takes the money at `open`, and gives it back at `won`. */
export const disputeAdvanced = defineEvent({
  type: 'dispute.advanced',
  version: 1,
  payload: outflow.extend({ status: z.enum(DISPUTE_STATUSES), respondBy: z.int().nullable() }),
  apply(db, { stamp, payload: { id, paymentId, amount, wasOwed, status, respondBy } }) {
    const stage = DISPUTE_STATUSES.indexOf(status);
    // Ranked by stage before time, so that a station which hears late cannot turn a dispute back.
    mergeFields(db, 'disputes', id, `${stage}.${stamp}`, {
      payment_id: paymentId,
      amount,
      status,
      respond_by: respondBy,
    });
    // Registers can differ on this, and the journal follows the first to book the money.
    if (status === 'open')
      mergeFields(db, 'disputes', id, stamp, { was_owed: asFlag(wasOwed) }, 'earliest');
    restateOwed(db, paymentId);
  },
  post({ payload }) {
    const { id, status, amount } = payload;
    const taken = status === 'open' ? amount : 0;
    const returned = status === 'won' ? amount : 0;
    return transfer(
      source(payload, 'disputes'),
      'stripe_balance',
      taken - returned,
      `dispute-${status}:${id}`,
    );
  },
  describe: ({ status, amount }, money) => `${DISPUTE_LINES[status]} ${money(amount)}`,
});

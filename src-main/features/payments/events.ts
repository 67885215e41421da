import { z } from 'zod';
import {
  type Db,
  type LedgerEvent,
  type SqlValue,
  defineEvent,
  mergeFields,
  transfer,
} from '../../ledger/index.ts';
import { restateOwed } from './owed.ts';
import { CHANNEL_NAMES } from './queries.ts';
import { CHANNEL_WORDS, cardLabel, declineReason } from './wording.ts';

// The subject of each is the order, so that its timeline tells the whole story.

const ofPayment = z.object({ paymentId: z.string() });
type PaymentEvent = LedgerEvent<z.infer<typeof ofPayment>>;
type Fields = Readonly<Record<string, SqlValue>>;

/** What Stripe reports never changes, so the first report stands. */
function learn(db: Db, { payload, stamp }: PaymentEvent, fields: Fields): void {
  mergeFields(db, 'payments', payload.paymentId, stamp, fields, 'earliest');
}

function decide(db: Db, { payload, stamp }: PaymentEvent, fields: Fields): void {
  mergeFields(db, 'payments', payload.paymentId, stamp, fields);
}

const opening = ofPayment.extend({
  register: z.string(),
  accountId: z.string(),
  amount: z.int().nonnegative(),
  currency: z.string(),
  channel: z.enum(CHANNEL_NAMES),
});

function open(db: Db, event: LedgerEvent<z.infer<typeof opening>>, purpose: string): void {
  const { register, accountId, amount, currency, channel } = event.payload;
  learn(db, event, {
    order_id: event.subject,
    started_at: event.at,
    started_by: event.staff,
    started_on: register,
    account_id: accountId,
    amount,
    currency,
    channel,
  });
  decide(db, event, { purpose });
}

export const paymentStarted = defineEvent({
  type: 'payment.started',
  version: 1,
  payload: opening.extend({
    purpose: z.enum(['counter', 'away']),
    isDeposit: z.boolean(),
    /** Stripe's own time at its last answer. The intent cannot be older. */
    stripeTime: z.int().optional(),
  }),
  apply(db, event) {
    open(db, event, event.payload.purpose);
    learn(db, event, { stripe_time: event.payload.stripeTime ?? null });
    learn(db, event, { is_deposit: Number(event.payload.isDeposit) });
  },
  describe: ({ amount, channel, isDeposit }, money) =>
    `${isDeposit ? 'Deposit' : CHANNEL_WORDS[channel]} of ${money(amount)} started`,
});

export const paymentLeftCounter = defineEvent({
  type: 'payment.left_counter',
  version: 1,
  payload: ofPayment,
  apply: (db, event) => decide(db, event, { purpose: 'away' }),
});

/** The hold stays as it is until somebody captures or releases it, or it expires. */
export const paymentKept = defineEvent({
  type: 'payment.kept',
  version: 1,
  payload: ofPayment,
  apply(db, event) {
    learn(db, event, { is_deposit: 1 });
    decide(db, event, { purpose: 'deposit' });
  },
  describe: () => 'Held as a deposit',
});

/** Stripe has a payment of this register's that the ledger lacks, as after a restore. */
export const paymentRecovered = defineEvent({
  type: 'payment.recovered',
  version: 1,
  payload: opening,
  apply: (db, event) => open(db, event, 'stray'),
  describe: ({ amount }, money) => `Card payment of ${money(amount)} found at Stripe`,
});

/** Another register sees it through from here. `isLost` is for one whose sale was on the lost counter. */
export const paymentTakenOver = defineEvent({
  type: 'payment.taken_over',
  version: 1,
  payload: ofPayment.extend({ register: z.string(), isLost: z.boolean() }),
  apply(db, event) {
    const { paymentId, register, isLost } = event.payload;
    decide(db, event, { taken_by: register, ...(isLost && { purpose: 'stray', applied: 0 }) });
    restateOwed(db, paymentId);
  },
  describe: ({ register }) => `Card payment taken over by register ${register}`,
});

/** The heir looks after what Stripe has under a revoked register's letter and the ledger lacks. */
export const registerSucceeded = defineEvent({
  type: 'payment.register_succeeded',
  version: 1,
  payload: z.object({ register: z.string(), heir: z.string() }),
  apply: (db, { stamp, payload: { register, heir } }) =>
    mergeFields(db, 'register_heirs', register, stamp, { heir }),
  describe: ({ register, heir }) =>
    `Register ${heir} took over register ${register}’s card payments`,
});

export const intentCreated = defineEvent({
  type: 'payment.intent_created',
  version: 1,
  payload: ofPayment.extend({ intentId: z.string(), createdAt: z.int() }),
  apply(db, event) {
    const { intentId, createdAt } = event.payload;
    learn(db, event, { intent_id: intentId, intent_created_at: createdAt });
    if (db.get('SELECT 1 FROM payments WHERE id = ?', intentId)) restateOwed(db, intentId);
  },
});

export const paymentSubmitted = defineEvent({
  type: 'payment.submitted',
  version: 1,
  payload: ofPayment,
  apply: (db, event) => decide(db, event, { in_doubt: 1 }),
  describe: () => 'Card sent to the bank',
});

export const paymentDeclined = defineEvent({
  type: 'payment.declined',
  version: 1,
  payload: ofPayment.extend({ chargeId: z.string(), code: z.string() }),
  apply: (db, event) =>
    decide(db, event, {
      in_doubt: 0,
      declined_charge_id: event.payload.chargeId,
      decline_code: event.payload.code,
    }),
  describe: ({ code }) => `Declined. ${declineReason(code)}`,
});

const text = z.string().nullable();
const cardShape = z.object({
  brand: z.string(),
  last4: z.string(),
  isInterac: z.boolean(),
  readMethod: text,
  applicationName: text,
  applicationId: text,
  accountType: text,
  authorizationCode: text,
  verification: text,
});

export const paymentAuthorized = defineEvent({
  type: 'payment.authorized',
  version: 1,
  payload: ofPayment.extend({
    chargeId: z.string(),
    /** With the tip. */
    authorized: z.int().positive(),
    tip: z.int().nonnegative(),
    card: cardShape,
    captureBefore: z.int().nullable(),
  }),
  apply(db, event) {
    const { chargeId, authorized, tip, card, captureBefore } = event.payload;
    learn(db, event, {
      charge_id: chargeId,
      authorized,
      tip,
      card: JSON.stringify(card),
      capture_before: captureBefore,
      authorized_at: event.at,
    });
  },
  post: ({ payload }) =>
    transfer('card_pending', 'unapplied', payload.authorized, `authorized:${payload.chargeId}`),
  describe: ({ authorized, card }, money) => `${money(authorized)} approved on ${cardLabel(card)}`,
});

export const paymentCaptured = defineEvent({
  type: 'payment.captured',
  version: 1,
  payload: ofPayment.extend({ chargeId: z.string(), authorized: z.int(), captured: z.int() }),
  apply(db, event) {
    learn(db, event, { captured: event.payload.captured });
    restateOwed(db, event.payload.paymentId);
  },
  post: ({ payload: { chargeId, authorized, captured } }) => ({
    key: `captured:${chargeId}`,
    lines: [
      ['stripe_balance', captured],
      ['unapplied', authorized - captured],
      ['card_pending', -authorized],
    ],
  }),
  describe: ({ captured }, money) => `${money(captured)} captured`,
});

export const paymentReleased = defineEvent({
  type: 'payment.released',
  version: 1,
  /** `held` is zero when no card was ever approved. */
  payload: ofPayment.extend({
    intentId: z.string().nullable(),
    held: z.int().nonnegative(),
    expired: z.boolean(),
  }),
  apply: (db, event) =>
    learn(db, event, { released: event.payload.expired ? 'expired' : 'cancelled' }),
  post: ({ payload }) =>
    transfer(
      'unapplied',
      'card_pending',
      payload.held,
      // A register that never saw the hold must not displace the entry of one that did.
      payload.held > 0 ? `released:${payload.intentId ?? payload.paymentId}` : undefined,
    ),
  describe: ({ held, expired }, money) =>
    held === 0
      ? 'Card payment closed with nothing charged'
      : `Hold of ${money(held)} ${expired ? 'expired' : 'released'}`,
});

/** The payment stands as a tender on its order, for this much with the tip. */
export const paymentApplied = defineEvent({
  type: 'payment.applied',
  version: 1,
  payload: ofPayment.extend({ applied: z.int().nonnegative() }),
  apply(db, event) {
    decide(db, event, { purpose: 'sale', applied: event.payload.applied });
    restateOwed(db, event.payload.paymentId);
  },
});

/** The sale no longer wants this payment: a hold is to be released, and money taken is owed back. */
export const paymentAbandoned = defineEvent({
  type: 'payment.abandoned',
  version: 1,
  payload: ofPayment,
  apply(db, event) {
    decide(db, event, { purpose: 'abandoned', applied: 0 });
    restateOwed(db, event.payload.paymentId);
  },
  describe: () => 'Payment cancelled',
});

import { z } from 'zod';
import { type Storage, asJson, defineEvent, mergeFields } from '../../ledger/index.ts';
import { interval } from '../plans/index.ts';

// A renewal's money is booked by its sale, its tenders and its payment. None of these posts any.

/** The parts of a subscription that both the desk and Stripe's dashboard can change. */
const settings = z.object({
  customerId: z.string(),
  willEnd: z.boolean(),
  cardId: z.string().nullable(),
  price: z.object({ amount: z.int(), interval }).nullable(),
  billsOn: z.iso.date(),
});

const seenShape = settings.extend({
  id: z.string(),
  isLive: z.boolean(),
  isPaused: z.boolean(),
  anchorAt: z.int(),
  terms: z.string(),
});
export type Seen = z.infer<typeof seenShape>;

const askedShape = settings.partial();
export type Asked = z.infer<typeof askedShape>;

/** Null says that there is none. Unless somebody chose that, Attention asks for one. */
export const cardSet = defineEvent({
  type: 'billing.card_set',
  version: 1,
  payload: z.object({ cardId: z.string().nullable(), isChosen: z.boolean() }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'billed_memberships', subject, stamp, {
      card_id: payload.cardId,
      card_set: stamp,
      wants_card: Number(payload.cardId === null && !payload.isChosen),
    }),
  describe: ({ cardId }) =>
    cardId ? 'A card was chosen for renewals' : 'A membership has no card for renewals',
});

/** Written with the consent, so that a card which is only found after a restart still has its use. */
export const cardAwaited = defineEvent({
  type: 'billing.card_awaited',
  version: 1,
  payload: z.object({ consentId: z.string() }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'billed_memberships', subject, stamp, { consent_id: payload.consentId }),
});

/** Written before the request, so that after a lost reply it is not taken for somebody else's. */
export const changeAsked = defineEvent({
  type: 'billing.change_asked',
  version: 1,
  payload: z.object({ revision: z.string(), asked: askedShape }),
  apply: (db, { subject, stamp, payload: { revision, asked } }) =>
    mergeFields(db, 'billed_memberships', subject, stamp, { revision, asked: asJson(asked) }),
});

export const subscriptionSeen = defineEvent({
  type: 'billing.subscription_seen',
  version: 1,
  payload: seenShape,
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'billed_memberships', subject, stamp, {
      seen: asJson(payload),
      is_live: Number(payload.isLive),
      asked: null,
    }),
});

/** Its subject is the order. `isUnwanted` if Stripe collected it after the membership had ended. */
export const renewalBooked = defineEvent({
  type: 'billing.renewal_booked',
  version: 1,
  payload: z.object({
    membershipId: z.string(),
    period: z.object({ from: z.iso.date(), renewsOn: z.iso.date() }).nullable(),
    isUnwanted: z.boolean(),
  }),
  apply(db, { subject, stamp, payload: { membershipId, period, isUnwanted } }) {
    const fields = {
      membership_id: membershipId,
      starts_on: period?.from ?? null,
      renews_on: period?.renewsOn ?? null,
      unwanted: Number(isUnwanted),
    };
    mergeFields(db, 'renewals', subject, stamp, fields, 'earliest');
  },
  describe: ({ period }) =>
    period ? `Membership renewal from ${period.from}` : 'Membership adjustment billed by Stripe',
});

export const renewalSettled = defineEvent({
  type: 'billing.renewal_settled',
  version: 1,
  payload: z.object({}),
  apply: (db, { subject, stamp }) => mergeFields(db, 'renewals', subject, stamp, { settled: 1 }),
});

export const graceSet = defineEvent({
  type: 'billing.grace_set',
  version: 1,
  payload: z.object({ days: z.int().nonnegative() }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'billing_rules', subject, stamp, { grace_days: payload.days }),
  describe: ({ days }) => `The grace period for unpaid renewals was set to ${days} days`,
});

export const storage: Storage = {
  topics: ['billing'],
  events: [
    cardSet,
    cardAwaited,
    changeAsked,
    subscriptionSeen,
    renewalBooked,
    renewalSettled,
    graceSet,
  ],
  projections: ['billed_memberships', 'renewals', 'billing_rules'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE billed_memberships (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          card_id TEXT,
          -- The stamp of the last word on its card. Null while that is still being saved.
          card_set TEXT,
          wants_card INTEGER NOT NULL DEFAULT 0,
          -- The consent whose card is to be billed, if it still wants one by then.
          consent_id TEXT,
          revision TEXT,
          asked TEXT,
          seen TEXT,
          is_live INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX billed_memberships_by_card ON billed_memberships (card_id);
        CREATE INDEX billed_memberships_wanting ON billed_memberships (id) WHERE wants_card;
        CREATE INDEX billed_memberships_live ON billed_memberships (id) WHERE is_live;
        CREATE INDEX billed_memberships_paused ON billed_memberships (id) WHERE is_live AND seen ->> 'isPaused';

        -- The id is the order's.
        CREATE TABLE renewals (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          membership_id TEXT,
          starts_on TEXT,
          renews_on TEXT,
          unwanted INTEGER NOT NULL DEFAULT 0,
          settled INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX renewals_unsettled ON renewals (membership_id) WHERE NOT settled;
        CREATE INDEX renewals_unwanted ON renewals (id) WHERE unwanted;

        CREATE TABLE billing_rules (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          grace_days INTEGER
        ) STRICT;`,
    },
  ],
};

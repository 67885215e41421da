import { z } from 'zod';
import { defineEvent, mergeFields } from '../../ledger/index.ts';
import { declineReason } from '../payments/index.ts';

// The subject of a consent or a card is the customer, so that erasing them takes the card's details.

const ofConsent = z.object({ consentId: z.string() });
const ofCard = z.object({ cardId: z.string() });
const ofPayment = z.object({ paymentId: z.string() });

const via = z.enum(['payment', 'reader', 'link']);
export type Via = z.infer<typeof via>;

const HOW: Readonly<Record<Via, string>> = {
  payment: 'A customer agreed to save the card they were paying with',
  reader: 'A customer agreed to save a card on the reader',
  link: 'Link made for a customer to save a card',
};

/** Written before Stripe is asked to keep anything. One consent covers one attempt. */
export const consentGiven = defineEvent({
  type: 'saved_card.consent_given',
  version: 1,
  payload: ofConsent.extend({
    via,
    wording: z.string(),
    askedAt: z.int(),
    askedBy: z.string().nullable(),
    register: z.string(),
    accountId: z.string(),
  }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'card_consents', payload.consentId, stamp, {
      customer_id: subject,
      via: payload.via,
      wording: payload.wording,
      asked_at: payload.askedAt,
      asked_by: payload.askedBy,
      register: payload.register,
      account_id: payload.accountId,
    }),
  describe: (consent) => HOW[consent.via],
});

/** Names the set-up, or the hosted page, before a reader or a customer is given it. */
export const consentSent = defineEvent({
  type: 'saved_card.consent_sent',
  version: 1,
  payload: ofConsent.extend({ stripeId: z.string() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'card_consents', payload.consentId, stamp, { stripe_id: payload.stripeId }),
});

export const linkWithdrawn = defineEvent({
  type: 'saved_card.link_withdrawn',
  version: 1,
  payload: ofConsent,
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'card_consents', payload.consentId, stamp, { withdrawn: 1 }),
  describe: () => 'Link to save a card cancelled',
});

const outcome = z.enum(['saved', 'not_saveable', 'dropped']);
export type ConsentOutcome = z.infer<typeof outcome>;

const OUTCOMES: Readonly<Record<ConsentOutcome, string>> = {
  saved: 'A customer’s card was saved',
  not_saveable: 'A customer’s card was accepted, but could not be saved',
  dropped: 'No card was saved',
};

export const consentEnded = defineEvent({
  type: 'saved_card.consent_ended',
  version: 1,
  payload: ofConsent.extend({ outcome, cardId: z.string().nullable() }),
  apply(db, { stamp, payload }) {
    const fields = { outcome: payload.outcome, card_id: payload.cardId };
    mergeFields(db, 'card_consents', payload.consentId, stamp, fields, 'earliest');
  },
  describe: (ended) => OUTCOMES[ended.outcome],
});

const faceShape = z.object({
  brand: z.string(),
  last4: z.string(),
  expiryMonth: z.int(),
  expiryYear: z.int(),
  fingerprint: z.string().nullable(),
});
export type CardFace = z.infer<typeof faceShape>;

/** Written again when the bank reissues the card. The table points here and copies nothing personal. */
export const cardRead = defineEvent({
  type: 'saved_card.read',
  version: 1,
  payload: ofCard.extend({ consentId: z.string(), stripeCustomerId: z.string() }),
  personal: faceShape,
  apply(db, { id, subject, stamp, at, payload: { cardId, consentId, stripeCustomerId } }) {
    const origin = {
      customer_id: subject,
      stripe_customer_id: stripeCustomerId,
      consent_id: consentId,
      saved_at: at,
      stamp,
    };
    mergeFields(db, 'saved_cards', cardId, stamp, origin, 'earliest');
    mergeFields(db, 'saved_cards', cardId, stamp, { face_in: id });
  },
});

export const madeDefault = defineEvent({
  type: 'saved_card.made_default',
  version: 1,
  payload: ofCard,
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'saved_cards', payload.cardId, stamp, { chosen: stamp }),
  describe: () => 'A customer’s default card changed',
});

const removal = z.enum(['asked', 'replaced', 'gone', 'erased']);
export type RemovalCause = z.infer<typeof removal>;

const REMOVALS: Readonly<Record<RemovalCause, string>> = {
  asked: 'A saved card was removed',
  replaced: 'A saved card gave way to a newer copy of itself',
  gone: 'A saved card was removed at Stripe',
  erased: 'An erased customer’s card was removed',
};

export const cardRemoved = defineEvent({
  type: 'saved_card.removed',
  version: 1,
  payload: ofCard.extend({ cause: removal }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'saved_cards', payload.cardId, stamp, { removed: 1 }),
  describe: ({ cause }) => REMOVALS[cause],
});

export const rulesEdited = defineEvent({
  type: 'saved_card.rules_edited',
  version: 1,
  payload: z.object({ laterLimit: z.int().nonnegative(), wording: z.string() }).partial(),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'saved_card_rules', subject, stamp, {
      later_limit: payload.laterLimit,
      wording: payload.wording,
    }),
  describe: ({ laterLimit, wording }, money) =>
    [
      laterLimit !== undefined &&
        `Limit on saved cards accepted offline set to ${money(laterLimit)}`,
      wording !== undefined && 'The wording of consent to save a card changed',
    ]
      .filter(Boolean)
      .join('. '),
});

// The subject of a charge is its order, as a payment's is.

const occasion = z.enum(['counter', 'later', 'off_session']);
export type ChargeOccasion = z.infer<typeof occasion>;

const OCCASIONS: Readonly<Record<ChargeOccasion, string>> = {
  counter: 'Saved card chosen at the counter',
  later: 'Saved card accepted offline, to be charged later',
  off_session: 'Saved card chosen to pay what is owed',
};

/** Says which card a payment is for. Written again when a payment at the counter is left for later. */
export const cardChosen = defineEvent({
  type: 'saved_card.chosen',
  version: 1,
  payload: ofPayment.extend({ cardId: z.string(), customerId: z.string(), occasion }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'card_charges', payload.paymentId, stamp, {
      order_id: subject,
      card_id: payload.cardId,
      customer_id: payload.customerId,
      occasion: payload.occasion,
    }),
  describe: (chosen) => OCCASIONS[chosen.occasion],
});

/** A charge away from the counter is closed at Stripe, and its order still owes. */
export const chargeFailed = defineEvent({
  type: 'saved_card.charge_failed',
  version: 1,
  payload: ofPayment.extend({ code: z.string() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'card_charges', payload.paymentId, stamp, { failure: payload.code }),
  describe: ({ code }) => `The saved card did not pay. ${declineReason(code)}`,
});

export const failureClosed = defineEvent({
  type: 'saved_card.failure_closed',
  version: 1,
  payload: ofPayment,
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'card_charges', payload.paymentId, stamp, { closed: 1 }),
});

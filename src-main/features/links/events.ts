import { z } from 'zod';
import { type Storage, asFlag, asJson, defineEvent, mergeFields } from '../../ledger/index.ts';
import { brandName } from '../payments/index.ts';

// A link is the page behind one payment, and goes by that payment's id. The money is the payment's
// to book. The subject of each is the order.

const ofPayment = z.object({ paymentId: z.string() });
const methods = z.array(z.string());

/** Fixes what Stripe is asked for, so that a repeated request is the same one. */
export const linkRequested = defineEvent({
  type: 'link.requested',
  version: 1,
  payload: ofPayment.extend({
    /** At the `counter` it is a Checkout Session. One that is `sent` is a Payment Link. */
    kind: z.enum(['counter', 'sent']),
    title: z.string(),
    methods,
    thanksUrl: z.string(),
  }),
  apply(db, { subject, stamp, payload }) {
    const { paymentId, kind, title, thanksUrl } = payload;
    mergeFields(db, 'links', paymentId, stamp, {
      order_id: subject,
      kind,
      title,
      methods: asJson(payload.methods),
      thanks_url: thanksUrl,
    });
  },
});

export const linkOpened = defineEvent({
  type: 'link.opened',
  version: 1,
  payload: ofPayment.extend({ stripeId: z.string(), url: z.string(), offered: methods }),
  apply(db, { stamp, payload: { paymentId, stripeId, url, offered } }) {
    const fields = { stripe_id: stripeId, url, offered: asJson(offered) };
    mergeFields(db, 'links', paymentId, stamp, fields, 'earliest');
  },
  describe: () => 'Payment link made',
});

export const linkProcessing = defineEvent({
  type: 'link.processing',
  version: 1,
  payload: ofPayment,
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'links', payload.paymentId, stamp, { processing: 1 }),
  describe: () => 'The customer paid by link, and their bank is processing it',
});

const NEWS_WORDS = {
  paid: 'The link was paid away from the counter',
  failed: 'The customer’s bank did not pay',
  expired: 'The link ran out unpaid',
  lapsed: 'The link was paid, and the hold ended before it could be captured',
  withdrawn: 'The link was turned off at Stripe',
  refused: 'Stripe would not make the link',
} as const;
export type News = keyof typeof NEWS_WORDS;

/** An ending that nobody at the register chose or watched. */
export const linkEnded = defineEvent({
  type: 'link.ended',
  version: 1,
  payload: ofPayment.extend({
    news: z.enum(['paid', 'failed', 'expired', 'lapsed', 'withdrawn', 'refused']),
    reason: z.string().optional(),
  }),
  apply: (db, { stamp, payload: { paymentId, news, reason } }) =>
    mergeFields(db, 'links', paymentId, stamp, { news, reason }, 'earliest'),
  describe: ({ news }) => NEWS_WORDS[news],
});

/** Its ending needs telling no longer. */
export const linkSeen = defineEvent({
  type: 'link.seen',
  version: 1,
  payload: ofPayment,
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'links', payload.paymentId, stamp, { seen: 1 }),
});

export const SETTINGS_ID = 'link-settings';

export const linkSettingsEdited = defineEvent({
  type: 'link_settings.edited',
  version: 1,
  payload: z.object({ methods, thanksUrl: z.string(), onInvoices: z.boolean() }).partial(),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'link_settings', subject, stamp, {
      methods: asJson(payload.methods),
      thanks_url: payload.thanksUrl,
      on_invoices: asFlag(payload.onInvoices),
    }),
  describe: (edit) =>
    edit.methods
      ? `Payment links set to take: ${['card', ...edit.methods].map(brandName).join(', ')}`
      : 'Payment link settings saved',
});

export const storage: Storage = {
  topics: ['links', 'payments', 'orders'],
  events: [linkRequested, linkOpened, linkProcessing, linkEnded, linkSeen, linkSettingsEdited],
  projections: ['links', 'link_settings'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE links (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          order_id TEXT,
          kind TEXT,
          title TEXT,
          methods TEXT,
          thanks_url TEXT,
          stripe_id TEXT,
          url TEXT,
          offered TEXT,
          processing INTEGER NOT NULL DEFAULT 0,
          news TEXT,
          reason TEXT,
          seen INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX links_with_news ON links (id) WHERE news IS NOT NULL AND NOT seen;

        CREATE TABLE link_settings (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          methods TEXT NOT NULL DEFAULT '[]',
          thanks_url TEXT NOT NULL DEFAULT '',
          on_invoices INTEGER NOT NULL DEFAULT 1
        ) STRICT;`,
    },
  ],
};

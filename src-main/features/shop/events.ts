import { z } from 'zod';
import { type Storage, asFlag, asJson, defineEvent, mergeFields } from '../../ledger/index.ts';

const details = z.object({
  name: z.string(),
  address: z.object({
    line1: z.string(),
    city: z.string(),
    region: z.string(),
    postalCode: z.string(),
    country: z.string(),
  }),
  timeZone: z.string(),
  locale: z.string(),
  taxRounding: z.enum(['line', 'order']),
  receiptFooter: z.string(),
});
export type ShopDetails = z.infer<typeof details>;

const founding = z.object({ mode: z.enum(['practice', 'test', 'live']), currency: z.string() });
export type ShopMode = z.infer<typeof founding>['mode'];

export const shopFounded = defineEvent({
  type: 'shop.founded',
  version: 1,
  payload: founding,
  apply: (db, { subject, stamp, at, payload }) =>
    mergeFields(db, 'shop', subject, stamp, { ...payload, founded_at: at }, 'earliest'),
  describe: ({ currency }) => `Shop set up, selling in ${currency}`,
});

export const shopEdited = defineEvent({
  type: 'shop.edited',
  version: 1,
  payload: details.partial(),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'shop', subject, stamp, {
      name: payload.name,
      address: asJson(payload.address),
      time_zone: payload.timeZone,
      locale: payload.locale,
      tax_rounding: payload.taxRounding,
      receipt_footer: payload.receiptFooter,
    }),
  describe: () => 'The shop’s details saved',
});

export const rulesEdited = defineEvent({
  type: 'shop.rules_edited',
  version: 1,
  payload: z.object({ cashStep: z.int().positive(), discountLimit: z.string() }).partial(),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'shop', subject, stamp, {
      cash_step: payload.cashStep,
      discount_limit: payload.discountLimit,
    }),
  describe: ({ cashStep, discountLimit }, money) =>
    [
      cashStep !== undefined && `Cash rounding set to ${money(cashStep)}`,
      discountLimit !== undefined && `Discount limit set to ${discountLimit}%`,
    ]
      .filter(Boolean)
      .join('. '),
});

export const taxKind = z.enum(['added', 'included', 'compound']);

const taxFields = z.object({
  name: z.string(),
  rate: z.string(),
  kind: taxKind,
  /** Offered first for new items and custom amounts. */
  isDefault: z.boolean(),
  active: z.boolean(),
});
export type TaxFields = z.infer<typeof taxFields>;

export const taxEdited = defineEvent({
  type: 'tax.edited',
  version: 1,
  payload: taxFields.partial(),
  apply: (db, { subject, stamp, payload: { isDefault, active, ...rest } }) =>
    mergeFields(db, 'taxes', subject, stamp, {
      ...rest,
      is_default: asFlag(isDefault),
      active: asFlag(active),
    }),
  describe: ({ active, rate }) =>
    active === false ? 'A tax removed' : `A tax saved${rate === undefined ? '' : ` at ${rate}%`}`,
});

export const storage: Storage = {
  // The time zone, currency and locale shape the answers of these too.
  topics: ['shop', 'cart', 'orders', 'memberDetails'],
  events: [shopFounded, shopEdited, rulesEdited, taxEdited],
  projections: ['shop', 'taxes'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE shop (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          mode TEXT,
          currency TEXT,
          founded_at INTEGER,
          name TEXT,
          address TEXT,
          time_zone TEXT,
          locale TEXT,
          tax_rounding TEXT,
          receipt_footer TEXT,
          cash_step INTEGER NOT NULL DEFAULT 1,
          discount_limit TEXT NOT NULL DEFAULT '20'
        ) STRICT;
        CREATE TABLE taxes (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          name TEXT NOT NULL DEFAULT '',
          rate TEXT NOT NULL DEFAULT '0',
          kind TEXT NOT NULL DEFAULT 'added',
          is_default INTEGER NOT NULL DEFAULT 0,
          active INTEGER NOT NULL DEFAULT 0
        ) STRICT;`,
    },
  ],
};

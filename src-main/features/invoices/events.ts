import { z } from 'zod';
import { type Storage, defineEvent, follow, mergeFields } from '../../ledger/index.ts';
import { markInvoiced, tenderReversed } from '../sales/index.ts';

// An invoice is an order that is meant to owe. Its sale, tenders and returns post the journal.

/** Its subject is the order. If two registers invoice one order, the earlier invoice stands. */
export const invoiceIssued = defineEvent({
  type: 'invoice.issued',
  version: 1,
  payload: z.object({
    number: z.string(),
    customerId: z.string(),
    /** What the order owed then. */
    amount: z.int().positive(),
    issuedOn: z.iso.date(),
    dueOn: z.iso.date(),
  }),
  /** The customer's own name for it, such as a purchase order's number. */
  personal: z.object({ reference: z.string() }),
  apply(db, event) {
    const { number, customerId, issuedOn, dueOn } = event.payload;
    const fields = {
      event_id: event.id,
      number,
      customer_id: customerId,
      at: event.at,
      issued_on: issuedOn,
      due_on: dueOn,
    };
    mergeFields(db, 'invoices', event.subject, event.stamp, fields, 'earliest');
    markInvoiced(db, event, number);
  },
  describe: ({ number, amount }, money) => `Invoice ${number} issued for ${money(amount)}`,
});

/** Its subject is the customer, so that erasing them takes their address. The latest stands. */
export const invoiceAddressed = defineEvent({
  type: 'invoice.addressed',
  version: 1,
  payload: z.object({ orderId: z.string(), from: z.array(z.string()) }),
  personal: z.object({ to: z.array(z.string()) }),
  apply: (db, { id, stamp, payload }) =>
    mergeFields(db, 'invoices', payload.orderId, stamp, { addressed_in: id }),
});

/** For the order's timeline and the audit. The new addresses are in the event beside it. */
export const invoiceReaddressed = defineEvent({
  type: 'invoice.readdressed',
  version: 1,
  payload: z.object({ number: z.string() }),
  apply() {},
  describe: ({ number }) => `Addresses on ${number} brought up to date`,
});

/** It was within its customer's credit limit, as far as a register that was apart could tell. */
export const limitAssumed = defineEvent({
  type: 'invoice.limit_assumed',
  version: 1,
  payload: z.object({}),
  apply: (db, { subject, stamp }) => mergeFields(db, 'invoices', subject, stamp, { unchecked: 1 }),
});

/** The return beside it reverses the sale, its tax and its stock. */
export const invoiceVoided = defineEvent({
  type: 'invoice.voided',
  version: 1,
  payload: z.object({ number: z.string() }),
  apply: (db, { subject, stamp }) => mergeFields(db, 'invoices', subject, stamp, { voided: 1 }),
  describe: ({ number }) => `Invoice ${number} voided`,
});

/** Its subject is a customer, or `SHOP_TERMS` for every customer who has none of their own. */
export const termsSet = defineEvent({
  type: 'invoice.terms_set',
  version: 1,
  /** A null limit is no limit. */
  payload: z.object({ days: z.int().nonnegative(), creditLimit: z.int().nonnegative().nullable() }),
  apply: (db, { subject, stamp, payload: { days, creditLimit } }) =>
    mergeFields(db, 'credit_terms', subject, stamp, { days, credit_limit: creditLimit }),
  describe: ({ days, creditLimit }, money) =>
    `Terms set to ${days} days, with ${creditLimit === null ? 'no credit limit' : `a credit limit of ${money(creditLimit)}`}`,
});

export const letterheadSet = defineEvent({
  type: 'invoice.letterhead_set',
  version: 1,
  payload: z.object({ details: z.string(), howToPay: z.string() }),
  apply: (db, { subject, stamp, payload: { details, howToPay } }) =>
    mergeFields(db, 'letterhead', subject, stamp, { details, how_to_pay: howToPay }),
  describe: () => 'The shop’s details or payment instructions on invoices changed',
});

export const SHOP_TERMS = 'invoice-terms';

export const storage: Storage = {
  topics: ['invoices', 'orders'],
  events: [
    invoiceIssued,
    invoiceAddressed,
    invoiceReaddressed,
    invoiceVoided,
    limitAssumed,
    termsSet,
    letterheadSet,
  ],
  follows: [
    follow(tenderReversed, (db, { subject, stamp, at, payload }) => {
      const { id, method, label, amount, paymentId, onInvoice } = payload;
      const fields = { order_id: subject, at, method, label, amount, payment_id: paymentId };
      if (onInvoice) mergeFields(db, 'invoice_reversals', id, stamp, fields, 'earliest');
    }),
  ],
  projections: ['invoices', 'invoice_reversals', 'credit_terms', 'letterhead'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE invoices (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          event_id TEXT,
          number TEXT,
          customer_id TEXT,
          at INTEGER,
          issued_on TEXT,
          due_on TEXT,
          -- The event that holds its addresses, where the customer's can be erased.
          addressed_in TEXT,
          unchecked INTEGER NOT NULL DEFAULT 0,
          voided INTEGER NOT NULL DEFAULT 0
        ) STRICT;
        CREATE INDEX invoices_by_time ON invoices (at);
        CREATE INDEX invoices_unchecked ON invoices (at) WHERE unchecked;
        CREATE INDEX invoices_by_number ON invoices (number);
        CREATE INDEX invoices_by_customer ON invoices (customer_id, at);

        -- Tenders that came off an invoice again, by the tender's id.
        CREATE TABLE invoice_reversals (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          order_id TEXT,
          at INTEGER,
          method TEXT,
          label TEXT,
          amount INTEGER,
          payment_id TEXT
        ) STRICT;
        CREATE INDEX invoice_reversals_by_order ON invoice_reversals (order_id);

        CREATE TABLE credit_terms (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          days INTEGER,
          credit_limit INTEGER
        ) STRICT;

        CREATE TABLE letterhead (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          details TEXT,
          how_to_pay TEXT
        ) STRICT;`,
    },
  ],
};

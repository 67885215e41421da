import { z } from 'zod';
import { indexText } from '../../base/search-text.ts';
import {
  type Account,
  type Db,
  type EventType,
  type JournalEntry,
  type LedgerEvent,
  defineEvent,
  eventsAbout,
  mergeFields,
} from '../../ledger/index.ts';
import { decimalText, decimalsOf, sum } from '../../pricing/index.ts';
import { type Notes, contentsShape, lineShape, notesShape } from './draft.ts';

const soldLine = lineShape.extend({
  gross: z.int(),
  lineDiscount: z.int(),
  orderDiscount: z.int(),
  taxAmounts: z.record(z.string(), z.int()),
  total: z.int(),
});

/** Every figure as it was charged. Nothing about a finished sale is ever calculated again. */
const figuresShape = z.object({
  lines: z.array(soldLine),
  discount: contentsShape.shape.discount,
  taxes: z.array(contentsShape.shape.taxes.element.extend({ amount: z.int() })),
  subtotal: z.int(),
  orderDiscount: z.int(),
  total: z.int(),
  /** Null unless exempt from tax. `takenOff` is the tax that the prices had included. */
  exemption: z.object({ takenOff: z.int() }).nullable(),
});
export type Figures = z.infer<typeof figuresShape>;

/** Summed afresh after each event that bears on it, which makes their order irrelevant. */
function restateOwed(db: Db, orderId: string): void {
  db.run(
    `UPDATE orders SET owed = total - (
       SELECT coalesce(sum(amount), 0) FROM tenders WHERE order_id = orders.id AND NOT reversed
     ), invoice = (SELECT number FROM order_invoices WHERE id = orders.id) WHERE id = ?`,
    orderId,
  );
}

/** For the event that makes an invoice of an order. What it owes is then expected, not a problem. */
export function markInvoiced(db: Db, { subject, stamp }: LedgerEvent, number: string): void {
  mergeFields(db, 'order_invoices', subject, stamp, { number }, 'earliest');
  restateOwed(db, subject);
}

/** Kept apart from the order, since its customer can be known before it is. */
function noteCustomer(db: Db, orderId: string, stamp: string, customerId: string | null): void {
  if (customerId) mergeFields(db, 'order_customers', orderId, stamp, { customer_id: customerId });
  db.run(
    'UPDATE orders SET customer_id = named.customer_id FROM order_customers named WHERE named.id = orders.id AND orders.id = ?',
    orderId,
  );
}

type Words = [rowref: number, text: string];

function wordsOf(db: Db, orderId: string): Words | null {
  const row = db.get<{ rowref: number; text: string }>(
    'SELECT rowref, search_text AS text FROM orders WHERE id = ?',
    orderId,
  );
  return row ? [row.rowref, row.text] : null;
}

/** Not left to a trigger, which would write the index out after every sale of a catch-up. */
function reindex(db: Db, before: Words | null, after: Words | null): void {
  const remove = `INSERT INTO orders_search (orders_search, rowid, search_text) VALUES ('delete', ?, ?)`;
  if (before) db.defer({ sql: remove, keys: before });
  if (after)
    db.defer({ sql: 'INSERT INTO orders_search (rowid, search_text) VALUES (?, ?)', keys: after });
}

/**
 * An order that Stripe billed has its invoice's id, and the tenders that Stripe reports have ids
 * made from that. No counter took these, and several registers may each report them.
 */
export function isFromStripe(orderOrTenderId: string): boolean {
  return orderOrTenderId.startsWith('in_');
}

const completion = figuresShape.extend({
  number: z.string(),
  currency: z.string(),
  paidBy: z.array(z.string()),
  customerId: z.string().nullable().default(null),
});
type Completion = z.infer<typeof completion>;

function searchWords(sale: Completion): string[] {
  return [
    sale.number,
    sale.number.replace(/^.*-0*/, ''),
    decimalText(sale.total, decimalsOf(sale.currency)),
    ...sale.paidBy,
    ...sale.lines.flatMap((line) => [line.name, line.variantName, line.sku]),
  ];
}

/**
 * A restored or copied register can finish a sale that its former self had finished. Both completions
 * took money and moved stock, so both count, and the order is their sum.
 */
function sumCompletions(db: Db, orderId: string): void {
  const sales = eventsAbout(db, saleCompleted, orderId).map(({ payload }) => payload);
  db.run(
    'UPDATE orders SET doubled = 1, total = ?, search_text = ? WHERE id = ?',
    sum(sales.map(({ total }) => total)),
    indexText(sales.flatMap(searchWords)),
    orderId,
  );
}

export const saleCompleted: EventType<Completion, Notes> = defineEvent({
  type: 'sale.completed',
  version: 1,
  payload: completion,
  personal: notesShape,
  apply(db, { id, subject, stamp, at, payload: sale }) {
    const names = sale.lines.map((line) => line.name);
    const fields = {
      event_id: id,
      number: sale.number,
      at,
      total: sale.total,
      summary: [...new Set(names)].slice(0, 6).join(', '),
      search_text: indexText(searchWords(sale)),
    };
    const before = wordsOf(db, subject);
    mergeFields(db, 'orders', subject, stamp, fields, 'earliest');
    if (before && !isFromStripe(subject)) sumCompletions(db, subject);
    reindex(db, before, wordsOf(db, subject));
    noteCustomer(db, subject, stamp, sale.customerId);
    restateOwed(db, subject);
  },
  post: ({ subject, payload: { total, taxes, lines } }) => ({
    key: isFromStripe(subject) ? `sale:${subject}` : undefined,
    lines: [
      ['receivables', total],
      ...lines.map(
        (line) =>
          [
            line.loads ? TENDER_ACCOUNTS[line.loads.kind] : 'sales',
            sum(Object.values(line.taxAmounts)) - line.total,
          ] as const,
      ),
      ...taxes.map((tax) => [`tax:${tax.id}`, -tax.amount] as const),
    ],
  }),
  describe: (sale, money) => `Sale completed for ${money(sale.total)}`,
});

export const customerNamed = defineEvent({
  type: 'sale.customer_named',
  version: 1,
  payload: z.object({ customerId: z.string() }),
  apply: (db, { subject, stamp, payload }) => noteCustomer(db, subject, stamp, payload.customerId),
  describe: () => 'Customer added',
});

export const tenderShape = z.object({
  id: z.string(),
  method: z.enum([
    'cash',
    'card',
    'other',
    'gift_card',
    'store_credit',
    'write_off',
    'credit_note',
  ]),
  /** What a receipt calls it: "Cash", "Visa 4242". */
  label: z.string(),
  /** What it pays of the order. A tip and change come on top. */
  amount: z.int().nonnegative(),
  tip: z.int().nonnegative(),
  change: z.int().nonnegative(),
  /** What cash rounding added to the cash kept, or took from it. */
  rounding: z.int(),
  paymentId: z.string().nullable(),
  /** The gift card or store credit that it came from. */
  cardId: z.string().nullable(),
});
export type Tender = z.infer<typeof tenderShape>;

export const TENDER_ACCOUNTS: Readonly<Record<Tender['method'], Account>> = {
  cash: 'cash',
  card: 'unapplied',
  other: 'other_tenders',
  gift_card: 'gift_cards',
  store_credit: 'store_credit',
  write_off: 'write_offs',
  // It posts nothing. The return behind it pays out to this account, which is what lowers the debt.
  credit_note: 'receivables',
};

/** A write-off or a credit note lowers what is owed, but nobody paid it. */
export function isMoney({ method }: Pick<Tender, 'method'>): boolean {
  return method !== 'write_off' && method !== 'credit_note';
}

function tenderEntry({ id, method, amount, tip, rounding }: Tender, sign: 1 | -1): JournalEntry {
  return {
    key: `${sign === 1 ? 'tender' : 'reversal'}:${id}`,
    lines: [
      [TENDER_ACCOUNTS[method], sign * (amount + tip + rounding)],
      ['rounding', -sign * rounding],
      ['receivables', -sign * amount],
      ['tips', -sign * tip],
    ],
  };
}

/** `onInvoice` is said here, since another register may hear of the tender before the invoice. */
const tenderEvent = tenderShape.extend({ onInvoice: z.literal(true).optional() });
export type TenderEvent = z.infer<typeof tenderEvent>;

export const tenderTaken = defineEvent({
  type: 'tender.taken',
  version: 1,
  payload: tenderEvent,
  /** What was typed to tell it by, such as a standalone terminal's slip number. */
  personal: z.object({ reference: z.string() }),
  apply(db, { id: eventId, subject, stamp, at, payload }) {
    const { id, paymentId, cardId, onInvoice: _onInvoice, ...tender } = payload;
    const fields = {
      ...tender,
      order_id: subject,
      payment_id: paymentId,
      card_id: cardId,
      reference_in: tender.method === 'other' ? eventId : null,
      stamp,
      at,
    };
    mergeFields(db, 'tenders', id, stamp, fields, 'earliest');
    restateOwed(db, subject);
  },
  post: ({ payload }) => tenderEntry(payload, 1),
  describe: ({ method, label, amount, change }, money) => {
    if (method === 'write_off') return `${money(amount)} written off`;
    if (method === 'credit_note') return `${money(amount)} taken off what is owed: ${label}`;
    return `${money(amount)} paid: ${label}${change > 0 ? `, ${money(change)} change` : ''}`;
  },
});

export const tenderReversed = defineEvent({
  type: 'tender.reversed',
  version: 1,
  payload: tenderEvent,
  apply(db, { subject, stamp, payload }) {
    mergeFields(db, 'tenders', payload.id, stamp, { reversed: 1 });
    restateOwed(db, subject);
  },
  post: ({ payload }) => tenderEntry(payload, -1),
  describe: ({ label, amount }, money) => `${money(amount)} taken off the sale: ${label}`,
});

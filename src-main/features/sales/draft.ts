import { z } from 'zod';
import { type Db, type Tx, localValue } from '../../ledger/index.ts';
import { type PricedCart, priceCart } from '../../pricing/index.ts';
import { unit } from '../catalog/index.ts';
import { soldPlan } from '../plans/index.ts';
import { taxKind } from '../shop/index.ts';

const discount = z
  .union([z.object({ amount: z.int() }), z.object({ percent: z.string() })])
  .nullable();

/** A gift card or store credit: value that the shop owes to whoever holds the code. */
export const storedValue = z.object({
  kind: z.enum(['gift_card', 'store_credit']),
  cardId: z.string(),
});
export type StoredValue = z.infer<typeof storedValue>;

export const lineShape = z.object({
  id: z.string(),
  /** Null for a custom amount. */
  source: z
    .object({ itemId: z.string(), variantId: z.string(), categoryId: z.string().nullable() })
    .nullable(),
  name: z.string(),
  variantName: z.string(),
  sku: z.string(),
  unit,
  unitPrice: z.int(),
  quantity: z.string(),
  /** What a scale's label says that the line costs, in place of unit price times quantity. */
  labelPrice: z.int().optional(),
  taxes: z.array(z.string()),
  discount,
  /** The card that this line puts money on. Such a line is not a sale, and has no tax or discount. */
  loads: storedValue.extend({ isNew: z.literal(true).optional() }).optional(),
  /** The plan that this line grants, and to whom. Without a first day it starts when it is paid. */
  grants: z
    .object({ plan: soldPlan, memberIds: z.array(z.string()), startsOn: z.string().nullable() })
    .optional(),
  /** On a joining fee: the line of its plan. */
  feeFor: z.string().optional(),
});
export type Line = z.infer<typeof lineShape>;

/** A sale's contents. It carries its own prices and rates, so editing the catalogue never moves its total. */
export const contentsShape = z.object({
  lines: z.array(lineShape),
  discount,
  taxes: z.array(z.object({ id: z.string(), name: z.string(), rate: z.string(), kind: taxKind })),
  taxRounding: z.enum(['line', 'order']),
  taxExempt: z.boolean().optional(),
});
export type Contents = z.infer<typeof contentsShape>;

/** Free text can hold a name or a phone number, so it stays apart, where it can be erased. */
export const notesShape = z.object({
  order: z.string(),
  lines: z.record(z.string(), z.string()),
  /** Why the sale is exempt from tax, such as a certificate's number. */
  exemption: z.string().optional(),
});
export type Notes = z.infer<typeof notesShape>;

export const NO_NOTES: Notes = { order: '', lines: {} };

/** The notes as an event's personal details, which it does without when there are none. */
export function asPersonal(notes: Notes): Notes | undefined {
  const texts = [notes.order, notes.exemption, ...Object.values(notes.lines)];
  return texts.some(Boolean) ? notes : undefined;
}

const draftShape = z.object({
  orderId: z.string(),
  contents: contentsShape,
  notes: notesShape,
  customerId: z.string().nullable(),
  lastLineId: z.string().nullable(),
  /** The card payment under way. Until it ends, nothing about the sale can change. */
  heldBy: z.string().nullable(),
  /** Only when it is an order's open balance that is being paid: the tenders of this visit. */
  collected: z.array(z.string()).optional(),
});
export type Draft = z.infer<typeof draftShape>;

/** What was taken on an order's open balance in one visit to the counter. */
const collection = z.object({ tenderIds: z.array(z.string()), at: z.int() });
export type Collection = z.infer<typeof collection>;

const counter = localValue(
  'counter',
  z.object({
    draft: draftShape.nullable(),
    /** The order just paid. It stays on screen, through a restart too, until the next sale. */
    justPaid: z.string().nullable(),
    justCollected: collection.optional(),
    /** Chosen before anything is rung up, when there is no draft to name them. */
    nextCustomerId: z.string().optional(),
  }),
);

export function openDraft(db: Db): Draft | null {
  return counter.read(db)?.draft ?? null;
}

export function justPaidOrder(db: Db): string | null {
  return counter.read(db)?.justPaid ?? null;
}

/** Null unless the order just paid was completed on an earlier visit. */
export function justCollected(db: Db): Collection | null {
  return counter.read(db)?.justCollected ?? null;
}

export function saveDraft(
  tx: Tx,
  draft: Draft | null,
  justPaid: string | null = null,
  tenderIds?: string[],
): void {
  const collected = tenderIds && { tenderIds, at: tx.now };
  counter.write(tx.db, { draft, justPaid, justCollected: collected });
  tx.changed('cart');
}

export function counterCustomerId(db: Db): string | null {
  const saved = counter.read(db);
  return saved?.draft?.customerId ?? saved?.nextCustomerId ?? null;
}

/** Names the customer of the open sale, or of the next one. No figure depends on it. */
export function setCounterCustomer(tx: Tx, customerId: string | null): void {
  const draft = openDraft(tx.db);
  if (draft) return saveDraft(tx, { ...draft, customerId });
  counter.write(tx.db, { draft, justPaid: null, nextCustomerId: customerId ?? undefined });
  tx.changed('cart');
}

export function priceContents(contents: Contents): PricedCart {
  const lines = contents.lines.map((line) => ({ ...line, atFaceValue: line.loads !== undefined }));
  return priceCart({ ...contents, lines });
}

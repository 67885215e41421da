import { z } from 'zod';
import { lineShape, tenderShape } from '../sales/index.ts';

export const REASON_WORDS = {
  changed_mind: 'Changed their mind',
  wrong_item: 'Wrong size or item',
  faulty: 'Faulty or damaged',
  mistake: 'Rung up by mistake',
  goodwill: 'Goodwill',
  other: 'Other',
} as const;
export const reason = z.enum([
  'changed_mind',
  'wrong_item',
  'faulty',
  'mistake',
  'goodwill',
  'other',
]);

/** A share of a sold line, whose id it keeps. The quantity is 0 when only money goes back. */
const returnedLine = lineShape
  .pick({
    id: true,
    source: true,
    name: true,
    variantName: true,
    sku: true,
    unit: true,
    quantity: true,
    loads: true,
    feeFor: true,
  })
  .extend({ total: z.int(), taxAmounts: z.record(z.string(), z.int()), restock: z.boolean() });
export type ReturnedLine = z.infer<typeof returnedLine>;

/** Where money goes, and which of the sale's tenders it uses up. They differ for store credit. */
const payoutShape = tenderShape
  .pick({ method: true, label: true, amount: true, rounding: true, paymentId: true, cardId: true })
  .extend({
    tenderId: z.string(),
    /** Store credit that was spent at once, on the new goods of an exchange. */
    isExchange: z.boolean().optional(),
  });
export type Payout = z.infer<typeof payoutShape>;

export const returnShape = z.object({
  id: z.string(),
  number: z.string(),
  reason,
  total: z.int(),
  lines: z.array(returnedLine),
  payouts: z.array(payoutShape),
});

export interface Return extends z.infer<typeof returnShape> {
  readonly orderId: string;
  readonly eventId: string;
  readonly at: number;
  readonly note: string;
}

/** Part of a payout that is taken back, and what it comes back as: itself, cash, or the shop's loss. */
const recovery = payoutShape.extend({ by: tenderShape.shape.method });
export type Recovery = z.infer<typeof recovery>;

export const correctionShape = returnShape
  .pick({ reason: true, total: true, lines: true })
  .extend({ recovered: z.array(recovery) });
export type Correction = z.infer<typeof correctionShape>;

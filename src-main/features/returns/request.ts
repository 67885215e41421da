import { z } from 'zod';
import { recordId, typedLine, typedNumber } from '../../base/text.ts';
import { billInput } from '../sales/index.ts';
import { reason } from './shapes.ts';

const wantedLine = z.strictObject({
  lineId: recordId,
  quantity: typedNumber,
  restock: z.boolean().default(false),
});

export const request = z.object({
  orderId: recordId,
  wanted: z.union([
    z.strictObject({ lines: z.array(wantedLine).min(1, 'Choose what is coming back.').max(500) }),
    z.strictObject({ amount: typedNumber }),
  ]),
  /** Where the money goes, after any exchange has had its part. */
  to: z.enum(['original', 'store_credit']).default('original'),
  /** The sale on the counter, for an exchange. */
  exchange: z.strictObject(billInput).optional(),
});
export type Request = z.output<typeof request>;

export const confirmation = {
  /** How many returns the order had on screen. A double click brings a stale count. */
  returnsSeen: z.int().nonnegative(),
  reason: z.enum(reason.options, 'Choose the reason for the return.'),
  note: typedLine('A note', 500).default(''),
};

export const exchangeDraft = request.pick({ orderId: true, wanted: true }).extend(confirmation);
export type ExchangeDraft = z.output<typeof exchangeDraft>;

import { z } from 'zod';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithPrinter } from '../printing/index.ts';
import { composeReceipt, sourceOf } from './compose.ts';
import { serveCounter } from './counter.ts';
import { paperShape, storage } from './events.ts';
import { canBeOriginal, issuePaper } from './issue.ts';

export { composeReceipt, sourceOf } from './compose.ts';
export { nameOf, wordingFor } from './wording.ts';
export { PAPER_WORDS } from './events.ts';

/** The papers that may be shown or sent freely. A slip holds a card's code, which is money. */
export const receiptShape = { ...paperShape, kind: paperShape.kind.exclude(['slip']) };

export const receiptsFeature = defineFeature({
  storage,
  start(context: Context & WithPrinter) {
    const { ledger, printer } = context;
    serveCounter(context);
    for (const topic of ['orders', 'shop'])
      context.onChanged(topic, () => context.changed('receipts'));

    return {
      handlers: {
        'receipts.get': handler('view', receiptShape, (paper) =>
          composeReceipt(ledger, paper, false),
        ),
        /** Answers what the window must print itself, for want of a receipt printer. */
        'receipts.print': handler(
          'sell',
          { ...paperShape, isReprint: z.boolean().default(false) },
          ({ isReprint, ...paper }) => {
            const isFirstSlip = (): boolean =>
              !isReprint && canBeOriginal(context, paper, sourceOf(ledger, paper).at);
            if (paper.kind === 'slip' && !isFirstSlip())
              context.demand('refund', { what: 'printing a card’s code again' });
            return issuePaper(context, paper, isReprint).flatMap((job) =>
              printer.print(job) ? [] : job.compose(),
            );
          },
        ),
      },
    };
  },
});

import { Refusal } from '../../base/refusal.ts';
import { recordId, requiredLine } from '../../base/text.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { settledOnce } from '../conflicts/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { cardByCode, slipFor } from '../gift-cards/index.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { type WithCheckout, keepCustomer, openDraft, requireBill } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { claimReturn, refusePastLimit } from './claiming.ts';
import { completeReturn } from './complete.ts';
import { storage } from './events.ts';
import {
  exchangeView,
  forgetCredit,
  forgetSpentCredit,
  keepCredit,
  pendingExchange,
  setPendingExchange,
} from './exchange.ts';
import { type Plan, planReturn, returnable } from './plan.ts';
import { finishedTwiceProblems, overRefundedProblems } from './problems.ts';
import { overRefundedBy } from './queries.ts';
import { type Request, confirmation, exchangeDraft, request } from './request.ts';
import { quoteView, returnView, returnableView } from './views.ts';

export { correctionsOn, returnCompleted, returnCorrected, returnsOn } from './events.ts';
export { netReturnsOn, orderOfReturn, returnByNumber, returnedOn } from './queries.ts';

export { type Correction, REASON_WORDS, type Return } from './shapes.ts';
export { claimReturn } from './claiming.ts';
export { returnEverything } from './complete.ts';
export { returnable } from './plan.ts';
export { type ReturnView, returnView } from './views.ts';

export const returnsFeature = defineFeature({
  storage,
  start(context: Context & WithAttention & WithCheckout & WithHub) {
    const { db, ledger, checkout } = context;
    for (const topic of ['orders', 'cart', 'payments'])
      context.onChanged(topic, () => context.changed('returns'));
    checkout.onCompleted(forgetSpentCredit);
    checkout.defineOverRefund((orderId) => overRefundedBy(db, orderId));
    context.attention.watch(['orders'], () =>
      settledOnce(context, () => [
        ...overRefundedProblems(context),
        ...finishedTwiceProblems(context),
      ]),
    );

    function plan({ orderId, wanted, to, exchange }: Request): Plan {
      if (exchange?.orderId === orderId)
        throw new Refusal('same_order', 'Goods cannot be exchanged for their own invoice.');
      if (exchange) requireBill(db, exchange);
      return planReturn(db, returnable(db, orderId), wanted, to, exchange?.due ?? 0);
    }

    function refuseIfStale(seen: { orderId: string; returnsSeen: number }): void {
      if (returnable(db, seen.orderId).returns.length === seen.returnsSeen) return;
      throw new Refusal('stale_return', 'This order has just had a return. Check what is left.');
    }

    /** Where the money goes is part of what a manager approves, unless it goes back as it came. */
    function wayOf({ to, exchange, ontoCode }: Request & { ontoCode?: string }): string {
      if (ontoCode !== undefined) return ` onto ${cardByCode(db, ontoCode).label}`;
      if (exchange) return ' in an exchange';
      return to === 'store_credit' ? ' as store credit' : '';
    }

    return {
      handlers: {
        'returns.onOrder': handler('view', { orderId: recordId }, ({ orderId }) =>
          returnableView(db, orderId),
        ),
        'returns.get': handler('view', { id: recordId }, ({ id }) => returnView(db, id)),
        'returns.quote': handler('view', request.shape, (asked) =>
          quoteView(db, asked.orderId, plan(asked)),
        ),
        'returns.make': handler(
          'refund',
          {
            ...request.shape,
            ...confirmation,
            /** A gift card or store credit that the customer already has. */
            ontoCode: requiredLine('The card’s code', 40).optional(),
          },
          ({ ontoCode, ...asked }) =>
            claimReturn(context, asked.orderId, (standing) =>
              ledger.write((tx) => {
                const { orderId, reason, note, exchange } = asked;
                refuseIfStale(asked);
                const planned = plan(asked);
                if (standing === 'apart')
                  refusePastLimit(context, returnable(db, orderId).order, planned.payouts);
                const onto = ontoCode === undefined ? null : cardByCode(db, ontoCode);
                const { id, freshCardIds } = completeReturn(context, tx, planned, {
                  orderId,
                  reason,
                  note,
                  onto,
                  exchangeFor: exchange?.orderId ?? null,
                });
                if (exchange) setPendingExchange(tx, null);
                if (exchange && openDraft(db))
                  for (const cardId of freshCardIds) keepCredit(tx, cardId);
                // No other code: a receipt must not be enough to learn that of a card with money on it.
                const slips = freshCardIds.map((cardId) => slipFor(db, cardId));
                return { id, slips: slips.filter(({ balance }) => balance > 0) };
              }),
            ),
          (asked) => {
            refuseIfStale(asked);
            return `a refund of ${formatMoney(plan(asked).total, requireShop(db))}${wayOf(asked)}`;
          },
        ),
        'returns.exchange': handler('sell', {}, () => exchangeView(db)),
        /** Remembers what is coming back while the new goods are rung up. It books nothing. */
        'returns.startExchange': handler('sell', exchangeDraft.shape, (draft) =>
          ledger.write((tx) => {
            if (pendingExchange(db))
              throw new Refusal(
                'exchange_open',
                'Another exchange is open on Sell. Finish or cancel it first.',
              );
            refuseIfStale(draft);
            plan({ ...draft, to: 'store_credit' });
            setPendingExchange(tx, draft);
            keepCustomer(tx, draft.orderId);
          }),
        ),
        'returns.cancelExchange': handler('sell', {}, () =>
          ledger.record((tx) => setPendingExchange(tx, null)),
        ),
        'returns.creditHandedOver': handler('sell', { cardId: recordId }, ({ cardId }) =>
          ledger.record((tx) => forgetCredit(tx, cardId)),
        ),
      },
    };
  },
});

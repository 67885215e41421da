import { recordId, requiredLine, typedLine, typedNumber } from '../../base/text.ts';
import { parsePositiveAmount } from '../../pricing/index.ts';
import type { WithAttention } from '../attention/index.ts';
import { settledOnce } from '../conflicts/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import type { WithHub } from '../hub/index.ts';
import { PAGE_SIZE, pageOf, pageOffset } from '../paging.ts';
import {
  type WithCheckout,
  addLoad,
  billInput,
  justCollected,
  justPaidOrder,
} from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import {
  KIND_WORDS,
  cardByCode,
  cardById,
  cardsLoadedBy,
  issueCard,
  liabilities,
  listCards,
  showAgain,
  withHistory,
} from './cards.ts';
import { storage } from './events.ts';
import { overspentCardProblems } from './problems.ts';
import { payWithCard } from './spending.ts';

export { newCode } from './codes.ts';
export { overspentKey } from './problems.ts';
export { cardKey } from './spending.ts';
export { giftCardRows } from './export.ts';
export {
  type GiftCard,
  type Slip,
  adjustCard,
  cardByCode,
  cardById,
  cardTender,
  cardsIssuedOn,
  findCardByCode,
  issueCard,
  slipFor,
  storeCreditFrom,
} from './cards.ts';

const code = requiredLine('The card’s code', 40);

export const giftCardsFeature = defineFeature({
  storage,
  start(context: Context & WithCheckout & WithAttention & WithHub) {
    const { db, ledger, checkout, ports } = context;
    // Only now, so that a sale which is never paid leaves no code behind.
    checkout.onCompleted((tx, orderId, { lines }) => {
      for (const { loads } of lines) if (loads) issueCard(tx, orderId, loads, ports.randomBytes);
    });
    context.onChanged('orders', () => context.changed('giftCards'));
    context.attention.watch(['orders'], () =>
      settledOnce(context, () => overspentCardProblems(ledger)),
    );

    return {
      handlers: {
        /** Adds a new card to the sale, or with a code, a top-up. */
        'giftCards.sell': handler(
          'sell',
          { amount: typedNumber, code: code.optional() },
          (typed) => {
            const amount = parsePositiveAmount(typed.amount, requireShop(db));
            const card = typed.code === undefined ? null : cardByCode(db, typed.code);
            ledger.write((tx) =>
              addLoad(tx, card ? `Top-up: ${card.label}` : KIND_WORDS.gift_card, amount, {
                kind: card?.kind ?? 'gift_card',
                cardId: card?.cardId ?? tx.newId(),
                ...(!card && { isNew: true }),
              }),
            );
          },
        ),
        'giftCards.check': handler('sell', { code }, (typed) =>
          withHistory(db, cardByCode(db, typed.code)),
        ),
        'giftCards.get': handler('view_reports', { cardId: recordId }, ({ cardId }) =>
          withHistory(db, cardById(db, cardId)),
        ),
        'giftCards.pay': handler(
          'sell',
          { ...billInput, code, amount: typedNumber.optional() },
          ({ orderId, due, ...typed }) => payWithCard(context, { orderId, due }, typed),
        ),
        /** The codes to hand over for the sale just paid. Later, showing one again needs `giftCards.slip`. */
        'giftCards.justSold': handler('sell', {}, () =>
          justCollected(db) ? [] : cardsLoadedBy(db, justPaidOrder(db) ?? ''),
        ),
        'giftCards.slip': handler(
          'refund',
          { cardId: recordId },
          ({ cardId }) => ledger.write((tx) => showAgain(tx, cardId)),
          () => 'showing a card’s code again',
        ),
        'giftCards.liabilities': handler('view_reports', {}, () => liabilities(db)),
        'giftCards.list': handler(
          'view_reports',
          {
            search: typedLine('The search', 40).default(''),
            offset: pageOffset,
          },
          ({ search, offset }) => {
            const rows = listCards(db, search, offset, PAGE_SIZE).map((card) => ({
              ...card,
              id: card.cardId,
            }));
            return pageOf(rows, offset);
          },
        ),
      },
    };
  },
});

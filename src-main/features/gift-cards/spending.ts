import { Refusal } from '../../base/refusal.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import { isOnlyHere, limitsOf, mayBeUnsent } from '../conflicts/index.ts';
import type { Context } from '../feature.ts';
import type { Standing, WithHub } from '../hub/index.ts';
import {
  type SeenBill,
  type WithCheckout,
  findOrder,
  orderKey,
  parsePart,
  requireBill,
} from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { type GiftCard, cardByCode, cardTender, findCardByCode } from './cards.ts';

type Needs = Context & WithCheckout & WithHub;

/** What is claimed at the hub by anything that takes money off a card. */
export function cardKey(cardId: string): string {
  return `card:${cardId}`;
}

/** What this register has put on the card meanwhile adds to the limit, since no other can spend it. */
function refusePastLimit(needs: Needs, card: GiftCard, amount: number): void {
  const { db } = needs;
  const limit = limitsOf(db).cardSpend;
  if (limit === null) return;
  const movements = db.all<{ eventId: string; amount: number }>(
    'SELECT event_id AS eventId, amount FROM gift_card_movements WHERE card_id = ?',
    card.cardId,
  );
  const unsent = movements.filter((one) =>
    (one.amount > 0 ? isOnlyHere : mayBeUnsent)(needs, one.eventId),
  );
  const left = limit + sum(unsent.map((movement) => movement.amount));
  if (amount <= left) return;
  const advice =
    left > 0
      ? `can pay only ${formatMoney(left, requireShop(db))} for now. Take the rest another way`
      : 'cannot be used for now. Take payment another way';
  throw new Refusal(
    'over_limit',
    `The other registers cannot be reached, so ${card.label} ${advice}.`,
  );
}

interface Typed {
  readonly code: string;
  /** Without it, the card pays as much as it can. */
  readonly amount?: string;
}

function spend(needs: Needs, bill: SeenBill, typed: Typed, standing: Standing): void {
  const { db, ledger, checkout } = needs;
  const shop = requireShop(db);
  requireBill(db, bill);
  const card = cardByCode(db, typed.code);
  if (card.balance <= 0) throw new Refusal('empty_card', `${card.label} is empty.`);
  const amount =
    typed.amount === undefined
      ? Math.min(bill.due, card.balance)
      : parsePart(typed.amount, bill.due, shop);
  if (amount > card.balance)
    throw new Refusal(
      'bad_number',
      `${card.label} has only ${formatMoney(card.balance, shop)} left.`,
    );
  if (standing === 'apart') refusePastLimit(needs, card, amount);
  ledger.write((tx) => checkout.takeTender(tx, bill.orderId, cardTender(card, amount)));
}

async function claimAndSpend(needs: Needs, bill: SeenBill, typed: Typed): Promise<void> {
  const { db, hub } = needs;
  // It may have been sold on another register a moment ago. A claim of nothing only catches up.
  if (!findCardByCode(db, typed.code)) await hub.claim([], 'that card', () => null);
  const { cardId, label } = cardByCode(db, typed.code);
  const keys = [cardKey(cardId), ...(findOrder(db, bill.orderId) ? [orderKey(bill.orderId)] : [])];
  return hub.claim(keys, label, (standing) => spend(needs, bill, typed, standing));
}

export function payWithCard(needs: Needs, bill: SeenBill, typed: Typed): void | Promise<void> {
  return needs.hub.isShared
    ? claimAndSpend(needs, bill, typed)
    : spend(needs, bill, typed, 'alone');
}

import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { formatMoney, sum } from '../../pricing/index.ts';
import { isOnlyHere, limitsOf, mayBeUnsent } from '../conflicts/index.ts';
import type { Context } from '../feature.ts';
import { cardKey } from '../gift-cards/index.ts';
import type { Standing, WithHub } from '../hub/index.ts';
import { type Order, detailsOf, findOrder, isMoney, orderKey } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { returnsOn } from './events.ts';
import type { Payout } from './shapes.ts';

type Needs = Context & WithHub;

function keysOf(db: Db, order: Order): string[] {
  const loaded = detailsOf(db, order).figures.lines.flatMap(({ loads }) => loads?.cardId ?? []);
  return [orderKey(order.id), ...loaded.map(cardKey)];
}

/** Claims an order and the cards that it loaded, which must not be spent while they come back. */
export function claimReturn<T>(
  { db, hub }: Needs,
  orderId: string,
  work: (standing: Standing) => T,
): T | Promise<T> {
  const order = hub.isShared && findOrder(db, orderId);
  if (!order) return work('alone');
  return hub.claim(keysOf(db, order), order.invoice ?? `order ${order.number}`, work);
}

function moneyIn(payouts: readonly Payout[]): number {
  return sum(payouts.filter(isMoney).map(({ amount }) => amount));
}

/** An order that no other register has heard of cannot be refunded twice, and has no limit. */
export function refusePastLimit(needs: Needs, order: Order, payouts: readonly Payout[]): void {
  const { db } = needs;
  const limit = limitsOf(db).refund;
  if (limit === null || isOnlyHere(needs, order.eventId)) return;
  const unsent = returnsOn(db, order.id).filter(({ eventId }) => mayBeUnsent(needs, eventId));
  const left = Math.max(0, limit - moneyIn(unsent.flatMap((made) => made.payouts)));
  if (moneyIn(payouts) <= left) return;
  const most = left > 0 ? `only ${formatMoney(left, requireShop(db))}` : 'nothing more';
  throw new Refusal(
    'over_limit',
    `The other registers cannot be reached, so ${most} can be refunded on this order for now. The limit is in Settings, under Registers.`,
  );
}

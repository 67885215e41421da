import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { localValue } from '../../ledger/index.ts';
import { type MembershipTag, billsOf, subscriptionsOf } from '../../stripe/index.ts';
import { findMembership, membershipsWhere } from '../memberships/index.ts';
import { findOrder } from '../sales/index.ts';
import { requireShop, shopDay } from '../shop/index.ts';
import { seenOf } from './arrivals.ts';
import type { Bills } from './bills.ts';
import { MIRROR_JOB, type Needs, mirrorSoon } from './needs.ts';
import { billedOf, subscribedIds, unsettledRenewals } from './queries.ts';
import { isInStep } from './wanted.ts';

/** This register's subscriptions for memberships that the ledger lacks, as after a restore. */
export const strays = localValue(
  'stray-subscriptions',
  z.array(
    z.object({
      id: z.string(),
      membershipId: z.string(),
      billsOn: z.string(),
    }),
  ),
);

/** Finds what Stripe's events missed, by listing: events are dropped after thirty days. */
export async function compare(needs: Needs, bills: Bills, sinceMs: number): Promise<void> {
  const { db, stripe, ledger, outbox, ports } = needs;
  const isOurs = ({ tag }: { tag: MembershipTag | null }): boolean =>
    tag?.shopId === requireShop(db).id;
  const isStray = (tag: MembershipTag): boolean =>
    tag.register === ledger.identity.register && !findMembership(db, tag.membershipId);
  const live = (await subscriptionsOf(stripe)).filter(isOurs);
  const recent = (await billsOf(stripe, { sinceMs })).filter(isOurs);
  // The money is the shop's even when its membership is lost.
  for (const bill of recent) if (bill.tag && isStray(bill.tag)) await bills.book(bill);

  const today = shopDay(db, ports.clock.now());
  const liveIds = new Set(live.map(({ id }) => id));
  const doubtful = [
    ...[
      ...live.filter(
        (one) =>
          !isDeepStrictEqual(billedOf(db, one.tag?.membershipId ?? '').seen, seenOf(db, one)),
      ),
      ...recent.filter(({ id, due, status }) => due > 0 && status !== 'void' && !findOrder(db, id)),
    ].flatMap(({ tag }) => tag?.membershipId ?? []),
    ...subscribedIds(db).filter((id) => !liveIds.has(billedOf(db, id).seen?.id ?? '')),
    ...membershipsWhere(db, `ends_on > ? AND kind = 'recurring'`, today)
      .filter((one) => !isInStep(db, one, today) || unsettledRenewals(db, one.id).length > 0)
      .map(({ id }) => id),
  ].filter((id) => findMembership(db, id) && !outbox.has(MIRROR_JOB, id));
  const found = live.flatMap((one) => {
    const { id, billsOn, willEnd } = seenOf(db, one);
    const { tag } = one;
    return tag && isStray(tag) && !willEnd ? { id, membershipId: tag.membershipId, billsOn } : [];
  });
  if (doubtful.length === 0 && isDeepStrictEqual(found, strays.read(db) ?? [])) return;
  ledger.record((tx) => {
    for (const id of doubtful) mirrorSoon(tx, id);
    strays.write(db, found);
    tx.changed('billing');
  });
}

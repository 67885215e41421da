import type { Db, Tx } from '../../ledger/index.ts';
import type { SoldPlan } from '../plans/index.ts';
import { returnable } from '../returns/index.ts';
import { type Figures, detailsOf } from '../sales/index.ts';
import { shopDay } from '../shop/index.ts';
import { factsOf, membershipEvents } from './events.ts';
import { only } from './facts.ts';
import type { Membership } from './membership.ts';
import { keptIds } from './people.ts';
import { liveMemberships, membershipsOnOrder } from './queries.ts';
import { verdictOn } from './standing.ts';

/** The term that another would be added to: one for the same people, with no gap before the new one. */
function termToExtend(
  db: Db,
  plan: SoldPlan,
  memberIds: readonly string[],
  startsOn: string,
): Membership | undefined {
  if (plan.terms.kind !== 'term') return undefined;
  const people = (ids: readonly string[]): string => keptIds(db, ids).toSorted().join();
  return liveMemberships(db, memberIds[0] ?? '', startsOn).findLast(
    (held) =>
      held.kind === 'term' &&
      !held.cancelled &&
      held.startsOn <= startsOn &&
      people(held.memberIds) === people(memberIds),
  );
}

function isCovered(db: Db, customerId: string, day: string): boolean {
  return liveMemberships(db, customerId, day).some(
    (held) => !held.classes && verdictOn(held, day).mayEnter,
  );
}

function isPass({ grants }: Figures['lines'][number]): boolean {
  return grants?.plan.terms.kind === 'pass';
}

/** Never refuses, since the money is already taken. A day pass for a guest grants nothing. */
export function grantSale(
  tx: Tx,
  orderId: string,
  sale: Figures,
  { customerId, at }: { customerId: string | null; at: number },
): void {
  // Passes go last, since the same sale may sign their buyer up.
  for (const line of sale.lines.toSorted((a, b) => Number(isPass(a)) - Number(isPass(b)))) {
    const { id: key, grants } = line;
    const payerId = customerId ?? grants?.memberIds[0];
    if (!grants || !payerId) continue;
    const on = shopDay(tx.db, at);
    const { plan } = grants;
    const memberIds = grants.memberIds.length > 0 ? grants.memberIds : [payerId];
    const startsOn = grants.startsOn && grants.startsOn > on ? grants.startsOn : on;
    // Someone who may come in anyway is buying it for a guest.
    if (isPass(line) && grants.memberIds.length === 0 && isCovered(tx.db, payerId, startsOn))
      continue;
    const id = termToExtend(tx.db, plan, memberIds, startsOn)?.id ?? key;
    const taxExempt = sale.exemption !== null;
    const grant = { key, orderId, plan, payerId, memberIds, on, startsOn, taxExempt };
    tx.append(membershipEvents.granted, id, grant);
  }
}

/** Takes back each grant whose line has come back or been refunded in full, and likewise a renewal. */
export function takeBackReturned(tx: Tx, orderId: string): void {
  const memberships = membershipsOnOrder(tx.db, orderId);
  if (memberships.length === 0) return;
  const { order, lines } = returnable(tx.db, orderId);
  const sold = detailsOf(tx.db, order).figures.lines;
  const gone = sold.filter(({ id, total }) => {
    const left = lines.find((line) => line.id === id);
    return !left || left.quantity === '0' || (total > 0 && left.total === 0);
  });
  for (const { id } of memberships) {
    const facts = factsOf(tx.db, id);
    const paid = [
      ...only(facts, 'granted').filter(({ key }) => gone.some((line) => line.id === key)),
      ...(gone.length === sold.length ? only(facts, 'period_paid') : []),
    ];
    const keys = new Set(paid.filter((fact) => fact.orderId === orderId).map(({ key }) => key));
    for (const { key } of only(facts, 'taken_back')) keys.delete(key);
    for (const key of keys)
      tx.append(membershipEvents.taken_back, id, { key, on: shopDay(tx.db, tx.now) });
  }
}

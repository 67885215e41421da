import type { Db, Tx } from '../../ledger/index.ts';
import type { SoldPlan } from '../plans/index.ts';
import { shopDay } from '../shop/index.ts';
import { factsOf, membershipEvents } from './events.ts';
import { only } from './facts.ts';

/** A membership as another system's file gives it. */
export interface CarriedTerms {
  readonly id: string;
  readonly plan: SoldPlan;
  readonly startsOn: string;
  readonly paidUntil?: string;
  readonly classesLeft?: number;
  /** Those whom it covers besides its payer. */
  readonly family?: readonly string[];
}

/** What was last imported for it, whatever has been used since. */
export function carriedOver(
  db: Db,
  id: string,
): Pick<CarriedTerms, 'paidUntil' | 'classesLeft'> | undefined {
  const facts = factsOf(db, id);
  const said = only(facts, 'restated').at(-1) ?? only(facts, 'granted')[0];
  return said && { paidUntil: said.paidUntil, classesLeft: said.classes };
}

/** Grants a membership that an import has checked, or restates the one that an earlier import granted. */
export function carryOver(tx: Tx, customerId: string, carried: CarriedTerms): void {
  const { id, plan, startsOn, paidUntil, classesLeft: classes, family = [] } = carried;
  if (carriedOver(tx.db, id)) {
    const used = tx.db.all('SELECT 1 FROM class_uses WHERE membership_id = ? AND NOT undone', id);
    return tx.append(membershipEvents.restated, id, { paidUntil, classes, used: used.length });
  }
  const people = { payerId: customerId, memberIds: [customerId, ...family] };
  const today = shopDay(tx.db, tx.now);
  const days = { on: startsOn < today ? startsOn : today, startsOn, paidUntil };
  tx.append(membershipEvents.granted, id, {
    key: id,
    orderId: null,
    plan,
    ...people,
    ...days,
    taxExempt: false,
    classes,
  });
}

import { daysBetween } from '../../base/days.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Tx } from '../../ledger/index.ts';
import { requireCustomer } from '../customers/index.ts';
import { editCart, lineOf, withTrial } from '../sales/index.ts';
import { shopDay } from '../shop/index.ts';
import { keptIds, refuseSecondRecurring, requirePeople } from './people.ts';

export interface PlanChoice {
  readonly lineId: string;
  readonly memberIds: readonly string[];
  /** Null for the day that it is paid. */
  readonly startsOn: string | null;
  /** False to charge the first period of a plan that offers a trial. */
  readonly trial: boolean;
}

/** Says who a plan in the cart is for. The first of them pays, unless the sale has a customer. */
export function choosePeople(tx: Tx, choice: PlanChoice): void {
  const { db } = tx;
  editCart(tx, (draft) => {
    const line = lineOf(draft, choice.lineId);
    if (!line.grants) throw new Refusal('not_a_plan', `${line.name} is not a plan.`);
    const { plan } = line.grants;
    const memberIds = requirePeople(db, plan, choice.memberIds, Number(line.quantity));
    const today = shopDay(db, tx.now);
    const startsOn = choice.startsOn === today ? null : choice.startsOn;
    if (startsOn && (startsOn < today || daysBetween(today, startsOn) > 366))
      throw new Refusal('bad_range', 'The first day must be today, or within a year from now.');
    if (plan.terms.kind === 'recurring') {
      refuseSecondRecurring(db, memberIds, startsOn ?? today);
      const others = draft.contents.lines.flatMap(({ id, grants }) =>
        id !== line.id && grants?.plan.terms.kind === 'recurring' ? grants.memberIds : [],
      );
      const twice = keptIds(db, others).find((id) => memberIds.includes(id));
      if (twice) {
        const { label } = requireCustomer(db, twice);
        throw new Refusal('already_member', `This sale already signs ${label} up.`);
      }
    }
    Object.assign(
      line,
      withTrial({ ...line, grants: { plan, memberIds, startsOn } }, choice.trial),
    );
    draft.customerId ??= memberIds[0] ?? null;
  });
}

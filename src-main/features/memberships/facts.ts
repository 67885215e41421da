import { z } from 'zod';
import { soldPlan } from '../plans/index.ts';

const day = z.iso.date();

/** What was paid for. `key` is a sale's line or Stripe's invoice, so that it counts once. */
const paid = { key: z.string(), orderId: z.string().nullable() };

/** All that can happen to a membership, apart from its classes being used. */
export const FACTS = {
  /** The first makes the membership. Another adds a prepaid term to the end of it. */
  granted: z.object({
    ...paid,
    plan: soldPlan,
    payerId: z.string(),
    memberIds: z.array(z.string()),
    on: day,
    startsOn: day,
    taxExempt: z.boolean(),
    /** For a member brought from elsewhere, in place of what the terms give. */
    paidUntil: day.optional(),
    classes: z.int().optional(),
  }),
  /** A newer import's word on the first grant. `classes` are those left once `used` had been spent. */
  restated: z.object({ paidUntil: day.optional(), classes: z.int().optional(), used: z.int() }),
  /** `renewsOn` is the first day of the period after. */
  period_paid: z.object({ ...paid, from: day, renewsOn: day }),
  /** It stands until the same key is paid or dropped. `graceUntil` is the last day they are let in. */
  renewal_failed: z.object({ ...paid, dueOn: day, graceUntil: day }),
  renewal_dropped: z.object({ key: z.string() }),
  taken_back: z.object({ key: z.string(), on: day }),
  frozen: z.object({ id: z.string(), from: day, lastDay: day }),
  resumed: z.object({ id: z.string(), on: day }),
  cancelled: z.object({ when: z.enum(['now', 'period_end']), on: day }),
  kept: z.object({}),
  /** `billId` is the order for what the change cost, if it cost anything. */
  plan_changed: z.object({ plan: soldPlan, billId: z.string().optional() }),
  members_changed: z.object({ memberIds: z.array(z.string()) }),
};

export type FactName = keyof typeof FACTS;
export type FactOf<Name extends FactName> = z.infer<(typeof FACTS)[Name]>;
export type Fact = { [Name in FactName]: { readonly is: Name } & FactOf<Name> }[FactName];

export function only<Name extends FactName>(
  facts: readonly Fact[],
  name: Name,
): Extract<Fact, { is: Name }>[] {
  return facts.filter((fact): fact is Extract<Fact, { is: Name }> => fact.is === name);
}

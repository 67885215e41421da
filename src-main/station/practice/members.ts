import { addDays } from '../../base/days.ts';
import { findItem, sellablesByCode } from '../../features/catalog/index.ts';
import { cancel, carryOver, failRenewal, freeze } from '../../features/memberships/index.ts';
import { planInput, requirePlan, savePlan, setTerms } from '../../features/plans/index.ts';
import { shopDay } from '../../features/shop/index.ts';
import type { Tx } from '../../ledger/index.ts';
import { practiceCustomerId } from './customers.ts';

const PLANS = {
  monthly: {
    name: 'Monthly membership',
    price: '79.00',
    terms: { kind: 'recurring', interval: 'month', joiningFee: '25.00' },
  },
  family: {
    name: 'Family membership',
    price: '149.00',
    terms: { kind: 'recurring', interval: 'month', people: '4' },
  },
  weekly: {
    name: 'Weekly membership',
    price: '24.00',
    terms: { kind: 'recurring', interval: 'week', trialDays: '7' },
  },
  month: {
    name: 'One month, prepaid',
    price: '95.00',
    terms: { kind: 'term', lasts: { count: '1', unit: 'month' } },
  },
  year: {
    name: 'One year, prepaid',
    price: '790.00',
    terms: { kind: 'term', lasts: { count: '1', unit: 'year' } },
  },
  pack: {
    name: '10-class pack',
    price: '180.00',
    terms: { kind: 'pack', classes: '10', lasts: { count: '6', unit: 'month' } },
  },
};

/** Days are counted from today, and people by their place among the practice customers. */
interface Member {
  readonly plan: keyof typeof PLANS;
  readonly people: readonly number[];
  readonly days: readonly [first: number, lastPaid: number];
  readonly classesLeft?: number;
  readonly frozenDays?: number;
  readonly graceEndsIn?: number;
  readonly isLeaving?: boolean;
}

const MEMBERS: readonly Member[] = [
  { plan: 'pack', people: [0], days: [-60, 120], classesLeft: 3 },
  { plan: 'monthly', people: [1], days: [-200, 12] },
  { plan: 'pack', people: [2], days: [-90, 90], classesLeft: 1 },
  { plan: 'pack', people: [3], days: [-120, 60], classesLeft: 0 },
  { plan: 'month', people: [4], days: [-36, -6] },
  { plan: 'year', people: [5], days: [-100, 264], frozenDays: 21 },
  { plan: 'monthly', people: [6], days: [-94, -3], graceEndsIn: 5 },
  { plan: 'monthly', people: [7], days: [-135, -13], graceEndsIn: -5 },
  { plan: 'month', people: [8], days: [7, 36] },
  { plan: 'monthly', people: [9], days: [-62, -2] },
  { plan: 'family', people: [13, 11, 12], days: [-10, 20] },
  { plan: 'monthly', people: [14], days: [-300, 9], isLeaving: true },
  { plan: 'month', people: [15], days: [-26, 4] },
];

function addPlans(tx: Tx): Map<string, string> {
  const passes = ['PASS-DAY', 'PASS-YTH'].flatMap((sku) => sellablesByCode(tx.db, sku));
  for (const { item } of passes) setTerms(tx, item, { kind: 'pass', people: 1 });
  const categoryId = passes[0]?.item.categoryId;
  return new Map(
    Object.entries(PLANS).map(([key, plan]) => {
      const itemId = savePlan(tx, planInput.parse({ ...plan, categoryId }));
      return [key, findItem(tx.db, itemId)?.variants[0]?.id ?? ''];
    }),
  );
}

/** A plan of each kind and a member in each standing, as if brought from another system. */
export function addPracticeMembers(tx: Tx): void {
  const variants = addPlans(tx);
  const day = (fromToday: number): string => addDays(shopDay(tx.db, tx.now), fromToday);
  for (const [index, member] of MEMBERS.entries()) {
    const [first, lastPaid] = member.days;
    const id = `practice-membership-${index + 1}`;
    const [payerId = '', ...family] = member.people.map(practiceCustomerId);
    carryOver(tx, payerId, {
      id,
      plan: requirePlan(tx.db, variants.get(member.plan) ?? ''),
      family,
      startsOn: day(first),
      paidUntil: day(lastPaid),
      classesLeft: member.classesLeft,
    });
    if (member.frozenDays) freeze(tx, id, { from: day(0), lastDay: day(member.frozenDays - 1) });
    if (member.isLeaving) cancel(tx, id, 'period_end');
    if (member.graceEndsIn === undefined) continue;
    const [dueOn, graceUntil] = [day(lastPaid + 1), day(member.graceEndsIn)];
    failRenewal(tx, id, { key: `${id}-renewal`, orderId: null, dueOn, graceUntil });
  }
}

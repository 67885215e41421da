import { z } from 'zod';
import { recordId } from '../../base/text.ts';
import type { EventType, Tx } from '../../ledger/index.ts';
import type { WithAttention } from '../attention/index.ts';
import type { WithCustomers } from '../customers/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { returnCompleted } from '../returns/index.ts';
import { customerNamed, detailsOf, findOrder, saleCompleted } from '../sales/index.ts';
import { shopDay } from '../shop/index.ts';
import { cancel, freeze, keep, leaveMemberships, resume, setMembers } from './changes.ts';
import { membershipEvents } from './events.ts';
import { FACTS } from './facts.ts';
import { grantSale, takeBackReturned } from './grants.ts';
import { doubledMemberships, overusedPacks } from './problems.ts';
import { membershipsOnOrder } from './queries.ts';
import { choosePeople } from './selling.ts';
import { standingOf } from './standing.ts';
import { storage } from './tables.ts';
import { membershipsOf, viewOf } from './views.ts';

export { addSpan, frozenDays } from './calendar.ts';
export { type CarriedTerms, carriedOver, carryOver } from './carried.ts';
export { cancel, changePlan, freeze, keep, requireChangeable } from './changes.ts';
export { giveClassBack, spendClass } from './classes.ts';
export { factsOf, membershipEvents } from './events.ts';
export { type Membership, isOver, nextPeriod } from './membership.ts';
export type { Period } from './paid-time.ts';
export {
  findMembership,
  liveMemberships,
  membershipsOnOrder,
  membershipsWhere,
  requireMembership,
} from './queries.ts';
export { dropRenewal, failRenewal, payPeriod } from './renewals.ts';
export { choosePeople } from './selling.ts';
export { type Standing, type Verdict, standingOf, usablePacks, verdictOn } from './standing.ts';
export { summaryOf } from './views.ts';

export interface WithMemberships {
  readonly memberships: {
    /** Runs in the transaction of each change that this register makes to one, apart from its classes. */
    onChange(listener: (tx: Tx, membershipId: string) => void): void;
  };
}

const id = recordId;
const memberIds = z.array(recordId).max(100, 'That is too many people.');
const day = (label: string): z.ZodISODate => z.iso.date(`${label} must be a date.`);

export const membershipsFeature = defineFeature({
  storage,
  start(context: Context & WithCustomers & WithAttention) {
    const { db, ledger, customers, ports } = context;
    const changes: EventType[] = Object.values(membershipEvents);
    const memberships: WithMemberships['memberships'] = {
      onChange: (listener) => changes.forEach((type) => ledger.onAppend(type, listener)),
    };
    memberships.onChange((tx) => tx.changed('memberships'));
    context.onChanged('customers', () => context.changed('memberships'));

    ledger.onAppend(saleCompleted, (tx, orderId, sale) =>
      grantSale(tx, orderId, sale, { customerId: sale.customerId, at: tx.now }),
    );
    // A guest's day pass becomes theirs once the order has their name.
    ledger.onAppend(customerNamed, (tx, orderId, { customerId }) => {
      const order = findOrder(db, orderId);
      if (!order || membershipsOnOrder(db, orderId).length > 0) return;
      grantSale(tx, orderId, detailsOf(db, order).figures, { customerId, at: order.at });
      takeBackReturned(tx, orderId);
    });
    ledger.onAppend(returnCompleted, takeBackReturned);
    customers.onErase(leaveMemberships);

    context.attention.watch(['memberships'], () => [
      ...doubledMemberships(db),
      ...overusedPacks(db),
    ]);

    return {
      provides: { memberships },
      handlers: {
        'cart.setMembers': handler(
          'sell',
          {
            lineId: recordId,
            memberIds,
            startsOn: day('The first day').nullable().default(null),
            trial: z.boolean().default(true),
          },
          (choice) => ledger.write((tx) => choosePeople(tx, choice)),
        ),
        'memberships.of': handler('view', { customerId: recordId }, ({ customerId }) => ({
          today: shopDay(db, ports.clock.now()),
          standing: standingOf(db, customerId, ports.clock.now()),
          memberships: membershipsOf(db, customerId, ports.clock.now()),
        })),
        'memberships.onOrder': handler('view', { orderId: recordId }, ({ orderId }) =>
          membershipsOnOrder(db, orderId).map((one) =>
            viewOf(db, one, shopDay(db, ports.clock.now())),
          ),
        ),
        'memberships.freeze': handler(
          'sell',
          { id, from: day('The first day'), lastDay: day('The last day') },
          (asked) => ledger.write((tx) => freeze(tx, asked.id, asked)),
        ),
        'memberships.resume': handler('sell', { id, freezeId: recordId.optional() }, (asked) =>
          ledger.write((tx) => resume(tx, asked.id, asked.freezeId)),
        ),
        'memberships.cancel': handler('sell', { id, when: FACTS.cancelled.shape.when }, (asked) =>
          ledger.write((tx) => cancel(tx, asked.id, asked.when)),
        ),
        'memberships.keep': handler('sell', { id }, (asked) =>
          ledger.write((tx) => keep(tx, asked.id)),
        ),
        'memberships.setMembers': handler('sell', { id, memberIds }, (asked) =>
          ledger.write((tx) => setMembers(tx, asked.id, asked.memberIds)),
        ),
      },
    };
  },
});

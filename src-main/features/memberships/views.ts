import { addDays, formatDay } from '../../base/days.ts';
import type { Db } from '../../ledger/index.ts';
import { findCustomer } from '../customers/index.ts';
import { type Shop, requireShop, shopDay } from '../shop/index.ts';
import { canFreeze } from './changes.ts';
import { type Membership, isOver } from './membership.ts';
import { keptIds } from './people.ts';
import { liveMemberships, membershipsPaidBy, pastMemberships } from './queries.ts';
import { type Verdict, verdictOn } from './standing.ts';

const PAST_SHOWN = 5;

export interface Person {
  readonly id: string;
  readonly label: string;
}

export interface MembershipView extends Membership {
  readonly verdict: Verdict;
  readonly summary: string;
  readonly isOver: boolean;
  readonly canFreeze: boolean;
  readonly payer: Person;
  readonly members: readonly Person[];
}

function goodFor(membership: Membership, shown: (day: string) => string): string {
  const { kind, classes, paidUntil, renewsOn, isOnTrial, cancelled } = membership;
  const until = paidUntil && shown(paidUntil);
  if (classes) return `${classes.left} of ${classes.total} left${until ? `, until ${until}` : ''}`;
  if (kind === 'pass') return 'Good for today';
  if (cancelled) return `Cancelled, last day ${until}`;
  if (!renewsOn) return `Paid until ${until}`;
  return `${isOnTrial ? 'Free trial, first bill' : 'Renews'} ${shown(renewsOn)}`;
}

/** A line to go under the plan's name, such as "Renews Jan 31, 2027". */
export function summaryOf(membership: Membership, verdict: Verdict, shop: Shop): string {
  const shown = (day: string): string => formatDay(day, shop);
  switch (verdict.is) {
    case 'in':
      return goodFor(membership, shown);
    case 'renewal_due':
      return `Renewal due ${shown(verdict.dueOn)}, not confirmed yet`;
    case 'overdue':
      return `Unpaid since ${shown(verdict.dueOn)}${verdict.mayEnter ? `, let in until ${shown(verdict.graceUntil)}` : ''}`;
    case 'frozen':
      return `Frozen, back on ${shown(verdict.resumesOn)} · ${goodFor(membership, shown)}`;
    case 'not_started':
      return `Starts ${shown(verdict.startsOn)}`;
    case 'no_classes':
      return 'No classes left';
    case 'expired':
      if (membership.cancelled?.when === 'now') return `Cancelled on ${shown(verdict.since)}`;
      return `Last day was ${shown(addDays(verdict.since, -1))}`;
  }
}

function personOf(db: Db, id: string): Person {
  const customer = findCustomer(db, id);
  return { id: customer?.id ?? id, label: customer?.label ?? 'Unknown customer' };
}

export function viewOf(db: Db, membership: Membership, today: string): MembershipView {
  const verdict = verdictOn(membership, today);
  return {
    ...membership,
    verdict,
    summary: summaryOf(membership, verdict, requireShop(db)),
    isOver: isOver(membership, today),
    canFreeze: canFreeze(membership),
    payer: personOf(db, membership.payerId),
    members: keptIds(db, membership.memberIds).map((id) => personOf(db, id)),
  };
}

/** What covers a customer, what they pay for, and the last few that ended. */
export function membershipsOf(db: Db, customerId: string, nowMs: number): MembershipView[] {
  const today = shopDay(db, nowMs);
  const all = [
    ...liveMemberships(db, customerId, today),
    ...membershipsPaidBy(db, customerId, today),
    ...pastMemberships(db, customerId, today, PAST_SHOWN),
  ];
  return [...new Map(all.map((one) => [one.id, one])).values()].map((one) =>
    viewOf(db, one, today),
  );
}

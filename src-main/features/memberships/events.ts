import { z } from 'zod';
import { type Db, type EventType, defineEvent, mergeFields } from '../../ledger/index.ts';
import { FACTS, type Fact, type FactName, type FactOf } from './facts.ts';
import { membershipFrom } from './membership.ts';
import { markDoubled } from './problems.ts';

// The subject of each is the membership. Its row is worked out afresh from all that is known of it,
// which makes the order of arrival irrelevant. The sale or return behind a fact posts the journal.

/** Sorts after every day, for a membership with no end in sight. */
const NEVER = '9999-12-31';

export function factsOf(db: Db, id: string): Fact[] {
  return db
    .all<{ fact: string }>(
      'SELECT fact FROM membership_facts WHERE membership_id = ? ORDER BY stamp',
      id,
    )
    .map(({ fact }) => JSON.parse(fact) as Fact);
}

function restate(db: Db, id: string): void {
  const uses = db.get<{ count: number }>(
    'SELECT count(*) AS count FROM class_uses WHERE membership_id = ? AND NOT undone',
    id,
  );
  const [facts, used] = [factsOf(db, id), uses?.count ?? 0];
  const membership = membershipFrom(id, facts, used);
  if (!membership) return;
  const isUsedUp = membership.classes?.left === 0 && !membership.isRefunded;
  const had = isUsedUp ? membershipFrom(id, facts, 0)?.classes?.left : undefined;
  const endsOn = membership.endsOn ?? NEVER;
  db.upsert('memberships', {
    id,
    kind: membership.kind,
    payer_id: membership.payerId,
    joined_on: membership.joinedOn,
    renews_on: membership.renewsOn,
    ends_on: endsOn,
    cancelled_on: membership.cancelled?.on ?? null,
    overdue_since: membership.overdue?.dueOn ?? null,
    refunded: Number(membership.isRefunded),
    overused: Math.max(0, used - (had ?? used)),
    membership: JSON.stringify(membership),
  });
  const before = db.all<{ id: string }>(
    'SELECT customer_id AS id FROM membership_members WHERE membership_id = ?',
    id,
  );
  const covered = new Set(membership.isRefunded ? [] : membership.memberIds);
  if (before.length > 0) db.run('DELETE FROM membership_members WHERE membership_id = ?', id);
  for (const customerId of covered)
    db.run(
      'INSERT INTO membership_members (membership_id, customer_id, ends_on, renews) VALUES (?, ?, ?, ?)',
      id,
      customerId,
      endsOn,
      Number(membership.renewsOn !== null),
    );
  if (membership.kind !== 'recurring') return;
  for (const customerId of new Set([...before.map((row) => row.id), ...covered]))
    markDoubled(db, customerId);
}

function factEvent<Payload extends object>(
  name: FactName,
  payload: z.ZodType<Payload>,
  describe: (fact: Payload) => string,
): EventType<Payload, never> {
  return defineEvent({
    type: `membership.${name}`,
    version: 1,
    payload,
    describe,
    apply(db, { subject, stamp, payload: fact }) {
      db.run(
        'INSERT INTO membership_facts (membership_id, stamp, order_id, fact) VALUES (?, ?, ?, ?)',
        subject,
        stamp,
        'orderId' in fact && typeof fact.orderId === 'string' ? fact.orderId : null,
        JSON.stringify({ is: name, ...fact }),
      );
      restate(db, subject);
    },
  });
}

export const membershipEvents: { readonly [Name in FactName]: EventType<FactOf<Name>, never> } = {
  granted: factEvent('granted', z.compile(FACTS.granted), ({ plan }) => `${plan.name} granted`),
  restated: factEvent(
    'restated',
    FACTS.restated,
    () => 'An import brought a membership up to date',
  ),
  period_paid: factEvent('period_paid', FACTS.period_paid, () => 'A membership was renewed'),
  renewal_failed: factEvent('renewal_failed', FACTS.renewal_failed, () => 'A renewal was not paid'),
  renewal_dropped: factEvent(
    'renewal_dropped',
    FACTS.renewal_dropped,
    () => 'An unpaid renewal is no longer owed',
  ),
  taken_back: factEvent('taken_back', FACTS.taken_back, () => 'A refunded plan was taken back'),
  frozen: factEvent(
    'frozen',
    FACTS.frozen,
    ({ from, lastDay }) => `Membership frozen from ${from} to ${lastDay}`,
  ),
  resumed: factEvent('resumed', FACTS.resumed, () => 'A freeze was ended early'),
  cancelled: factEvent('cancelled', FACTS.cancelled, ({ when }) =>
    when === 'now' ? 'Membership ended at once' : 'Membership set to end with its paid period',
  ),
  kept: factEvent('kept', FACTS.kept, () => 'A cancellation was called off'),
  plan_changed: factEvent(
    'plan_changed',
    FACTS.plan_changed,
    ({ plan }) => `Membership changed to ${plan.name}`,
  ),
  members_changed: factEvent(
    'members_changed',
    FACTS.members_changed,
    () => 'The people on a membership changed',
  ),
};

export const classUsed = defineEvent({
  type: 'membership.class_used',
  version: 1,
  payload: z.object({ useId: z.string(), customerId: z.string() }),
  apply(db, { subject, stamp, at, payload: { useId, customerId } }) {
    const use = { membership_id: subject, customer_id: customerId, at };
    mergeFields(db, 'class_uses', useId, stamp, use, 'earliest');
    restate(db, subject);
  },
  describe: () => 'A class was used',
});

export const classGivenBack = defineEvent({
  type: 'membership.class_given_back',
  version: 1,
  payload: z.object({ useId: z.string() }),
  apply(db, { subject, stamp, payload }) {
    mergeFields(db, 'class_uses', payload.useId, stamp, { undone: 1 });
    restate(db, subject);
  },
  describe: () => 'A class was given back',
});

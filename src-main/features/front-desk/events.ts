import { z } from 'zod';
import {
  type Db,
  type LedgerEvent,
  defineEvent,
  follow,
  mergeFields,
  personalErased,
} from '../../ledger/index.ts';
import { saleCompleted } from '../sales/index.ts';

// The subject of each is the customer, so erasing them erases the reasons. A guest who gave no name
// has the visit's own id.

/** Why someone is not let in. */
const obstacle = z.enum([
  'none',
  'expired',
  'frozen',
  'not_started',
  'overdue',
  'no_classes',
  'waiver',
]);
export type Obstacle = z.infer<typeof obstacle>;

const visitShape = z.object({
  visitId: z.string(),
  customerId: z.string().nullable(),
  /** The shop's, as they were then. */
  day: z.string(),
  hour: z.int(),
  /** What let them in, if anything did. */
  membershipId: z.string().nullable(),
  /** For a guest: the member who brought them, or the line that sold their day pass. */
  hostId: z.string().nullable(),
  passId: z.string().nullable(),
  /** After the class that this visit used. Null when it used none. */
  classesLeft: z.int().nullable(),
  flag: z.enum(['renewal_due', 'overdue']).nullable(),
});
export type VisitFacts = z.infer<typeof visitShape>;

function record(
  db: Db,
  { stamp, at, payload }: LedgerEvent<VisitFacts>,
  override?: { despite: Obstacle; reason: string },
): void {
  mergeFields(db, 'visits', payload.visitId, stamp, {
    at,
    customer_id: payload.customerId,
    day: payload.day,
    hour: payload.hour,
    membership_id: payload.membershipId,
    host_id: payload.hostId,
    pass_id: payload.passId,
    classes_left: payload.classesLeft,
    flag: payload.flag,
    ...override,
  });
}

export const visitRecorded = defineEvent({
  type: 'visit.recorded',
  version: 1,
  payload: visitShape,
  apply: (db, event) => record(db, event),
});

export const visitOverridden = defineEvent({
  type: 'visit.overridden',
  version: 1,
  payload: visitShape.extend({ despite: obstacle }),
  personal: z.object({ reason: z.string() }),
  apply: (db, event) =>
    record(db, event, { despite: event.payload.despite, reason: event.personal?.reason ?? '' }),
});

/** They came in on something else, and then joined a class. */
export const visitClassAdded = defineEvent({
  type: 'visit.class_added',
  version: 1,
  payload: z.object({ visitId: z.string(), classesLeft: z.int() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'visits', payload.visitId, stamp, { classes_left: payload.classesLeft }),
});

export const visitUndone = defineEvent({
  type: 'visit.undone',
  version: 1,
  payload: z.object({ visitId: z.string() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'visits', payload.visitId, stamp, { undone: 1 }),
});

export const follows = [
  follow(personalErased, (db, { subject }) => {
    db.run(`UPDATE visits SET reason = '' WHERE customer_id = ? AND reason <> ''`, subject);
  }),
  follow(saleCompleted, (db, { subject, at, payload }) => {
    for (const { id, grants, quantity } of payload.lines) {
      if (grants?.plan.terms.kind !== 'pass') continue;
      db.run(
        `INSERT INTO day_passes (id, order_id, name, people, places, starts_on, at) VALUES (?, ?, ?, ?, ?, ?, ?)
         ON CONFLICT (id) DO UPDATE SET at = min(at, excluded.at)`,
        id,
        subject,
        grants.plan.name,
        grants.plan.terms.people,
        grants.plan.terms.people * Number(quantity) - grants.memberIds.length,
        grants.startsOn,
        at,
      );
    }
  }),
];

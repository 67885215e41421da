import { z } from 'zod';
import { type Storage, asFlag, defineEvent, mergeFields } from '../../ledger/index.ts';
import { APPROVABLE, ROLES } from '../permissions.ts';

/** The subject, and the row, of what holds for all the staff. */
export const RULES = 'staff-rules';

const unprojected = { version: 1, apply(): void {} };

/** The name and the PIN's hash can be erased, so the table only points at the events that set them. */
export const personEdited = defineEvent({
  type: 'staff.edited',
  version: 1,
  payload: z.object({
    role: z.enum(ROLES).optional(),
    active: z.boolean().optional(),
    setsName: z.boolean(),
    setsPin: z.boolean(),
  }),
  personal: z.object({ name: z.string(), pinHash: z.string() }).partial(),
  apply: (db, { id, subject, stamp, payload }) =>
    mergeFields(db, 'staff', subject, stamp, {
      role: payload.role,
      active: asFlag(payload.active),
      name_event: payload.setsName ? id : undefined,
      pin_event: payload.setsPin ? id : undefined,
    }),
});

export const idleLockSet = defineEvent({
  type: 'staff.idle_lock_set',
  version: 1,
  /** Zero is never. */
  payload: z.object({ minutes: z.int().nonnegative() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'staff_rules', RULES, stamp, { idle_minutes: payload.minutes }),
  describe: ({ minutes }) =>
    minutes === 0 ? 'Idle lock turned off' : `Idle lock set to ${minutes} min`,
});

export const recoveryCodeSet = defineEvent({
  type: 'staff.recovery_code_set',
  version: 1,
  payload: z.object({ digest: z.string().nullable() }),
  apply: (db, { stamp, payload }) =>
    mergeFields(db, 'staff_rules', RULES, stamp, { recovery_digest: payload.digest }),
  describe: ({ digest }) => (digest ? 'New recovery code made' : 'Recovery code cancelled'),
});

export const ownerRecovered = defineEvent({
  ...unprojected,
  type: 'staff.recovered',
  payload: z.object({ by: z.enum(['code', 'command']) }),
});

export const signedIn = defineEvent({
  ...unprojected,
  type: 'staff.signed_in',
  payload: z.object({}),
  describe: () => 'Signed in',
});

export const locked = defineEvent({
  ...unprojected,
  type: 'staff.locked',
  payload: z.object({ wasIdle: z.boolean() }),
  describe: ({ wasIdle }) =>
    wasIdle ? 'Left the register idle until it locked' : 'Locked the register',
});

/** The subject is the person whose PIN was asked for. */
export const pinRefused = defineEvent({
  ...unprojected,
  type: 'staff.pin_refused',
  payload: z.object({ waitMs: z.int().nonnegative() }),
});

/** The event's `staff` made the call. Its subject is what the call was about, such as an order. */
export const approvalUsed = defineEvent({
  type: 'staff.approved',
  version: 1,
  payload: z.object({
    approvalId: z.string(),
    approver: z.string(),
    permission: z.enum(APPROVABLE),
    call: z.string(),
    what: z.string(),
  }),
  apply: (db, { payload }) =>
    void db.run('INSERT OR IGNORE INTO used_approvals (id) VALUES (?)', payload.approvalId),
  describe: ({ what }) => `A manager’s PIN approved ${what}`,
});

export const storage: Storage = {
  topics: ['staff'],
  events: [
    personEdited,
    idleLockSet,
    recoveryCodeSet,
    ownerRecovered,
    signedIn,
    locked,
    pinRefused,
    approvalUsed,
  ],
  projections: ['staff', 'staff_rules', 'used_approvals'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE staff (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          role TEXT NOT NULL DEFAULT 'cashier',
          active INTEGER NOT NULL DEFAULT 0,
          name_event TEXT,
          pin_event TEXT
        ) STRICT;
        CREATE TABLE staff_rules (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          idle_minutes INTEGER,
          recovery_digest TEXT
        ) STRICT;
        CREATE TABLE used_approvals (id TEXT PRIMARY KEY) STRICT, WITHOUT ROWID;`,
    },
  ],
};

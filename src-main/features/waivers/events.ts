import { z } from 'zod';
import {
  type Storage,
  defineEvent,
  follow,
  mergeFields,
  personalErased,
} from '../../ledger/index.ts';
import { recheckErasure } from '../customers/index.ts';

/** Its subject is the waiver. A version is never changed, so a signature need only name one. */
export const waiverPublished = defineEvent({
  type: 'waiver.published',
  version: 1,
  payload: z.object({
    number: z.int(),
    title: z.string(),
    text: z.string(),
    /** Signatures of earlier versions stop counting. */
    mustSignAgain: z.boolean(),
  }),
  apply(db, { id, subject, stamp, at, payload: { mustSignAgain, ...wording } }) {
    const version = { id, waiver_id: subject, stamp, at, must_sign_again: Number(mustSignAgain) };
    db.upsert('waiver_versions', { ...version, ...wording });
    mergeFields(db, 'waivers', subject, stamp, {
      version_id: id,
      valid_from: mustSignAgain ? stamp : undefined,
    });
  },
  describe: ({ number, title }) => `Version ${number} of the waiver “${title}” published`,
});

export const waiverSwitched = defineEvent({
  type: 'waiver.switched',
  version: 1,
  payload: z.object({ isRequired: z.boolean() }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'waivers', subject, stamp, { required: Number(payload.isRequired) }),
  describe: ({ isRequired }) => `A waiver ${isRequired ? 'required again' : 'no longer required'}`,
});

export const adultAgeSet = defineEvent({
  type: 'waiver.adult_age_set',
  version: 1,
  payload: z.object({ age: z.int() }),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'waiver_rules', subject, stamp, { adult_age: payload.age }),
  describe: ({ age }) => `Guardians now sign waivers for anyone under ${age}`,
});

const signature = z.object({
  /** The member's name and birth date, as they stood on the page that was signed. */
  memberName: z.string(),
  birthDate: z.string(),
  signerName: z.string(),
  /** What the guardian is to the member. Null when the member signed. */
  guardian: z.string().nullable(),
  /** Lines of points on the pad. With none, the typed name is the signature. */
  strokes: z.array(z.array(z.tuple([z.int(), z.int()]))),
});
export type Signature = z.infer<typeof signature>;

/** Its subject is the customer, so erasing them erases it. */
export const waiverSigned = defineEvent({
  type: 'customer.waiver_signed',
  version: 1,
  payload: z.object({ versionId: z.string(), on: z.string() }),
  personal: signature,
  apply(db, { id, subject, at, payload, personal }) {
    if (personal)
      db.upsert('waiver_signatures', {
        id,
        customer_id: subject,
        version_id: payload.versionId,
        at,
        signed_on: payload.on,
        birth_date: personal.birthDate,
        by_guardian: Number(personal.guardian !== null),
        signature: JSON.stringify(signature.parse(personal)),
      });
    recheckErasure(db, subject);
  },
  describe: () => 'A waiver signed',
});

export const storage: Storage = {
  topics: ['waivers', 'customers'],
  events: [waiverPublished, waiverSwitched, adultAgeSet, waiverSigned],
  follows: [
    follow(personalErased, (db, { subject }) => {
      db.run('DELETE FROM waiver_signatures WHERE customer_id = ?', subject);
    }),
  ],
  projections: ['waivers', 'waiver_versions', 'waiver_rules', 'waiver_signatures'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE waivers (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          version_id TEXT,
          -- The stamp of the oldest version whose signatures still count.
          valid_from TEXT NOT NULL DEFAULT '',
          required INTEGER NOT NULL DEFAULT 1
        ) STRICT;

        CREATE TABLE waiver_versions (
          id TEXT PRIMARY KEY,
          waiver_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          at INTEGER NOT NULL,
          number INTEGER NOT NULL,
          must_sign_again INTEGER NOT NULL,
          title TEXT NOT NULL,
          text TEXT NOT NULL
        ) STRICT;

        CREATE TABLE waiver_rules (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          adult_age INTEGER
        ) STRICT;

        CREATE TABLE waiver_signatures (
          id TEXT PRIMARY KEY,
          customer_id TEXT NOT NULL,
          version_id TEXT NOT NULL,
          at INTEGER NOT NULL,
          signed_on TEXT NOT NULL,
          birth_date TEXT NOT NULL,
          by_guardian INTEGER NOT NULL,
          signature TEXT NOT NULL
        ) STRICT;
        CREATE INDEX waiver_signatures_by_customer ON waiver_signatures (customer_id);`,
    },
  ],
};

import { z } from 'zod';
import {
  type Storage,
  defineEvent,
  follow,
  mergeFields,
  personalErased,
} from '../../ledger/index.ts';
import { recheckErasure } from '../customers/index.ts';

const details = z.object({
  birthDate: z.string(),
  /** The emergency contact. */
  contactName: z.string(),
  contactRelation: z.string(),
  contactPhone: z.string(),
});
/** What is not known is empty. */
export type MemberDetails = z.infer<typeof details>;

/** Its subject is the customer. It carries only the fields that changed. */
export const detailsEdited = defineEvent({
  type: 'customer.member_details_edited',
  version: 1,
  payload: z.object({}),
  personal: details.partial(),
  apply(db, { subject, stamp, personal }) {
    if (personal)
      mergeFields(db, 'member_details', subject, stamp, {
        birth_date: personal.birthDate,
        contact_name: personal.contactName,
        contact_relation: personal.contactRelation,
        contact_phone: personal.contactPhone,
      });
    recheckErasure(db, subject);
  },
  describe: () => 'A birth date or emergency contact saved',
});

/** Each photo is a subject of its own, so that one that is replaced can be erased alone. */
export const photoAdded = defineEvent({
  type: 'customer.photo_added',
  version: 1,
  payload: z.object({ customerId: z.string() }),
  personal: z.object({ image: z.string() }),
  apply(db, { subject, stamp, payload: { customerId }, personal }) {
    if (personal)
      db.upsert('member_photos', {
        id: subject,
        customer_id: customerId,
        stamp,
        image: personal.image,
      });
    recheckErasure(db, customerId);
  },
  describe: () => 'A customer’s photo saved',
});

export const storage: Storage = {
  topics: ['memberDetails', 'customers'],
  events: [detailsEdited, photoAdded],
  follows: [
    follow(personalErased, (db, { subject }) => {
      db.run('DELETE FROM member_details WHERE id = ?', subject);
      db.run('DELETE FROM member_photos WHERE id = ?', subject);
    }),
  ],
  projections: ['member_details', 'member_photos'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE member_details (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          birth_date TEXT NOT NULL DEFAULT '',
          contact_name TEXT NOT NULL DEFAULT '',
          contact_relation TEXT NOT NULL DEFAULT '',
          contact_phone TEXT NOT NULL DEFAULT ''
        ) STRICT;

        CREATE TABLE member_photos (
          id TEXT PRIMARY KEY,
          customer_id TEXT NOT NULL,
          stamp TEXT NOT NULL,
          image TEXT NOT NULL
        ) STRICT;
        CREATE INDEX member_photos_by_customer ON member_photos (customer_id);`,
    },
  ],
};

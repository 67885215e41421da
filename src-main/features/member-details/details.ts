import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { typedLine } from '../../base/text.ts';
import { type Db, type Tx, changedFields } from '../../ledger/index.ts';
import { idsOfCustomer, requireCustomer, typedPhone } from '../customers/index.ts';
import { shopDay } from '../shop/index.ts';
import { type MemberDetails, detailsEdited } from './events.ts';

const NOTHING_KNOWN: MemberDetails = {
  birthDate: '',
  contactName: '',
  contactRelation: '',
  contactPhone: '',
};

export const typedBirthDate = z
  .string()
  .refine(
    (day) => day === '' || (day >= '1900' && z.iso.date().safeParse(day).success),
    'The birth date must be a real day, in 1900 or later.',
  );

/** A field that is left out is left alone, and an empty one is cleared. */
export const typedMemberDetails = z
  .strictObject({
    birthDate: typedBirthDate,
    contactName: typedLine('The contact’s name', 150),
    contactRelation: typedLine('The relationship', 60),
    contactPhone: typedPhone,
  })
  .partial();

/** In whole years. Someone born on 29 February is a year older on 1 March. */
export function ageOn(birthDate: string, day: string): number {
  const years = Number(day.slice(0, 4)) - Number(birthDate.slice(0, 4));
  return day.slice(5) < birthDate.slice(5) ? years - 1 : years;
}

function detailsOfRecord(db: Db, id: string): MemberDetails {
  const sql = `SELECT birth_date AS birthDate, contact_name AS contactName,
                      contact_relation AS contactRelation, contact_phone AS contactPhone
               FROM member_details WHERE id = ?`;
  return db.get<MemberDetails>(sql, id) ?? NOTHING_KNOWN;
}

/** The kept record's, with gaps filled from those merged into it. A contact is taken whole. */
export function memberDetailsOf(db: Db, customerId: string): MemberDetails {
  const records = idsOfCustomer(db, customerId).map((id) => detailsOfRecord(db, id));
  return {
    ...(records.find(({ contactPhone }) => contactPhone) ?? NOTHING_KNOWN),
    birthDate: records.find(({ birthDate }) => birthDate)?.birthDate ?? '',
  };
}

/** Takes details that `typedMemberDetails` has passed. */
export function saveMemberDetails(tx: Tx, customerId: string, given: Partial<MemberDetails>): void {
  const { db } = tx;
  const { id } = requireCustomer(db, customerId);
  const before = memberDetailsOf(db, id);
  const after: MemberDetails = {
    birthDate: given.birthDate ?? before.birthDate,
    contactName: given.contactName ?? before.contactName,
    contactRelation: given.contactRelation ?? before.contactRelation,
    contactPhone: given.contactPhone ?? before.contactPhone,
  };
  if (after.birthDate > shopDay(db, tx.now))
    throw new Refusal('bad_input', 'The birth date is in the future.');
  if (!after.contactPhone && (after.contactName || after.contactRelation))
    throw new Refusal('bad_input', 'The emergency contact needs a phone number.');

  for (const record of idsOfCustomer(db, id)) {
    const held = detailsOfRecord(db, record);
    // What is cleared must also leave merged records, or theirs would fill the gap.
    const cleared = {
      ...(after.contactPhone ? held : NOTHING_KNOWN),
      birthDate: after.birthDate && held.birthDate,
    };
    const changes = changedFields(held, record === id ? after : cleared);
    if (Object.keys(changes).length > 0) tx.append(detailsEdited, record, {}, changes);
  }
  tx.changed('memberDetails');
}

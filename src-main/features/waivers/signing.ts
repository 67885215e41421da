import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { recordId, requiredLine, typedLine } from '../../base/text.ts';
import type { Db, Tx } from '../../ledger/index.ts';
import { requireCustomer } from '../customers/index.ts';
import { ageOn, saveMemberDetails, typedBirthDate } from '../member-details/index.ts';
import { shopDay } from '../shop/index.ts';
import { type Signature, waiverSigned } from './events.ts';
import { waiverStanding } from './standing.ts';
import { type Version, adultAge, requireVersion, requiredWaivers } from './wording.ts';

const PAD = { width: 600, height: 150 };
const MAX_POINTS = 5000;
/** Less than this each way is a slip of the finger. */
const MIN_SPAN = 20;

const point = z.tuple([z.int().min(0).max(PAD.width), z.int().min(0).max(PAD.height)]);

function isWriting(strokes: Signature['strokes']): boolean {
  return ([0, 1] as const).some((axis) => {
    const places = strokes.flat().map((place) => place[axis]);
    return Math.max(...places) - Math.min(...places) >= MIN_SPAN;
  });
}

export const typedSigning = z.strictObject({
  customerId: recordId,
  /** The version that was on the screen. */
  versionId: recordId,
  birthDate: typedBirthDate.refine((day) => day !== '', 'The member’s birth date is needed.'),
  signerName: requiredLine('The name of whoever signs', 150),
  guardian: typedLine('The relationship', 60).nullable().default(null),
  strokes: z
    .array(z.array(point).min(1))
    .refine((strokes) => strokes.flat().length <= MAX_POINTS, {
      error: `A signature can have at most ${MAX_POINTS} points. Clear it and sign again.`,
      abort: true,
    })
    .refine(
      (strokes) => strokes.length === 0 || isWriting(strokes),
      'That is too small to be a signature. Clear it, or sign in full.',
    )
    .default([]),
  agrees: z.boolean().refine(Boolean, 'Tick the box to agree to the waiver.'),
});

export function signWaiver(tx: Tx, typed: z.output<typeof typedSigning>): void {
  const { db } = tx;
  const { versionId, birthDate, signerName, guardian, strokes } = typed;
  const customer = requireCustomer(db, typed.customerId);
  if (!requiredWaivers(db).some((waiver) => waiver.versionId === versionId))
    throw new Refusal('waiver_changed', 'This waiver has just been changed. Read it again first.');
  saveMemberDetails(tx, customer.id, { birthDate });

  const on = shopDay(db, tx.now);
  const adultAt = adultAge(db);
  const isMinor = ageOn(birthDate, on) < adultAt;
  if (isMinor && !guardian)
    throw new Refusal(
      'needs_guardian',
      `A parent or guardian signs for anyone under ${adultAt}. Give their relationship to the member.`,
    );
  if (!isMinor && guardian !== null)
    throw new Refusal('of_age', `From the age of ${adultAt}, members sign for themselves.`);

  // A second tap, or another register, may have got there first.
  const { unsigned } = waiverStanding(db, customer.id, tx.now);
  if (!unsigned.some((waiver) => waiver.versionId === versionId)) return;
  const signature = { memberName: customer.label, birthDate, signerName, guardian, strokes };
  tx.append(waiverSigned, customer.id, { versionId, on }, signature);
  tx.changed('waivers');
}

export interface SignedCopy extends Signature {
  readonly signedAt: number;
  readonly version: Version;
}

export function signedCopy(db: Db, id: string): SignedCopy {
  const row = db.get<{ versionId: string; at: number; signature: string }>(
    'SELECT version_id AS versionId, at, signature FROM waiver_signatures WHERE id = ?',
    id,
  );
  if (!row) throw new Refusal('not_found', 'There is no such signed waiver.');
  return {
    ...(JSON.parse(row.signature) as Signature),
    signedAt: row.at,
    version: requireVersion(db, row.versionId),
  };
}

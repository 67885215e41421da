import type { Db } from '../../ledger/index.ts';
import { idsOfCustomer } from '../customers/index.ts';
import { ageOn, memberDetailsOf } from '../member-details/index.ts';
import { shopDay } from '../shop/index.ts';
import { adultAge, requiredWaivers } from './wording.ts';

/** Why a waiver has to be signed. `signed_as_minor` comes of a corrected birth date or a raised age. */
export type Lack = 'missing' | 'outdated' | 'came_of_age' | 'signed_as_minor';

export interface Unsigned {
  readonly versionId: string;
  readonly title: string;
  readonly why: Lack;
}

export type WaiverStanding =
  /** `not_needed` when the shop requires no waiver. */
  | { readonly is: 'not_needed' | 'signed'; readonly mayEnter: true; readonly unsigned: [] }
  | { readonly is: Lack; readonly mayEnter: false; readonly unsigned: readonly Unsigned[] };

interface Signed {
  readonly id: string;
  readonly waiverId: string;
  readonly versionStamp: string;
  readonly number: number;
  readonly title: string;
  readonly at: number;
  readonly signedOn: string;
  readonly birthDate: string;
  readonly byGuardian: number;
}

/** The latest first, from all of the customer's records. */
export function signedBy(db: Db, customerId: string): Signed[] {
  return db.all<Signed>(
    `SELECT signed.id, waiver_id AS waiverId, stamp AS versionStamp, number, title, signed.at,
            signed_on AS signedOn, birth_date AS birthDate, by_guardian AS byGuardian
     FROM waiver_signatures AS signed CROSS JOIN waiver_versions ON waiver_versions.id = version_id
     WHERE customer_id IN (SELECT value FROM json_each(?)) ORDER BY signed.at DESC, signed.id DESC`,
    JSON.stringify(idsOfCustomer(db, customerId)),
  );
}

/** Whether the customer has signed all that the shop requires, and if not, what and why. */
export function waiverStanding(db: Db, customerId: string, nowMs: number): WaiverStanding {
  const required = requiredWaivers(db);
  if (required.length === 0) return { is: 'not_needed', mayEnter: true, unsigned: [] };
  const signatures = signedBy(db, customerId);
  const { birthDate } = memberDetailsOf(db, customerId);
  const today = shopDay(db, nowMs);
  const adultAt = adultAge(db);

  function lackIn(signed: Signed, validFrom: string): Lack | null {
    const isAdultOn = (day: string): boolean =>
      ageOn(birthDate || signed.birthDate, day) >= adultAt;
    if (signed.versionStamp < validFrom) return 'outdated';
    if (signed.byGuardian) return isAdultOn(today) ? 'came_of_age' : null;
    return isAdultOn(signed.signedOn) ? null : 'signed_as_minor';
  }

  const unsigned = required.flatMap(({ id, versionId, title, validFrom }): Unsigned[] => {
    const lacks = signatures
      .filter(({ waiverId }) => waiverId === id)
      .map((signed) => lackIn(signed, validFrom));
    return lacks.includes(null) ? [] : [{ versionId, title, why: lacks[0] ?? 'missing' }];
  });
  return unsigned[0]
    ? { is: unsigned[0].why, mayEnter: false, unsigned }
    : { is: 'signed', mayEnter: true, unsigned: [] };
}

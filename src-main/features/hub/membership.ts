import { z } from 'zod';
import { Refusal } from '../../base/refusal.ts';
import { type Db, identity, localValue } from '../../ledger/index.ts';
import type { Restoration } from '../feature.ts';

const membershipShape = z.object({
  shop: z.object({ id: z.string(), mode: z.enum(['practice', 'test', 'live']) }),
  /** False until the hub has given this station a letter. */
  hasLetter: z.boolean(),
  /** True until a new folder has caught up once. */
  isJoining: z.boolean(),
  /** The stations whose letter this one may take over. */
  succeeds: z.array(z.string()),
  /** Chains that this register wrote before its present one. */
  formerChains: z.array(z.string()),
});
export type Membership = z.infer<typeof membershipShape>;

/** Set once this station is one of a hub's registers. */
export const membership = localValue('hub-membership', membershipShape);

export function changeMembership(db: Db, changes: Partial<Membership>): void {
  const held = membership.read(db);
  if (held) membership.write(db, { ...held, ...changes });
}

export function refuseWhileJoining(db: Db): void {
  if (!membership.read(db)?.isJoining) return;
  throw new Refusal('joining', 'This register is still joining a shop. Let it catch up first.');
}

const sightingShape = z.object({
  at: z.number(),
  /** The last number that the hub had of each of this register's chains. */
  sent: z.record(z.string(), z.int()),
  registers: z.array(
    z.object({
      letter: z.string(),
      hasJoined: z.boolean(),
      hasOwnRole: z.boolean(),
      isRetired: z.boolean(),
      silentMs: z.number().nullable(),
      behind: z.number(),
    }),
  ),
});
export type Sighting = z.infer<typeof sightingShape>;

/** What the hub last said, to show while it is out of reach. Syncing never relies on it. */
export const lastSighting = localValue('hub-sighting', sightingShape);

/** A file restored over its own register carries on as that register. Anywhere else, the owner is asked. */
export function carryMembershipOver({ db, replaced, formerChains }: Restoration): void {
  const before = replaced && identity.read(replaced);
  const latest = replaced && membership.read(replaced);
  const held = membership.read(db) ?? latest;
  if (!held) return;
  const isInPlace = before && before.register === identity.read(db)?.register;
  membership.write(db, {
    ...held,
    succeeds: isInPlace ? [before.stationId, ...(latest?.succeeds ?? [])] : [],
    formerChains: [...held.formerChains, ...formerChains],
  });
}

import { Refusal } from '../../base/refusal.ts';
import {
  type HubConnection,
  type HubDescription,
  type HubShop,
  describeHub,
} from '../../hub/index.ts';
import type { Ledger } from '../../ledger/index.ts';
import { findShop } from '../shop/index.ts';
import { type Membership, lastSighting, membership } from './membership.ts';

export interface Enrolment {
  readonly shop: HubShop;
  /** Whether the address is the owner's, and not this register's own. */
  readonly isOwner: boolean;
}

function refuseOtherMode(theirs: HubShop, modes: readonly HubShop['mode'][]): void {
  if (modes.includes(theirs.mode)) return;
  const message = `That hub is for a ${theirs.mode} shop, and this folder is for a ${modes.join(' or ')} one. Practice, test and live never mix.`;
  throw new Refusal('wrong_mode', message);
}

function refuseOtherShop(theirs: HubShop, ours: HubShop): void {
  refuseOtherMode(theirs, [ours.mode]);
  if (theirs.id === ours.id) return;
  throw new Refusal(
    'hub_other_shop',
    'That hub holds a different shop. To join it, start from a new folder; to share this shop, use an empty database.',
  );
}

/** The shop that this station has, or has begun to join. */
export function ownShop({ db }: Ledger): HubShop | null {
  const shop = membership.read(db)?.shop ?? findShop(db);
  return shop && { id: shop.id, mode: shop.mode };
}

/** Checks that the station and the hub belong together. A station with a shop founds an empty hub. */
export async function meet(
  hub: HubConnection,
  ledger: Ledger,
  modes: readonly HubShop['mode'][],
): Promise<Enrolment> {
  let description: HubDescription = await describeHub(hub);
  const ours = ownShop(ledger);
  if (ours && !description.shop) description = await hub.call('found', ours);
  const { shop, letter } = description;
  if (!shop) {
    const message =
      'This hub has no shop to join yet. Connect the register that has the shop first.';
    throw new Refusal('hub_empty', message);
  }
  if (ours) refuseOtherShop(shop, ours);
  else refuseOtherMode(shop, modes);
  return { shop, isOwner: letter === null };
}

function firstMembership(ledger: Ledger, shop: HubShop): Membership {
  const hasShop = findShop(ledger.db) !== null;
  const formerChains = hasShop ? Object.keys(ledger.heads()) : [];
  return { shop, hasLetter: hasShop, isJoining: !hasShop, succeeds: [], formerChains };
}

/**
 * Takes this station's place at the hub. One that has traded keeps its letter, and is a member even
 * when that is taken, so that it can be shown the way back.
 */
export async function enrol(hub: HubConnection, ledger: Ledger, shop: HubShop): Promise<void> {
  const { db, identity } = ledger;
  const saved = membership.read(db);
  const held = saved ?? firstMembership(ledger, shop);
  if (!saved && held.hasLetter) ledger.write(() => membership.write(db, held));
  const letter = await hub.call('enrol', {
    shop: shop.id,
    station: identity.stationId,
    letter: held.hasLetter ? identity.register : null,
    succeeds: held.succeeds,
    known: lastSighting.read(db)?.registers ?? [],
  });
  if (held.hasLetter && letter === identity.register) return;
  // Somebody may have set a shop up here during the wait.
  refuseOtherShop(shop, ownShop(ledger) ?? shop);
  ledger.takeLetter(letter, () => membership.write(db, { ...held, hasLetter: true }));
}

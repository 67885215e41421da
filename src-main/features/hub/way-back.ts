import { Refusal } from '../../base/refusal.ts';
import type { HubChain, HubConnection, HubShop } from '../../hub/index.ts';
import { type Fork, type Identity, type Ledger, linkAt } from '../../ledger/index.ts';
import { enrol, meet } from './enrolment.ts';
import { lastSighting, membership } from './membership.ts';
import { hasParted } from './session.ts';

/** `new` takes the next letter, and leaves the old one to the other copy. `same` shuts that copy out. */
export type RejoinAs = 'new' | 'same';

export interface WayBack {
  readonly forks: readonly Fork[];
  /** Null when the copy is of some other register, and this one stays who it is. */
  readonly next: Identity | null;
  /** Every chain that the hub knows under this register's old letter. */
  readonly chainsOfLetter: readonly string[];
}

export function needsWayBack(refusal: unknown): boolean {
  return refusal instanceof Refusal && ['register_taken', 'register_copied'].includes(refusal.code);
}

/** The last number at which the hub's version of a chain and the one here agree. */
async function lastShared(hub: HubConnection, ledger: Ledger, chain: HubChain): Promise<number> {
  const { station } = chain;
  let [agreed, parted] = [0, Math.min(chain.seq, ledger.heads()[station] ?? 0) + 1];
  while (parted - agreed > 1) {
    const seq = Math.floor((agreed + parted) / 2);
    const { chains } = await hub.call('compare', { heads: { [station]: seq } });
    const theirs = chains.find((each) => each.station === station)?.sharedHash;
    if (theirs === linkAt(ledger.db, station, seq).hash) agreed = seq;
    else parted = seq;
  }
  return agreed;
}

async function holdsLetter(hub: HubConnection, ledger: Ledger, shop: HubShop): Promise<boolean> {
  try {
    await enrol(hub, ledger, shop);
    return true;
  } catch (error) {
    // The second is what an address that was made for the new register answers.
    if (needsWayBack(error) || (error instanceof Refusal && error.code === 'hub_other_register'))
      return false;
    throw error;
  }
}

/** Finds where this ledger and the hub's part, and takes the station's next place at the hub. */
export async function findWayBack(
  hub: HubConnection,
  ledger: Ledger,
  as: RejoinAs,
  stationId: string,
): Promise<WayBack> {
  const nothing = new Refusal(
    'nothing_to_sort_out',
    'No other copy of this register is in the way.',
  );
  if (!membership.read(ledger.db)?.hasLetter) throw nothing;
  const { shop } = await meet(hub, ledger, []);
  const own = ledger.identity;
  const heads = ledger.heads();
  const { chains } = await hub.call('compare', { heads });
  const forks: Fork[] = [];
  for (const chain of chains) {
    const { station } = chain;
    if (hasParted(ledger, chain, heads[station] ?? 0))
      forks.push({ station, seq: await lastShared(hub, ledger, chain) });
  }
  const chainsOfLetter = chains.flatMap((c) => (c.letter === own.register ? [c.station] : []));
  const isCopy = forks.some(({ station }) => station === own.stationId);
  if (!isCopy && (await holdsLetter(hub, ledger, shop))) {
    if (forks.length === 0) throw nothing;
    return { forks, next: null, chainsOfLetter };
  }
  const register = await hub.call('enrol', {
    shop: shop.id,
    station: stationId,
    letter: as === 'same' ? own.register : null,
    succeeds: null,
    known: lastSighting.read(ledger.db)?.registers ?? [],
  });
  // A register that was shut out leaves its chain to the one that has its letter, and may not add to it.
  const left = chains.find(({ station }) => station === own.stationId);
  if (left && !isCopy && register !== own.register) {
    const everSent = lastSighting.read(ledger.db)?.sent[left.station] ?? 0;
    forks.push({ station: left.station, seq: Math.max(left.seq, everSent) });
  }
  return { forks, next: { stationId, register }, chainsOfLetter };
}

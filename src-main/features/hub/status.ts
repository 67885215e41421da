import type { Problem } from '../../base/refusal.ts';
import { type HubRegister, type Protection, readAddress } from '../../hub/index.ts';
import { type Ledger, parkedCount } from '../../ledger/index.ts';
import { membership } from './membership.ts';
import type { Progress, Sync } from './sync.ts';
import { needsWayBack } from './way-back.ts';

export type HubState =
  | 'alone'
  | 'needs_address'
  | 'connecting'
  | 'catching_up'
  | 'in_step'
  | 'cut_off'
  /** A copy of this register is in use, or this is one: see `host.rejoin`. */
  | 'copied';

/** What the status bar and the joining screen show, also while the register is locked. */
export interface HubSummary {
  readonly state: HubState;
  readonly register: string;
  readonly isJoining: boolean;
  /** This register's events that the hub does not have. */
  readonly waiting: number;
  readonly progress: Progress | null;
  readonly problem: Problem | null;
}

export interface RegisterView extends Omit<HubRegister, 'silentMs'> {
  readonly syncedAt: number | null;
}

export interface HubStatus extends HubSummary {
  /** Never the user or the password. */
  readonly address: { readonly label: string; readonly protection: Protection } | null;
  /** Whether this register's address can add and revoke others. */
  readonly isOwner: boolean;
  readonly syncedAt: number | null;
  readonly registers: readonly RegisterView[];
  /** Other registers' events that the hub has lost and this register may not send for them. */
  readonly lacking: number;
  /** Events kept for a newer version of Holdfast. */
  readonly parked: number;
}

function stateOf(sync: Sync, isMember: boolean): HubState {
  if (sync.address === null) return isMember ? 'needs_address' : 'alone';
  if (sync.progress) return 'catching_up';
  if (sync.trouble) return needsWayBack(sync.trouble.refusal) ? 'copied' : 'cut_off';
  return sync.session ? 'in_step' : 'connecting';
}

export function summaryOf(ledger: Ledger, sync: Sync): HubSummary {
  const member = membership.read(ledger.db);
  const { stationId, register } = ledger.identity;
  const refusal = sync.trouble?.refusal;
  const heads = member ? ledger.heads() : {};
  const sent = { [stationId]: 0, ...(sync.session?.sent ?? sync.sighting?.sent) };
  return {
    state: stateOf(sync, member !== undefined),
    register,
    isJoining: member?.isJoining ?? false,
    waiting: Object.entries(sent).reduce(
      (sum, [station, seq]) => sum + Math.max(0, (heads[station] ?? 0) - seq),
      0,
    ),
    progress: sync.progress,
    problem: refusal ? { code: refusal.code, message: refusal.message } : null,
  };
}

function shownAddress(text: string | null): HubStatus['address'] {
  try {
    const { label, protection } = readAddress(text ?? '');
    return { label, protection };
  } catch {
    return null;
  }
}

export function statusOf(ledger: Ledger, sync: Sync): HubStatus {
  const { sighting, session } = sync;
  return {
    ...summaryOf(ledger, sync),
    address: shownAddress(sync.address),
    isOwner: session?.isOwner ?? false,
    syncedAt: sighting?.at ?? null,
    registers: (sighting?.registers ?? []).map(({ silentMs, ...register }) => ({
      ...register,
      syncedAt: sighting && silentMs !== null ? sighting.at - silentMs : null,
    })),
    lacking: session?.lacking ?? 0,
    parked: parkedCount(ledger.db),
  };
}

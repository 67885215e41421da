import { Refusal } from '../base/refusal.ts';
import {
  type RejoinAs,
  type WayBack,
  changeMembership,
  findWayBack,
  membership,
} from '../features/hub/index.ts';
import type { Ports } from '../features/ports.ts';
import { openDraft } from '../features/sales/index.ts';
import { HubConnection } from '../hub/index.ts';
import {
  Db,
  type Ledger,
  Regraft,
  graftOf,
  identity,
  ledgerPath,
  newStationId,
  openForWriting,
} from '../ledger/index.ts';
import { claimFolder, openBareLedger } from './bare-ledger.ts';
import { features, schema } from './features.ts';
import { modeOfFolder } from './home.ts';
import { demandRoom, discardStaged, stagedPath, swapInStaged } from './restore.ts';

export interface Rejoining {
  readonly folder: string;
  readonly address: string;
  readonly as: RejoinAs;
  readonly ports: Ports;
  readonly stop?: AbortSignal;
}

/** Runs the last step with the ledger closed and the folder locked. */
export type WhileClosed = (finish: () => Promise<void>) => Promise<void>;

/** Makes the file that of the station which the hub has just enrolled. `old` is the file as it was. */
function takePlace(db: Db, old: Db, way: WayBack, now: number): void {
  const [was, held] = [identity.read(old), membership.read(old)];
  if (!was || !held) throw new Error('A ledger that has not joined cannot rejoin');
  const own = [...held.formerChains, was.stationId];
  const grafts = way.forks.flatMap(
    (fork) => (own.includes(fork.station) && graftOf(old, fork)) || [],
  );
  if (!way.next) return changeMembership(db, { formerChains: [...held.formerChains, ...grafts] });

  const isNewRegister = way.next.register !== was.register;
  // The other copy goes on with the chain that the two began with.
  const isLeft = isNewRegister && way.forks.some(({ station }) => station === was.stationId);
  const formerChains = [...(isLeft ? [] : [was.stationId]), ...grafts];
  identity.write(db, way.next);
  for (const feature of features.all)
    feature.afterRestore?.({ db, replaced: null, formerChains, isNewRegister, now });
  changeMembership(db, {
    succeeds: isNewRegister ? [] : [...new Set([...own, ...way.chainsOfLetter])],
  });
}

async function askHub(ledger: Ledger, { address, as, ports, stop }: Rejoining): Promise<WayBack> {
  if (openDraft(ledger.db)?.heldBy)
    throw new Refusal('payment_under_way', 'Finish or cancel the card payment first.');
  const hub = await HubConnection.open(address, ports.clock, stop);
  try {
    return await findWayBack(hub, ledger, as, newStationId(ports.randomBytes));
  } finally {
    hub.close();
  }
}

/**
 * Brings a cloned or restored station back to its hub, with every event that it holds. The counter
 * stays open until the last step, and a crash before the one rename leaves the ledger as it was.
 */
export async function rejoin(
  ledger: Ledger,
  request: Rejoining,
  whileClosed: WhileClosed,
): Promise<void> {
  const { folder, ports, stop } = request;
  await discardStaged(folder);
  await demandRoom(folder, ledgerPath(folder), ports);
  const way = await askHub(ledger, request);
  const old = new Db(ports.openSqlite(ledgerPath(folder), { fileMustExist: true }));
  let staged: Db | undefined;
  try {
    const db = (staged = openForWriting(stagedPath(folder), schema.migrations, ports.openSqlite));
    const regraft = new Regraft(old, db, schema, way.forks);
    const hasTail = (): boolean => way.forks.some((fork) => graftOf(old, fork) !== null);
    if (hasTail()) await regraft.catchUp(stop);
    await whileClosed(async () => {
      const now = ports.clock.now();
      if (!hasTail()) {
        old.sqlite.pragma('synchronous = FULL');
        return old.transaction(() => takePlace(old, old, way, now));
      }
      await regraft.finish();
      db.transaction(() => takePlace(db, old, way, now));
      db.close();
      old.close();
      await swapInStaged(folder, ports);
    });
  } finally {
    old.close();
    staged?.close();
    await discardStaged(folder);
  }
}

/** The same, for a folder that no station has open. */
export async function rejoinFolder(request: Rejoining): Promise<void> {
  if (modeOfFolder(request.folder) === null)
    throw new Refusal('no_shop', `There is no shop in ${request.folder}.`);
  const unlock = claimFolder(request.folder, 'Sort it out in Settings, or close it first.');
  let ledger: Ledger | undefined;
  try {
    ledger = openBareLedger(request.folder, request.ports);
    await rejoin(ledger, request, (finish) => {
      ledger?.close();
      return finish();
    });
  } finally {
    ledger?.close();
    unlock();
  }
}

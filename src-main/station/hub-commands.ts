import { resolve } from 'node:path';
import { Refusal } from '../base/refusal.ts';
import {
  type Exchanged,
  type Progress,
  Sync,
  membership,
  statusOf,
} from '../features/hub/index.ts';
import type { Ports } from '../features/ports.ts';
import { findShop } from '../features/shop/index.ts';
import {
  type Admission,
  HubConnection,
  type HubRegister,
  admitRegister,
  describeHub,
  prepareHub,
} from '../hub/index.ts';
import { explainUnreadable, ledgerPath } from '../ledger/index.ts';
import { claimFolder, openBareLedger } from './bare-ledger.ts';
import { shopMode, slotOfFolder } from './home.ts';
import { openLog } from './log-file.ts';

/** Nobody is at the counter, so events are taken in as long a stretch as suits the disk. */
const SLICE_MS = 1000;

export interface Synced extends Exchanged {
  readonly register: string;
  readonly hasJoined: boolean;
  /** Whether some register's events were refused, because they fail their hashes. */
  readonly isDamaged: boolean;
  /** Other registers' events that the hub has lost, and that this address may not send. */
  readonly lacking: number;
  /** Events kept for a newer version. */
  readonly parked: number;
}

/** One full exchange for a folder that no station has open. A new folder joins the hub's shop. */
export async function syncFolder(
  folder: string,
  address: string,
  ports: Ports,
  onProgress: (progress: Progress) => void = () => {},
): Promise<Synced> {
  const path = resolve(folder);
  const unlock = claimFolder(path, 'Sync from its screen, in Settings, or close it first.');
  const closer = new AbortController();
  try {
    const ledger = openBareLedger(path, ports);
    closer.signal.addEventListener('abort', () => ledger.close());
    const slot = slotOfFolder(path);
    const sync: Sync = new Sync({
      ledger,
      clock: ports.clock,
      log: openLog(path, ports.clock),
      closing: closer.signal,
      modes: slot ? [slot] : shopMode.options,
      sliceMs: SLICE_MS,
      changed() {
        if (sync.progress) onProgress(sync.progress);
      },
      wake() {},
    });
    const hasJoined = membership.read(ledger.db)?.isJoining ?? findShop(ledger.db) === null;
    sync.useAddress(address);
    const exchanged = await sync.exchange({ reports: true });
    const isDamaged = (sync.session?.damaged.size ?? 0) > 0;
    const { register, lacking, parked } = statusOf(ledger, sync);
    return { ...exchanged, register, hasJoined, isDamaged, lacking, parked };
  } catch (error) {
    throw explainUnreadable(error, ledgerPath(path));
  } finally {
    closer.abort();
    unlock();
  }
}

/** The hub's own upkeep, which needs no shop folder. */
export class HubAdmin {
  readonly #address: string;
  readonly #ports: Ports;

  constructor(address: string, ports: Ports) {
    this.#address = address;
    this.#ports = ports;
  }

  prepare(): Promise<{ label: string; isNew: boolean; hasShop: boolean }> {
    return this.#with(async (hub) => ({
      label: hub.address.label,
      isNew: await prepareHub(hub),
      hasShop: (await describeHub(hub)).shop !== null,
    }));
  }

  registers(): Promise<HubRegister[]> {
    return this.#with(async (hub) => {
      if ((await describeHub(hub)).shop) return hub.call('registers', {});
      throw new Refusal('hub_empty', 'This hub has no shop yet. Sync the register that has it.');
    });
  }

  add(letter: string | null): Promise<Admission> {
    return this.#with((hub) => admitRegister(hub, this.#address, letter, this.#ports.randomBytes));
  }

  async revoke(letter: string): Promise<void> {
    await this.#with((hub) => hub.call('retire', { letter }));
  }

  async #with<T>(work: (hub: HubConnection) => Promise<T>): Promise<T> {
    const hub = await HubConnection.open(this.#address, this.#ports.clock);
    try {
      return await work(hub);
    } finally {
      hub.close();
    }
  }
}

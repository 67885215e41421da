import { join, resolve } from 'node:path';
import { z } from 'zod';
import { Refusal, problemOf } from '../base/refusal.ts';
import { typedPath } from '../base/text.ts';
import { type Handler, handler } from '../features/handler.ts';
import { type RejoinAs, hubAddressInput } from '../features/hub/index.ts';
import type { Ports } from '../features/ports.ts';
import type { ShopMode } from '../features/shop/index.ts';
import { lockFolder } from '../ledger/index.ts';
import type { Answer } from './dispatch.ts';
import { type Access, displayAccess } from './display-access.ts';
import { lastOpened, modeOfFolder, rememberOpened, shopMode } from './home.ts';
import { servePage } from './page.ts';
import { type PracticeStation, openPractice } from './practice/index.ts';
import { rejoin } from './rejoin.ts';
import { type Restored, discardStaged, finishRestore, stageRestore } from './restore.ts';
import { type Push, type Station, openStation } from './station.ts';

export interface HostOptions {
  /** Holds this user's practice, test and live shops. */
  readonly home: string;
  /** A folder to open in place of the shop that was open last. */
  readonly folder?: string;
  readonly practice?: boolean;
  /** A separate simulator on loopback, for the practice shop. */
  readonly stripeUrl?: string;
  /** The hub's address, in place of the one that the shop has saved. */
  readonly hubAddress?: string;
  /** The built renderer. */
  readonly pageFolder: string;
  readonly ports: Ports;
}

export interface HostView {
  readonly folder: string;
  /** Which of the home's shops have been set up. */
  readonly shops: readonly ShopMode[];
  /** Set after a restore, whose own answer is lost when the window reloads. */
  readonly restored: Restored | null;
}

export type HostHandlers = {
  readonly 'host.get': Handler<Record<string, never>, HostView>;
  readonly 'host.open': Handler<{ mode: ShopMode }, void>;
  readonly 'host.showDisplay': Handler<{ isShown: boolean }, string | null>;
  readonly 'host.restore': Handler<{ file: string }, Restored>;
  readonly 'host.rejoin': Handler<{ as: RejoinAs; address?: string }, void>;
};

/** Opens or closes the customer display. A shell without windows answers the address to open. */
export type ShowDisplay = (isShown: boolean) => Promise<string | null> | null;

interface Place {
  readonly folder: string;
  /** Null lets a new shop choose between test and live. */
  readonly mode: ShopMode | null;
  readonly hubAddress?: string;
}

function refuseOtherMode(folder: string, wanted: ShopMode): void {
  const held = modeOfFolder(folder);
  if (held === null || held === wanted) return;
  throw new Refusal(
    'wrong_mode',
    `${folder} holds a ${held} shop, and can never be used for a ${wanted} one.`,
  );
}

function firstPlace({ home, folder, practice, stripeUrl, hubAddress }: HostOptions): Place {
  const slot = practice ? 'practice' : lastOpened(home);
  const path = resolve(folder ?? join(home, slot));
  if (practice) refuseOtherMode(path, 'practice');
  const mode = modeOfFolder(path) ?? (folder === undefined || practice ? slot : null);
  if (stripeUrl !== undefined && mode !== 'practice') {
    throw new Refusal('wrong_mode', 'Only the practice shop can be pointed at a simulator.');
  }
  // The address is most likely the real shop's, so a first run in practice leaves it alone.
  const isMeant = mode !== 'practice' || practice || folder !== undefined;
  return { folder: path, mode, hubAddress: isMeant ? hubAddress : undefined };
}

/** What a shell holds: one open shop at a time, the page that shows it, and the way to another. */
export class Host {
  readonly #options: HostOptions;
  readonly #listeners = new Set<(push: Push) => void>();
  #place: Place;
  #restored: Restored | null = null;
  #isMoving = false;
  #showDisplay: ShowDisplay = () => null;
  readonly #closer = new AbortController();
  #station: Promise<Station | PracticeStation>;

  static async open(options: HostOptions): Promise<Host> {
    const host = new Host(options);
    await host.#station;
    return host;
  }

  private constructor(options: HostOptions) {
    this.#options = options;
    this.#place = firstPlace(options);
    this.#station = this.#openAt(this.#place);
  }

  /** Never rejects. */
  call(name: unknown, input: unknown): Promise<Answer> {
    return this.#station.then(
      (station) => station.call(name, input),
      (error: unknown) => ({ error: problemOf(error) }),
    );
  }

  subscribe(listener: (push: Push) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** The renderer's files under their security policy, and in practice its stand-in reader. */
  async servePage(request: Request): Promise<Response> {
    const station = await this.#station.catch(() => null);
    const practice = station && 'serveTerminal' in station ? station : null;
    return (
      (await practice?.serveTerminal(request)) ??
      servePage(request, this.#options.pageFolder, !practice)
    );
  }

  /** For a shell that can show the customer display: answers all that its window may be given. */
  offerDisplay(show: ShowDisplay): Access {
    this.#showDisplay = show;
    const { pageFolder } = this.#options;
    return displayAccess(this, (request) => servePage(request, pageFolder, false, '/display.html'));
  }

  async close(): Promise<void> {
    this.#closer.abort();
    (await this.#station.catch(() => null))?.close();
  }

  #push(push: Push): void {
    for (const listener of this.#listeners) listener(push);
  }

  #openAt({ folder, mode, hubAddress }: Place): Promise<Station | PracticeStation> {
    const { ports, stripeUrl } = this.#options;
    const common = {
      folder,
      ports,
      hubAddress,
      handlers: this.#handlers(),
      onPush: (push: Push) => this.#push(push),
    };
    return mode === 'practice'
      ? openPractice({ ...common, stripeUrl })
      : openStation({ ...common, fixedMode: mode ?? undefined });
  }

  /** Closes the shop, does what needs it closed, and opens `next`. On any failure the old one reopens. */
  async #reopen(next: Place, whileClosed?: () => Promise<void>): Promise<void> {
    const opening = this.#station.then(async (station) => {
      station.close();
      await whileClosed?.();
      const opened = await this.#openAt(next);
      this.#place = next;
      return opened;
    });
    this.#station = opening.catch(() => this.#openAt(this.#place));
    try {
      await opening;
    } catch (error) {
      await this.#station;
      this.#push({ channel: 'reopened', message: null });
      throw error;
    }
    this.#push({ channel: 'reload', message: null });
  }

  /** One restore or change of shop at a time: each assumes that the open shop stays the same. */
  async #move<T>(work: () => Promise<T>): Promise<T> {
    if (this.#isMoving)
      throw new Refusal('busy', 'A shop is being restored or opened. Wait for that to finish.');
    this.#isMoving = true;
    try {
      return await work();
    } finally {
      this.#isMoving = false;
    }
  }

  async #switchTo(mode: ShopMode): Promise<void> {
    const { home } = this.#options;
    const folder = resolve(home, mode);
    refuseOtherMode(folder, mode);
    const { hubAddress } = this.#options;
    await this.#reopen({ folder, mode, ...(mode === 'practice' ? {} : { hubAddress }) }, () => {
      this.#restored = null;
      return Promise.resolve();
    });
    rememberOpened(home, mode);
  }

  /** Sales go on while the file is checked, and a bad one never closes the shop. */
  async #restore(file: string): Promise<Restored> {
    const { folder, mode } = this.#place;
    const { ports } = this.#options;
    let restored: Restored = { keptAs: null };
    try {
      const held = await stageRestore(folder, file, mode, ports, this.#closer.signal);
      this.#closer.signal.throwIfAborted();
      await this.#reopen({ ...this.#place, mode: held }, async () => {
        const unlock = lockFolder(folder);
        restored = await finishRestore(folder, ports).finally(unlock);
        this.#restored = restored;
      });
    } finally {
      await discardStaged(folder);
    }
    return restored;
  }

  async #rejoin(as: RejoinAs, given: string | undefined): Promise<void> {
    const { ledger, hub } = (await this.#station).context;
    const address = given ?? hub.sync.address;
    if (address === null) throw new Refusal('no_hub_address', 'Enter the hub’s address first.');
    const { folder } = this.#place;
    const { ports } = this.#options;
    const stop = this.#closer.signal;
    await rejoin(ledger, { folder, address, as, ports, stop }, async (finish) => {
      if (given !== undefined) await hub.keepAddress(given);
      stop.throwIfAborted();
      const hubAddress = given === undefined ? this.#place.hubAddress : undefined;
      await this.#reopen({ ...this.#place, hubAddress }, () => {
        const unlock = lockFolder(folder);
        return finish().finally(unlock);
      });
    });
  }

  #handlers(): HostHandlers {
    const { home } = this.#options;
    return {
      'host.get': handler('view', {}, () => ({
        folder: this.#place.folder,
        shops: shopMode.options.filter((mode) => modeOfFolder(join(home, mode)) !== null),
        restored: this.#restored,
      })),
      'host.open': handler('change_settings', { mode: shopMode }, ({ mode }) =>
        this.#move(() => this.#switchTo(mode)),
      ),
      'host.showDisplay': handler('sell', { isShown: z.boolean() }, ({ isShown }) =>
        this.#showDisplay(isShown),
      ),
      'host.restore': handler('change_settings', { file: typedPath }, ({ file }) =>
        this.#move(() => this.#restore(file)),
      ),
      'host.rejoin': handler(
        'change_settings',
        { as: z.enum(['new', 'same']), address: hubAddressInput.optional() },
        ({ as, address }) => this.#move(() => this.#rejoin(as, address)),
      ),
    };
  }
}

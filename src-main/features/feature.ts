import type { Log } from '../base/log.ts';
import type { Routine } from '../base/routine.ts';
import type { Db, Ledger, Outbox, Storage } from '../ledger/index.ts';
import type { Handlers } from './handler.ts';
import type { Occasion, Permission } from './permissions.ts';
import type { Ports } from './ports.ts';

/** What the station gives every feature. Features listed earlier add to it what they provide. */
export interface Context {
  readonly folder: string;
  readonly ports: Ports;
  readonly log: Log;
  readonly ledger: Ledger;
  readonly db: Db;
  readonly outbox: Outbox;
  /** The only mode that a new shop in this folder may take, if there is one. */
  readonly fixedMode: 'practice' | 'test' | 'live' | null;
  /** The hub's address, when it is given at launch in place of the saved one. */
  readonly hubAddress: string | null;
  /** Where Stripe's API is, when not at its own address. */
  readonly stripeUrl: string | undefined;
  /** Where the window loads Terminal JS from. */
  readonly terminalScriptUrl: string;
  /** Whether backups are made on a schedule, as well as on request. */
  readonly schedulesBackups: boolean;
  /** Whether events go to and from the hub in the background, as well as on request. */
  readonly syncsByItself: boolean;
  /** Makes a verified copy of a ledger file, in another process. */
  copyLedger(from: string, to: string): Promise<void>;
  /** Aborts when the station closes. */
  readonly closing: AbortSignal;
  /** Refuses unless whoever is at the station may do this, for a right that depends on the input. */
  demand(permission: Permission, occasion?: Occasion): void;
  /** Announces a change that lives in memory. A transaction announces its own. */
  changed(...topics: string[]): void;
  onChanged(topic: string, listener: () => void): void;
  /** Repeats background work until the station closes. Each run answers the wait before the next. */
  repeat(name: string, firstDelayMs: number, run: () => Promise<number> | number): Routine;
  /** Sends a message to the windows. */
  send(channel: string, message: unknown): void;
}

/** A file that comes back into use: a backup, or a copy of a register that rejoins its hub. */
export interface Restoration {
  /** The restored file, inside a transaction, before any station opens it. */
  readonly db: Db;
  /** The file that it replaces, if that is the same shop's and can still be read. */
  readonly replaced: Db | null;
  /** The chains that the file was writing. It now has a new one. */
  readonly formerChains: readonly string[];
  /** A copy that takes a letter of its own. What the old letter had open stays with the original. */
  readonly isNewRegister: boolean;
  readonly now: number;
}

export interface Feature<Needs, Api extends Handlers, Provides> {
  readonly storage?: Storage;
  afterRestore?(restoration: Restoration): void;
  readonly start: (context: Needs) => Started<Api, Provides> | Promise<Started<Api, Provides>>;
}

export interface Started<Api extends Handlers, Provides> {
  readonly handlers: Api;
  readonly provides?: Provides;
}

export function defineFeature<Needs extends Context, Api extends Handlers, Provides = object>(
  feature: Feature<Needs, Api, Provides>,
): Feature<Needs, Api, Provides> {
  return feature;
}

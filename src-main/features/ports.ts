import type { EventEmitter } from 'node:events';
import type { RandomBytes } from '../base/backoff.ts';
import type { Clock } from '../base/clock.ts';
import type { Disk, OpenSqlite } from '../ledger/index.ts';

export type SecretName =
  'stripe-key' | 'webhook-secret' | 'smtp-password' | 'booking-secret' | 'hub-url';

/** `weak` is stored without real encryption; `session` is forgotten when Holdfast exits. */
export type SecretProtection = 'encrypted' | 'weak' | 'session';

export interface SecretStore {
  protection(): Promise<SecretProtection>;
  get(shopId: string, name: SecretName): Promise<string | null>;
  /** Null forgets it. */
  set(shopId: string, name: SecretName, value: string | null): Promise<void>;
}

/** The system's own file dialogs. Each answers a path, or null if it was dismissed. */
export interface FileDialogs {
  chooseFolder(title: string): Promise<string | null>;
  chooseFile(title: string, startIn: string): Promise<string | null>;
}

/** Everything that the station needs from the world outside. */
export interface Ports {
  readonly clock: Clock;
  readonly fetch: typeof fetch;
  readonly randomBytes: RandomBytes;
  /** How slow a new PIN's hash is: scrypt's N, as a power of two. */
  readonly pinCost: number;
  readonly disk: Disk;
  readonly openSqlite: OpenSqlite;
  /** Runs one of the program's own modules in a separate process. */
  readonly startProcess: (script: string, args: string[]) => EventEmitter & { kill(): unknown };
  readonly secrets: SecretStore;
  /** Null where there are none, and paths are typed. */
  readonly dialogs: FileDialogs | null;
}

import type { ChainHead, StoredEvent } from '../ledger/index.ts';

export interface HubShop {
  readonly id: string;
  readonly mode: 'practice' | 'test' | 'live';
}

export interface HubDescription {
  readonly format: number;
  /** Null until a station founds it. */
  readonly shop: HubShop | null;
  /** The register that the address is for. Null for the owner's. */
  readonly letter: string | null;
}

/**
 * A place in the hub's order of events. Each push leaves a random mark on its rows, so a hub that
 * was put back and has grown again has a different mark at the same position.
 */
export interface Cursor {
  readonly position: number;
  readonly mark: string | null;
}

export interface HubChain {
  readonly station: string;
  readonly seq: number;
  /** The register that may append to it. Null for one that the owner has only passed on. */
  readonly letter: string | null;
  /** The hash at the last number that both the hub and the caller have. */
  readonly sharedHash: string | null;
}

export interface HubRegister {
  readonly letter: string;
  readonly hasJoined: boolean;
  readonly hasOwnRole: boolean;
  readonly isRetired: boolean;
  /** By the hub's clock, so that a wrong one at a register does not matter. */
  readonly silentMs: number | null;
  /** Events of other registers that it has yet to take. */
  readonly behind: number;
}

/** The last number held, by station. */
export type Heads = Readonly<Record<string, number>>;

interface Caller {
  readonly shop: string;
  readonly station: string;
}

/** The hub's SQL functions, as a station sees them. */
export interface HubCalls {
  describe(input: object): HubDescription;
  found(input: HubShop): HubDescription;
  /** Answers the station's letter: the one it asks for, or with null the next free one. */
  enrol(
    input: Caller & {
      readonly letter: string | null;
      /** The stations that it may take the letter from. Null is any. */
      readonly succeeds: readonly string[] | null;
      readonly known: readonly Pick<HubRegister, 'letter' | 'isRetired'>[];
    },
  ): string;
  /** Where a station that holds these heads stands: its cursor, and every chain. */
  compare(input: { readonly heads: Heads }): { cursor: Cursor; chains: HubChain[] };
  push(
    input: Caller & {
      /** What the first event of each chain follows. */
      readonly after: Readonly<Record<string, ChainHead>>;
      readonly events: readonly StoredEvent[];
    },
  ): number;
  pull(input: { readonly cursor: Cursor; readonly heads: Heads; readonly limit: number }): {
    cursor: Cursor;
    events: StoredEvent[];
    left: number;
  };
  claim(input: Caller & { readonly keys: readonly string[] }): {
    /** The register that holds one of the keys now. Nothing was taken. */
    holder: string | null;
    /** A register took one and went silent, so what it did is unknown. */
    isInDoubt: boolean;
  };
  /** Notes that the station is in step, and lets go of all its claims but those it keeps. */
  report(
    input: Caller & { readonly position: number; readonly keep: readonly string[] },
  ): HubRegister[];
  registers(input: object): HubRegister[];
  admit(input: { readonly letter: string | null; readonly verifier: string }): {
    letter: string;
    role: string;
  };
  retire(input: { readonly letter: string }): null;
}

/** A subject is the one column that can hold what PostgreSQL's text cannot, such as a NUL. */
export function forTheHub(event: StoredEvent): StoredEvent {
  return { ...event, subject: JSON.stringify(event.subject).slice(1, -1) };
}

export function fromTheHub(event: StoredEvent): StoredEvent {
  if (!event.subject.includes('\\')) return event;
  try {
    return { ...event, subject: JSON.parse(`"${event.subject}"`) as string };
  } catch {
    // No station wrote this. The hash will say so.
    return event;
  }
}

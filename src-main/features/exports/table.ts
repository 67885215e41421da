import { ALL_TIME, type Period } from '../../base/clock.ts';
import type { Db } from '../../ledger/index.ts';
import { type ShopDay, boundsOf } from '../reports/index.ts';
import { shopDay } from '../shop/index.ts';

type Rows = Iterable<readonly string[]>;

export interface Asked {
  readonly nowMs: number;
  /** Undefined for all time. */
  readonly chosenDays: readonly ShopDay[] | undefined;
  /** Undefined for the whole shop. */
  readonly register: string | undefined;
  /** The chosen days, or else every day from the shop's first to today. */
  days(): Promise<readonly ShopDay[]>;
}

export interface Table {
  readonly title: string;
  readonly about: string;
  /** Whether it covers a period. The others say how things stand now. */
  readonly hasPeriod: boolean;
  /** Whether it can be of one register. */
  readonly hasRegister?: boolean;
  /** The headings of its numbers and dates. */
  readonly figures: readonly string[];
  /** A header, then the rows. */
  rows(db: Db, asked: Asked): Rows | Promise<Rows>;
}

export function between({ chosenDays }: Asked): Period {
  return chosenDays ? boundsOf(chosenDays) : ALL_TIME;
}

export function today(db: Db, { nowMs }: Asked): string {
  return shopDay(db, nowMs);
}

import { z } from 'zod';
import type { RandomBytes } from '../base/backoff.ts';
import type { Db } from './database.ts';
import { localValue } from './local-values.ts';

const identityShape = z.object({
  /** Names this station's hash chain. */
  stationId: z.string(),
  /** The letter on its receipts. It owns the card payments that carry this letter. */
  register: z.string(),
});

export type Identity = z.infer<typeof identityShape>;

export const identity = localValue('identity', identityShape);

export function newStationId(randomBytes: RandomBytes): string {
  return randomBytes(8).toString('hex');
}

/**
 * Gives the file a chain of its own. A restored file needs one, because its old chain may have
 * gone on past the backup, and two different events must never share a station and a number.
 */
export function startNewChain(db: Db, randomBytes: RandomBytes): Identity {
  const next = {
    stationId: newStationId(randomBytes),
    register: identity.read(db)?.register ?? 'A',
  };
  identity.write(db, next);
  return next;
}

import { type ChainHead, type StoredEvent, flawInLink, headOf, linkAt } from './chain.ts';
import type { Db } from './database.ts';
import { type Schema, storeEvent } from './event-log.ts';

export interface Received {
  /** How many of the events, from the first, are now here. */
  readonly taken: number;
  readonly topics: readonly string[];
  /** The next event, if it was refused, and why. */
  readonly broken: { readonly event: StoredEvent; readonly flaw: string } | null;
}

export interface Pace {
  /** No event is begun after this long, but one is always taken. */
  readonly sliceMs: number;
  /** Whether each event gets a savepoint, so that one which cannot be applied is parked. */
  readonly isWary: boolean;
}

/** Takes other stations' events, inside a transaction. A repeat changes nothing. */
export function receiveEvents(
  db: Db,
  schema: Schema,
  events: readonly StoredEvent[],
  { sliceMs, isWary }: Pace,
): Received {
  const endMs = performance.now() + sliceMs;
  const heads = new Map<string, ChainHead>();
  const topics = new Set<string>();
  let taken = 0;
  let broken: Received['broken'] = null;

  function take(event: StoredEvent): string | null {
    const head = heads.get(event.station) ?? headOf(db, event.station);
    if (event.seq <= head.seq) {
      const isRepeat = linkAt(db, event.station, event.seq).hash === event.hash;
      return isRepeat ? null : 'differs from the one already here';
    }
    const flaw = flawInLink(head, event);
    if (flaw) return flaw;
    if (isWary && db.get('SELECT 1 FROM events WHERE id = ?', event.id))
      return 'has the id of another event';
    storeEvent(db, schema, event, isWary);
    heads.set(event.station, event);
    const type = schema.typeOf(event);
    for (const topic of type ? schema.topicsOf(type) : []) topics.add(topic);
    if (!type || isWary) topics.add('hub');
    return null;
  }

  for (const event of events) {
    const flaw = take(event);
    if (flaw) broken = { event, flaw };
    else taken++;
    if (flaw || performance.now() > endMs) break;
  }
  return { taken, topics: [...topics], broken };
}

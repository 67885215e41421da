import { z } from 'zod';
import type { Tx } from '../../ledger/index.ts';
import { type Context, defineFeature } from '../feature.ts';
import { chainNamed, storage } from './events.ts';
import { FIRST_REGISTER, registerOfChain } from './queries.ts';

export {
  everyRegister,
  onRegister,
  refuseUnknownRegister,
  registerOfChain,
  registerOfEvent,
} from './queries.ts';

export const registerLetter = z
  .string()
  .regex(/^[A-Z]{1,2}$/, 'A register is named by its letter.');

/** Left out, the whole shop. */
export const registerInput = registerLetter.optional();

/** Knows which register wrote each event. */
export const registersFeature = defineFeature({
  storage,
  start(context: Context) {
    const { db, ledger } = context;
    const { identity } = ledger;
    const isNamed = (): boolean =>
      identity.register === FIRST_REGISTER ||
      identity.register === registerOfChain(db, identity.stationId);
    function nameChain(tx: Tx): void {
      if (isNamed()) return;
      tx.append(chainNamed, identity.stationId, { register: identity.register });
      tx.changed('reports');
    }

    // With its first event, so that joining a shop writes nothing by itself.
    for (const type of ledger.schema.types) ledger.onAppend(type, nameChain);
    // A copy that rejoins as a new register has events before it has its letter.
    context.onChanged('hub', () => {
      if (!isNamed() && db.get('SELECT 1 FROM events WHERE station = ?', identity.stationId))
        ledger.record(nameChain);
    });
    return { handlers: {} };
  },
});

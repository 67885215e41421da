import { z } from 'zod';
import { typedNumber } from '../../base/text.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { limitsOf, setLimits, storage } from './limits.ts';

export { limitsOf } from './limits.ts';
export { type SharedProblem, settledOnce } from './settling.ts';
export { isOnlyHere, mayBeUnsent } from './unsent.ts';

export const conflictsFeature = defineFeature({
  storage,
  start: ({ db, ledger }: Context) => ({
    handlers: {
      'conflicts.limits': handler('view', {}, () => limitsOf(db)),
      'conflicts.setLimits': handler(
        'change_settings',
        { cardSpend: typedNumber, refund: typedNumber, mayResume: z.boolean() },
        (typed) => ledger.write((tx) => setLimits(tx, typed)),
      ),
    },
  }),
});

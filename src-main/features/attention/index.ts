import { z } from 'zod';
import { MINUTE_MS } from '../../base/clock.ts';
import { type Context, defineFeature } from '../feature.ts';
import { handler } from '../handler.ts';
import { storage } from './events.ts';
import { Attention } from './list.ts';

export { isAcknowledged } from './events.ts';
export type { AttentionAction, AttentionItem } from './list.ts';

export interface WithAttention {
  readonly attention: Attention;
}

export const attentionFeature = defineFeature({
  storage,
  start(context: Context) {
    const attention = new Attention(context);
    // Some problems arise from time alone, such as a hold growing old.
    context.repeat('attention', MINUTE_MS, () => {
      context.changed('attention');
      return MINUTE_MS;
    });
    return {
      provides: { attention },
      handlers: {
        'attention.list': handler('view', {}, () => attention.list()),
        'attention.resolve': handler(
          'resolve',
          { key: z.string().max(200), action: z.string().max(200) },
          ({ key, action }) => attention.resolve(key, action),
        ),
      },
    };
  },
});

import { z } from 'zod';
import {
  type Db,
  type Storage,
  type Tx,
  asFlag,
  changedFields,
  defineEvent,
  mergeFields,
} from '../../ledger/index.ts';
import { parseAmount } from '../../pricing/index.ts';
import { requireShop } from '../shop/index.ts';

/** Null is no limit. */
const most = z.int().nonnegative().nullable();

/** What a register may do while it cannot ask the others. */
const limitsShape = z.object({
  /** From any one gift card or store credit. */
  cardSpend: most,
  /** On any one order. */
  refund: most,
  /** Whether it may bring back a sale that another register parked. */
  mayResume: z.boolean(),
});
export type Limits = z.infer<typeof limitsShape>;

/** In minor units, so that it is a like sum in dollars and in yen. */
const USUAL_MOST = 10_000;

const SUBJECT = 'offline-limits';

const limitsSet = defineEvent({
  type: 'conflicts.limits_set',
  version: 1,
  payload: limitsShape.partial(),
  apply: (db, { subject, stamp, payload }) =>
    mergeFields(db, 'offline_limits', subject, stamp, {
      card_spend: payload.cardSpend,
      refund: payload.refund,
      may_resume: asFlag(payload.mayResume),
    }),
  describe({ cardSpend, refund, mayResume }, money) {
    const words = (limit: number | null): string =>
      limit === null ? 'any amount' : `at most ${money(limit)}`;
    const changes = [
      cardSpend !== undefined && `${words(cardSpend)} from a gift card`,
      refund !== undefined && `${words(refund)} refunded on an order`,
      mayResume !== undefined &&
        `other registers’ parked sales ${mayResume ? 'allowed' : 'refused'}`,
    ];
    return `Offline limits changed: ${changes.filter(Boolean).join(', ')}`;
  },
});

export function limitsOf(db: Db): Limits {
  const row = db.get<Omit<Limits, 'mayResume'> & { mayResume: number }>(
    'SELECT card_spend AS cardSpend, refund, may_resume AS mayResume FROM offline_limits WHERE id = ?',
    SUBJECT,
  );
  return row
    ? { ...row, mayResume: row.mayResume === 1 }
    : { cardSpend: USUAL_MOST, refund: USUAL_MOST, mayResume: true };
}

/** An empty amount is no limit. */
export function setLimits(
  tx: Tx,
  typed: { cardSpend: string; refund: string; mayResume: boolean },
): void {
  const parse = (text: string, label: string): number | null =>
    text.trim() ? parseAmount(text, requireShop(tx.db), label) : null;
  const changes = changedFields(limitsOf(tx.db), {
    cardSpend: parse(typed.cardSpend, 'The gift card limit'),
    refund: parse(typed.refund, 'The refund limit'),
    mayResume: typed.mayResume,
  });
  if (Object.keys(changes).length > 0) tx.append(limitsSet, SUBJECT, changes);
  tx.changed('conflicts');
}

export const storage: Storage = {
  events: [limitsSet],
  projections: ['offline_limits'],
  topics: ['conflicts'],
  migrations: [
    {
      version: 1,
      sql: `
        CREATE TABLE offline_limits (
          id TEXT PRIMARY KEY,
          stamps TEXT NOT NULL,
          card_spend INTEGER DEFAULT ${USUAL_MOST},
          refund INTEGER DEFAULT ${USUAL_MOST},
          may_resume INTEGER NOT NULL DEFAULT 1
        ) STRICT;`,
    },
  ],
};

import type { Db } from '../../ledger/index.ts';
import type { AttentionItem } from '../attention/index.ts';
import { overusedPasses } from './passes.ts';

/** A check-in never waits for the hub, so two desks can each give away a pass's last place. */
export function overusedPassProblems(db: Db, nowMs: number): AttentionItem[] {
  return overusedPasses(db, nowMs).map(({ id, orderId, orderNumber, name, left }) => ({
    key: `overused-pass:${id}:${left}`,
    title: `${name} on order ${orderNumber} let in ${-left} more than it was for`,
    detail:
      'Two desks each let somebody in on it before hearing from the other. Undo a check-in that was counted twice, or sell another pass.',
    orderId,
    actions: [],
    acknowledge: 'Let it go',
  }));
}

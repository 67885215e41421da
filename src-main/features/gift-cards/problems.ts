import type { Ledger } from '../../ledger/index.ts';
import { formatMoney } from '../../pricing/index.ts';
import type { SharedProblem } from '../conflicts/index.ts';
import { requireShop } from '../shop/index.ts';
import { overspentCards } from './cards.ts';
import { cardWrittenOff } from './events.ts';
import { cardKey } from './spending.ts';

export function overspentKey(cardId: string): string {
  return `overspent:${cardId}`;
}

export function overspentCardProblems(ledger: Ledger): SharedProblem[] {
  const { db } = ledger;
  return overspentCards(db).map(({ cardId, kind, label, balance, orderId }) => {
    const money = formatMoney(-balance, requireShop(db));
    const writeOff = (): void =>
      ledger.write((tx) => {
        tx.append(cardWrittenOff, orderId, { cardId, kind, label, amount: -balance });
        tx.changed('orders');
      });
    return {
      key: overspentKey(cardId),
      title: `${label} is overspent by ${money}`,
      detail: `Two registers used it while they were apart, and both sales stand. If the holder pays, sell it as a top-up of ${money}. If not, the shop takes the loss.`,
      orderId,
      claims: [cardKey(cardId)],
      actions: [{ label: `Write off ${money}`, run: writeOff }],
    };
  });
}

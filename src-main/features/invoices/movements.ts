import { dayAt } from '../../base/days.ts';
import type { Db } from '../../ledger/index.ts';
import { sum } from '../../pricing/index.ts';
import { correctionsOn, returnsOn } from '../returns/index.ts';
import { type Tender, findTender, isMoney, shownTenders } from '../sales/index.ts';
import { requireShop } from '../shop/index.ts';
import { reversalsOn } from './queries.ts';

/** A change in what an invoice owes. Its total and these add up to the balance. */
export interface Movement {
  readonly at: number;
  readonly text: string;
  readonly amount: number;
}

type Part = Pick<Tender, 'method' | 'label' | 'amount'>;

function taken(at: number, part: Part): Movement {
  return { at, text: `${isMoney(part) ? 'Payment: ' : ''}${part.label}`, amount: -part.amount };
}

function undone(at: number, part: Part, how: string): Movement {
  const text = isMoney(part) ? `${how}: ${part.label}` : 'No longer written off';
  return { at, text, amount: part.amount };
}

// The return behind one is listed in its place, for its whole amount.
const isNotCreditNote = ({ method }: Part): boolean => method !== 'credit_note';

/** Oldest first. */
export function movementsOn(db: Db, orderId: string): Movement[] {
  const shop = requireShop(db);
  // A statement may have shown it, so only a tender that was taken back on its own day is left out.
  const reversed = reversalsOn(db, orderId)
    .filter(isNotCreditNote)
    .flatMap((reversal) => {
      const takenAt = findTender(db, reversal.id)?.at;
      if (takenAt === undefined || dayAt(takenAt, shop) === dayAt(reversal.at, shop)) return [];
      return [taken(takenAt, reversal), undone(reversal.at, reversal, 'Reversed')];
    });
  const standing = shownTenders(db, orderId)
    .filter(isNotCreditNote)
    .map((tender) => taken(tender.at, tender));
  const credited = returnsOn(db, orderId).flatMap(({ at, number, total, payouts }) => [
    { at, text: `Credit note ${number}`, amount: -total },
    ...payouts.filter(isNotCreditNote).map((part) => undone(at, part, 'Paid back')),
  ]);
  const corrected = correctionsOn(db, orderId).flatMap(({ at, recovered }) => {
    const amount = sum(recovered.map((part) => (isNotCreditNote(part) ? 0 : part.amount)));
    return amount > 0 ? { at, text: 'Credited twice', amount } : [];
  });
  return [...reversed, ...standing, ...credited, ...corrected].toSorted((a, b) => a.at - b.at);
}

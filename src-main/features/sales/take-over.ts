import { Refusal } from '../../base/refusal.ts';
import { type Db, type Tx, hasPersonalDetails, personalErased } from '../../ledger/index.ts';
import { limitsOf } from '../conflicts/index.ts';
import type { Standing } from '../hub/index.ts';
import { type Draft, type Line, saveDraft } from './draft.ts';
import { saleResumed } from './parking-events.ts';
import { parkedSale, setAside } from './set-aside.ts';
import { originOf } from './twins.ts';

// Only the register that began a sale finishes it under its id. Another gets a copy with new ids, so
// if both finish it there are two whole orders, each with its own tenders, receipt and shift.

function copyOf(tx: Tx, draft: Draft): Draft {
  const ids = new Map(draft.contents.lines.map(({ id }) => [id, tx.newId()]));
  const renamed = (id: string): string => ids.get(id) ?? id;
  const lines = draft.contents.lines.map((line): Line => {
    const { loads, feeFor } = line;
    return {
      ...line,
      id: renamed(line.id),
      ...(feeFor && { feeFor: renamed(feeFor) }),
      ...(loads?.isNew && { loads: { ...loads, cardId: tx.newId() } }),
    };
  });
  const notes = Object.entries(draft.notes.lines).map(([id, note]) => [renamed(id), note] as const);
  return {
    ...draft,
    orderId: tx.newId(),
    contents: { ...draft.contents, lines },
    notes: { ...draft.notes, lines: Object.fromEntries(notes) },
  };
}

/** Brings back another register's sale. Whatever is on the counter is set aside in its place. */
export function takeOver(tx: Tx, orderId: string, standing: Standing): void {
  const { db } = tx;
  const { draft, register } = parkedSale(db, orderId);
  if (standing === 'apart' && !limitsOf(db).mayResume)
    throw new Refusal(
      'over_limit',
      `Register ${register} parked this sale, and cannot be reached. Finish it there, or ring it up again here.`,
    );
  const copy = copyOf(tx, draft);
  const origin = originOf(db, orderId) ?? orderId;
  tx.append(saleResumed, orderId, { copy: { orderId: copy.orderId, origin } });
  // The notes go with the copy. Left behind too, erasing the order would miss them.
  if (hasPersonalDetails(db, orderId)) tx.append(personalErased, orderId, {});
  setAside(tx);
  saveDraft(tx, copy);
}

/** The register whose sale it is, if it is parked and not this one's. */
export function parkedElsewhere(db: Db, orderId: string, own: string): string | undefined {
  return db.get<{ register: string }>(
    'SELECT register FROM sales_aside WHERE id = ? AND waiting AND register <> ?',
    orderId,
    own,
  )?.register;
}

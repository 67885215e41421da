import { Refusal } from '../../base/refusal.ts';
import type { Db, SqlValue } from '../../ledger/index.ts';
import { type Customer, findCustomer, idsOfCustomer } from '../customers/index.ts';

export interface Tag {
  readonly id: string;
  /** As it was named. `findCustomer` follows merges. */
  readonly customerId: string;
  readonly code: string;
  readonly at: number;
}

/** A scanner with Caps Lock on types the other case. */
export function storedForm(typed: string): string {
  return typed.normalize('NFKC').trim().toUpperCase();
}

function tagsWhere(db: Db, condition: string, ...values: SqlValue[]): Tag[] {
  return db.all<Tag>(
    `SELECT id, customer_id AS customerId, code, at FROM tags WHERE code <> '' AND ${condition}`,
    ...values,
  );
}

/** Where two registers gave one tag to two people, the first to be given it has it. */
export function holderOf(db: Db, code: string): Customer | undefined {
  const [tag] = tagsWhere(db, 'code = ? AND NOT removed ORDER BY stamp LIMIT 1', storedForm(code));
  return tag && findCustomer(db, tag.customerId);
}

/** Whose it last was, for a tag that was removed as lost and has turned up. */
export function formerHolderOf(db: Db, code: string): Customer | undefined {
  const [tag] = tagsWhere(db, 'code = ? AND removed ORDER BY stamp DESC LIMIT 1', storedForm(code));
  return tag && findCustomer(db, tag.customerId);
}

/** Oldest first. */
export function tagsOf(db: Db, customerId: string): Tag[] {
  const ids = idsOfCustomer(db, customerId);
  // Much cheaper than the list, and the answer for everyone whom an import has just added.
  if (!ids.some((id) => db.get('SELECT 1 FROM tags WHERE customer_id = ?', id))) return [];
  return tagsWhere(
    db,
    'customer_id IN (SELECT value FROM json_each(?)) AND NOT removed ORDER BY stamp',
    JSON.stringify(ids),
  );
}

export function requireTag(db: Db, id: string): Tag {
  const [tag] = tagsWhere(db, 'id = ? AND NOT removed', id);
  if (!tag) throw new Refusal('not_found', 'That tag has been removed.');
  return tag;
}

/** More than one only where two registers each gave it out. */
export function tagsWithCode(db: Db, code: string): Tag[] {
  return tagsWhere(db, 'code = ? AND NOT removed ORDER BY stamp', code);
}

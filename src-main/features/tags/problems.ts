import type { AttentionItem } from '../attention/index.ts';
import { findCustomer } from '../customers/index.ts';
import type { Context } from '../feature.ts';
import { removeTag } from './edits.ts';
import { holderOf, tagsWithCode } from './queries.ts';

/** Tags that registers which were apart gave to different people. */
export function doubledTagProblems({ db, ledger }: Context): () => AttentionItem[] {
  // Attention asks after every sale, so each tag is looked at once and only the suspects again.
  const suspects = new Set<string>();
  let seen = 0;

  function problemsWith(code: string): AttentionItem[] {
    const holder = holderOf(db, code);
    const others = tagsWithCode(db, code).flatMap((tag) => {
      const other = findCustomer(db, tag.customerId);
      return other && other.id !== holder?.id ? { tagId: tag.id, name: other.label } : [];
    });
    return others.map(({ tagId, name }) => ({
      key: `doubled-tag:${tagId}`,
      title: `Tag ${code} was given to both ${holder?.label} and ${name}`,
      detail: `Two registers each gave it out before hearing from the other. It lets in ${holder?.label}, who had it first, so ${name} needs another.`,
      actions: [
        { label: `Take it off ${name}`, run: () => ledger.write((tx) => removeTag(tx, tagId)) },
      ],
    }));
  }

  return () => {
    const found = db.all<{ code: string }>(
      `SELECT code FROM tags own WHERE rowid > ? AND code <> '' AND NOT removed AND EXISTS (
         SELECT 1 FROM tags WHERE code = own.code AND customer_id <> own.customer_id AND NOT removed
       )`,
      seen,
    );
    for (const { code } of found) suspects.add(code);
    seen = db.get<{ last: number | null }>('SELECT max(rowid) AS last FROM tags')?.last ?? 0;
    return [...suspects].flatMap(problemsWith);
  };
}

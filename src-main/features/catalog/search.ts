import { foldText, matchQuery } from '../../base/search-text.ts';
import type { Db } from '../../ledger/index.ts';
import { type Item, findItem } from './queries.ts';

/** Ranking every match of one letter would cost as much as the catalogue is large. */
const MAX_CANDIDATES = 200;

interface Candidate {
  readonly id: string;
  readonly sortName: string;
}

/** Lower is better: the name itself, its start, words of the name, then variants and codes. */
function rankOf({ sortName }: Candidate, folded: string): number {
  if (sortName === folded) return 0;
  if (sortName.startsWith(folded)) return 1;
  return folded.split(' ').every((word) => sortName.includes(word)) ? 2 : 3;
}

export function searchItems(db: Db, typed: string, active: boolean, limit: number): Item[] {
  const query = matchQuery(typed);
  if (query === null) return [];
  const folded = foldText(typed);
  const byStart = db.all<Candidate>(
    `SELECT id, sort_name AS sortName FROM items
     WHERE active = ? AND sort_name >= ? AND sort_name < ? ORDER BY sort_name LIMIT ?`,
    Number(active),
    folded,
    `${folded}\u{10ffff}`,
    limit,
  );
  // Those outrank any other match, so a full page of them is the answer.
  if (byStart.length === limit) return byStart.flatMap(({ id }) => findItem(db, id) ?? []);
  const byWords = db.all<Candidate>(
    `SELECT id, sort_name AS sortName FROM items_search CROSS JOIN items ON rowref = items_search.rowid
     WHERE items_search MATCH ? AND active = ? LIMIT ?`,
    query,
    Number(active),
    MAX_CANDIDATES,
  );
  const candidates = new Map(
    [...byStart, ...byWords].map((candidate) => [candidate.id, candidate]),
  );
  return [...candidates.values()]
    .map((candidate) => ({ ...candidate, rank: rankOf(candidate, folded) }))
    .toSorted((a, b) => a.rank - b.rank || (a.sortName < b.sortName ? -1 : 1))
    .slice(0, limit)
    .flatMap(({ id }) => findItem(db, id) ?? []);
}

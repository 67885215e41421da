import { HOUR_MS, MINUTE_MS } from '../../base/clock.ts';
import { checkIn } from '../../features/front-desk/index.ts';
import { carryOver, liveMemberships } from '../../features/memberships/index.ts';
import { shopDay } from '../../features/shop/index.ts';
import { linkTag } from '../../features/tags/index.ts';
import type { Ledger, Tx } from '../../ledger/index.ts';
import { practiceCustomerId } from './customers.ts';

const TAGGED = 16;
/** Members whose visits use no class. */
const REGULARS = [0, 1, 9, 11, 12, 13, 14, 15];
const HOURS = [7, 9, 12, 17, 17, 18, 18, 18, 19, 19, 20];

/** Tags from M1001 on. The first must let its holder in however old the folder is. */
export function addPracticeTags(tx: Tx): void {
  for (let index = 0; index < TAGGED; index++)
    linkTag(tx, practiceCustomerId(index), `M${1001 + index}`);
  const today = shopDay(tx.db, tx.now);
  const [term] = liveMemberships(tx.db, practiceCustomerId(5), today);
  if (!term) throw new Error('The practice shop has no prepaid term to copy.');
  carryOver(tx, practiceCustomerId(0), {
    id: 'practice-founding-membership',
    plan: { ...term.plan, name: 'Founding member' },
    startsOn: '2000-01-01',
    paidUntil: `${Number(today.slice(0, 4)) + 98}-12-31`,
  });
}

/** Each regular comes every third day. One who had not joined yet is turned away, as at the desk. */
export function addPracticeVisits(
  ledger: Ledger,
  setTime: (timeMs: number) => void,
  midnightsMs: readonly number[],
): void {
  for (const [day, midnightMs] of midnightsMs.entries()) {
    for (const member of REGULARS.filter((index) => (index + day) % 3 === 0)) {
      const hour = HOURS[(day * 5 + member) % HOURS.length] ?? 0;
      setTime(midnightMs + hour * HOUR_MS + ((day * 17 + member * 7) % 60) * MINUTE_MS);
      ledger.write((tx) => checkIn(tx, { customerId: practiceCustomerId(member) }));
    }
  }
}

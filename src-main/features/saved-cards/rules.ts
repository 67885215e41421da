import { Refusal } from '../../base/refusal.ts';
import { type Db, type Tx, changedFields } from '../../ledger/index.ts';
import { parseAmount } from '../../pricing/index.ts';
import { requireShop } from '../shop/index.ts';
import { rulesEdited } from './events.ts';

export interface Rules {
  /** The most that may be waiting to be charged at any one time. Zero accepts nothing offline. */
  readonly laterLimit: number;
  /** Empty for the standard wording. */
  readonly wording: string;
}

export function rulesOf(db: Db): Rules {
  const rules = db.get<Rules>('SELECT later_limit AS laterLimit, wording FROM saved_card_rules');
  return rules ?? { laterLimit: 0, wording: '' };
}

function standardWording(db: Db): string {
  return `I allow ${requireShop(db).name} to keep my card with Stripe, and to charge it for what I buy or owe, including when I am not there. I can have it removed at any time.`;
}

export function consentWording(db: Db): string {
  return rulesOf(db).wording || standardWording(db);
}

/** What is recorded must be what the customer was told. */
export function refuseOtherWording(seen: string, current: string): void {
  if (seen !== current)
    throw new Refusal('stale_wording', 'The wording has just changed. Please ask them again.');
}

export function editRules(tx: Tx, typed: { laterLimit: string; wording: string }): void {
  const shop = requireShop(tx.db);
  const laterLimit = parseAmount(typed.laterLimit.trim() || '0', shop, 'The limit');
  const wording = typed.wording === standardWording(tx.db) ? '' : typed.wording;
  const changes = changedFields(rulesOf(tx.db), { laterLimit, wording });
  if (Object.keys(changes).length > 0) tx.append(rulesEdited, shop.id, changes);
  tx.changed('savedCards');
}

import { dayAt } from '../../base/days.ts';
import { Refusal } from '../../base/refusal.ts';
import type { Db } from '../../ledger/index.ts';
import { decimalsOf } from '../../pricing/index.ts';
import type { ShopDetails, ShopMode, TaxFields } from './events.ts';

export interface Shop extends ShopDetails {
  readonly id: string;
  readonly mode: ShopMode;
  readonly currency: string;
  /** How many decimals the currency's amounts have. */
  readonly decimals: number;
  readonly foundedAt: number;
  /** The smallest coin, in minor units. 1 is no cash rounding. */
  readonly cashStep: number;
  /** The percentage above which a discount counts as large. */
  readonly discountLimit: string;
}

export interface ShopTax extends TaxFields {
  readonly id: string;
}

/** Null until the shop has been set up. */
export function findShop(db: Db): Shop | null {
  const row = db.get<Omit<Shop, 'address' | 'decimals'> & { address: string }>(`
    SELECT id, mode, currency, founded_at AS foundedAt, name, address, time_zone AS timeZone, locale,
           tax_rounding AS taxRounding, receipt_footer AS receiptFooter,
           cash_step AS cashStep, discount_limit AS discountLimit
    FROM shop WHERE mode IS NOT NULL AND name IS NOT NULL`);
  if (!row) return null;
  return {
    ...row,
    address: JSON.parse(row.address) as Shop['address'],
    decimals: decimalsOf(row.currency),
  };
}

export function requireShop(db: Db): Shop {
  const shop = findShop(db);
  if (!shop) throw new Refusal('not_set_up', 'Set up the shop first.');
  return shop;
}

/** The shop's own date at that moment. */
export function shopDay(db: Db, timeMs: number): string {
  return dayAt(timeMs, requireShop(db));
}

export function activeTaxes(db: Db): ShopTax[] {
  return db
    .all<Pick<ShopTax, 'id' | 'name' | 'rate' | 'kind'> & { isDefault: number }>(
      'SELECT id, name, rate, kind, is_default AS isDefault FROM taxes WHERE active ORDER BY name, id',
    )
    .map((row) => ({ ...row, isDefault: row.isDefault === 1, active: true }));
}

/** Also of a tax that has been removed. */
export function taxName(db: Db, id: string): string {
  return db.get<{ name: string }>('SELECT name FROM taxes WHERE id = ?', id)?.name ?? 'Tax';
}

export function formatMoment(timeMs: number, { locale, timeZone }: Shop): string {
  return new Intl.DateTimeFormat(locale, {
    dateStyle: 'medium',
    timeStyle: 'short',
    timeZone,
  }).format(timeMs);
}

import { Refusal } from '../../base/refusal.ts';
import { nameKey } from '../../base/search-text.ts';
import type { Db } from '../../ledger/index.ts';
import { parsePercent } from '../../pricing/index.ts';
import { quoted } from '../../sheets/index.ts';
import { activeCategories, colour } from '../catalog/index.ts';
import { MAX_TAXES, type ShopTax, type TaxFields, activeTaxes } from '../shop/index.ts';
import type { ItemLine, NamedTax } from './item-lines.ts';
import { digestOf } from './pairing.ts';
import { listed } from './report.ts';
import type { Step } from './steps.ts';

const MAX_CATEGORIES = 2000;

type SetUp = Extract<Step, { is: 'set_up' }>;

/** Finds the shop's categories and taxes by name, and keeps a list of those that must be added. */
export class Shelves {
  readonly categories: SetUp['categories'] = [];
  readonly taxes: SetUp['taxes'] = [];
  /** Whether the file left it open how one of the new taxes is charged. */
  hasAssumedKind = false;
  readonly #prefix: string;
  readonly #kind: TaxFields['kind'];
  readonly #categoryIds: Map<string, string>;
  readonly #heldTaxes: readonly ShopTax[];
  readonly usualTaxIds: string[];

  constructor(db: Db, prefix: string, kind: TaxFields['kind']) {
    this.#prefix = prefix;
    this.#kind = kind;
    this.#categoryIds = new Map(activeCategories(db).map(({ id, name }) => [nameKey(name), id]));
    this.#heldTaxes = activeTaxes(db);
    this.usualTaxIds = this.#heldTaxes
      .flatMap(({ id, isDefault }) => (isDefault ? id : []))
      .toSorted();
  }

  categoryOf({ category: name, warnings }: ItemLine): string | null | undefined {
    if (!name) return name === '' ? null : undefined;
    const known = this.#categoryIds.get(nameKey(name));
    if (known) return known;
    if (this.#categoryIds.size >= MAX_CATEGORIES) {
      warnings.push(
        `Its category is left out, since an import stops at ${MAX_CATEGORIES} of them.`,
      );
      return undefined;
    }
    const id = `${this.#prefix}-${digestOf(nameKey(name))}`;
    this.#categoryIds.set(nameKey(name), id);
    this.categories.push({
      id,
      name,
      colour: colour.options[this.categories.length % 5] ?? 'grey',
    });
    return id;
  }

  /** Throws a refusal for a tax that can be neither found nor added. */
  taxesOf({ taxes }: ItemLine): string[] | undefined {
    if (taxes === 'usual') return this.usualTaxIds;
    return taxes && [...new Set(taxes.map((tax) => this.#taxId(tax)))].toSorted();
  }

  get notes(): string[] {
    const taxes = this.taxes.map(({ name, rate, kind }) => `${name} (${rate}% ${kind})`);
    return [
      this.categories.length > 0 &&
        `New categories: ${listed(this.categories.map(({ name }) => name))}.`,
      taxes.length > 0 && `New taxes: ${listed(taxes)}.`,
    ].filter((note) => note !== false);
  }

  #taxId(named: NamedTax): string {
    const rate = named.rate === null ? null : parsePercent(named.rate, 'The tax rate');
    const name = named.name.slice(0, 40).toWellFormed().trim();
    const all = [...this.#heldTaxes, ...this.taxes];
    const known = all.find(
      (tax) =>
        (rate === null || Number(tax.rate) === Number(rate)) &&
        (named.kind ?? tax.kind) === tax.kind &&
        (name === '' || tax.name.toLowerCase() === name.toLowerCase()),
    );
    if (known) return known.id;
    if (rate === null)
      throw new Refusal(
        'bad_tax',
        `The shop has no tax ${quoted(name)}. Add it in Settings, or give its rate.`,
      );
    if (all.length >= MAX_TAXES)
      throw new Refusal('too_many', `A shop can have at most ${MAX_TAXES} taxes.`);
    const tax = { name: name || `Tax ${rate}%`, rate, kind: named.kind ?? this.#kind };
    const id = `${this.#prefix}-${digestOf(JSON.stringify(tax))}`;
    this.hasAssumedKind ||= !named.kind;
    this.taxes.push({ ...tax, id });
    return id;
  }
}

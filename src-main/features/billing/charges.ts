import type { Db } from '../../ledger/index.ts';
import { shareOf, sum } from '../../pricing/index.ts';
import type { Bill, BilledTax } from '../../stripe/index.ts';
import { findItem } from '../catalog/index.ts';
import type { SoldPlan } from '../plans/index.ts';
import { type Figures, customLine, figuresOf } from '../sales/index.ts';
import { activeTaxes } from '../shop/index.ts';

type Line = ReturnType<typeof customLine>;

interface Priced {
  readonly plan: SoldPlan;
  readonly taxExempt: boolean;
}

/** The plan's taxes today, at today's rates: the law sets those, and not the day that somebody joined. */
export function taxesOn(db: Db, { plan, taxExempt }: Priced): BilledTax[] {
  const { taxIds } = findItem(db, plan.itemId) ?? plan;
  return activeTaxes(db)
    .filter(({ id }) => !taxExempt && taxIds.includes(id))
    .map(({ id, name, rate, kind }) => ({ id, name, rate, kind }));
}

function planLine(db: Db, plan: SoldPlan | undefined, what: string, price: number): Line {
  const source = plan && {
    itemId: plan.itemId,
    variantId: plan.variantId,
    categoryId: findItem(db, plan.itemId)?.categoryId ?? null,
  };
  const line = customLine('plan', plan?.name ?? 'Membership', price, []);
  return { ...line, source: source ?? null, variantName: what };
}

/** An amount of a plan as the desk would charge it. Stripe also rounds each tax on each line. */
export function chargeFor(db: Db, priced: Priced, what: string, price: number): Figures {
  const taxes = taxesOn(db, { ...priced, taxExempt: false });
  return figuresOf({
    lines: [{ ...planLine(db, priced.plan, what, price), taxes: taxes.map(({ id }) => id) }],
    discount: null,
    taxes,
    taxRounding: 'line',
    taxExempt: priced.taxExempt,
  });
}

/** Before added taxes. Somebody who is exempt does not pay those that the price includes. */
export function priceOfPeriod(db: Db, priced: Priced): number {
  const { price } = priced.plan;
  return priced.taxExempt ? chargeFor(db, priced, '', price).total : price;
}

function asSold(line: Line, taxes: Figures['taxes']): Figures['lines'][number] {
  const added = sum(taxes.filter(({ kind }) => kind !== 'included').map(({ amount }) => amount));
  return {
    ...line,
    unitPrice: line.unitPrice - added,
    gross: line.unitPrice - added,
    total: line.unitPrice,
    lineDiscount: 0,
    orderDiscount: 0,
    taxes: taxes.map(({ id }) => id),
    taxAmounts: Object.fromEntries(taxes.map(({ id, amount }) => [id, amount])),
  };
}

/**
 * What Stripe asked the member for, by its own figures. The invoice behind a credit or a carried
 * debt is never booked, so that money counts here: a credit lowers the line and its taxes alike.
 */
export function figuresOfBill(
  db: Db,
  { total, due }: Bill,
  billedTaxes: Figures['taxes'],
  priced: Priced | undefined,
  what: string,
): Figures {
  const forPlan = Math.max(0, Math.min(total, due));
  const taxes = (forPlan > 0 ? billedTaxes : []).map((tax) => ({
    ...tax,
    amount: forPlan < total ? shareOf(tax.amount, String(forPlan), String(total)) : tax.amount,
  }));
  const name = due < total ? `${what}, less a credit` : what;
  const lines = [asSold(planLine(db, priced?.plan, name, forPlan), taxes)];
  if (due > forPlan)
    lines.push(asSold(customLine('balance', 'Balance owed at Stripe', due - forPlan, []), []));
  return {
    lines,
    discount: null,
    taxes,
    subtotal: sum(lines.map(({ gross }) => gross)),
    orderDiscount: 0,
    total: due,
    exemption: priced?.taxExempt ? { takenOff: 0 } : null,
  };
}

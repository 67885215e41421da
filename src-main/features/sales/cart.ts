import { Refusal } from '../../base/refusal.ts';
import { type Tx, hasPersonalDetails, personalErased } from '../../ledger/index.ts';
import {
  type Discount,
  MAX_AMOUNT,
  formatMoney,
  parseAmount,
  parsePercent,
  parsePositiveAmount,
  parseQuantity,
  quantityText,
  shareOf,
  thousandths,
} from '../../pricing/index.ts';
import type { Sellable } from '../catalog/index.ts';
import { planOnSale } from '../plans/index.ts';
import { type Shop, activeTaxes, requireShop } from '../shop/index.ts';
import {
  type Draft,
  type Line,
  counterCustomerId,
  openDraft,
  priceContents,
  saveDraft,
  setCounterCustomer,
} from './draft.ts';
import { isSoldSingly, planLines, checkPlanQuantity } from './plan-lines.ts';
import { tendersOf } from './queries.ts';

const MAX_LINES = 500;

export type TypedDiscount = { readonly amount: string } | { readonly percent: string } | null;

export function refuseWhileHeld(draft: Draft | null): void {
  if (!draft?.heldBy) return;
  throw new Refusal(
    'payment_under_way',
    'A card payment is under way. Let it finish, or cancel it first.',
  );
}

function newDraft(tx: Tx, shop: Shop): Draft {
  return {
    orderId: tx.newId(),
    contents: { lines: [], discount: null, taxes: [], taxRounding: shop.taxRounding },
    notes: { order: '', lines: {} },
    customerId: counterCustomerId(tx.db),
    lastLineId: null,
    heldBy: null,
  };
}

/** A sale that ends here never becomes an order, where notes saved by parking it could be erased. */
function discard(tx: Tx, { orderId, customerId }: Draft): void {
  if (hasPersonalDetails(tx.db, orderId)) tx.append(personalErased, orderId, {});
  saveDraft(tx, null);
  setCounterCustomer(tx, customerId);
}

/** Every change to the cart comes through here, so that none slips past a payment or a limit. */
export function edit(tx: Tx, change: (draft: Draft, shop: Shop) => void): void {
  const shop = requireShop(tx.db);
  const draft = openDraft(tx.db) ?? newDraft(tx, shop);
  refuseWhileHeld(draft);
  if (draft.collected) {
    throw new Refusal(
      'bill_open',
      'An earlier order is being paid, and it cannot be changed. Leave it to start a new sale.',
    );
  }
  if (tendersOf(tx.db, draft.orderId).length > 0) {
    throw new Refusal(
      'partly_paid',
      'Part of this sale is paid. Take that payment back to change the sale.',
    );
  }
  change(draft, shop);

  const { contents } = draft;
  if (contents.lines.length === 0) return discard(tx, draft);
  if (contents.lines.length > MAX_LINES)
    throw new Refusal('too_many', `A sale can have at most ${MAX_LINES} lines.`);
  const taxes = activeTaxes(tx.db);
  for (const line of contents.lines)
    line.taxes = line.taxes.filter((id) => taxes.some((tax) => tax.id === id));
  contents.taxes = taxes.map(({ id, name, rate, kind }) => ({ id, name, rate, kind }));
  contents.taxRounding = shop.taxRounding;
  // The rough test comes first, so that pricing never sees a figure too large to be exact.
  const isAbsurd = contents.lines.some(
    (line) => line.unitPrice * Number(line.quantity) > MAX_AMOUNT,
  );
  if (isAbsurd || priceContents(draft.contents).total > MAX_AMOUNT) {
    throw new Refusal(
      'bad_number',
      `A sale cannot come to more than ${formatMoney(MAX_AMOUNT, shop)}.`,
    );
  }
  saveDraft(tx, draft);
}

function refuseIfEmpty(draft: Draft): void {
  if (draft.contents.lines.length === 0)
    throw new Refusal('empty_cart', 'Add something to the sale first.');
}

export function lineOf(draft: Draft, lineId: string): Line {
  const line = draft.contents.lines.find((candidate) => candidate.id === lineId);
  if (!line) throw new Refusal('not_found', 'That line is no longer in the sale.');
  return line;
}

function parseDiscount(typed: TypedDiscount, shop: Shop): Discount | null {
  if (typed === null) return null;
  if ('percent' in typed) {
    const percent = parsePercent(typed.percent, 'The discount');
    return percent === '0' ? null : { percent };
  }
  const amount = parseAmount(typed.amount, shop, 'The discount');
  return amount === 0 ? null : { amount };
}

function addLine(draft: Draft, line: Line): void {
  draft.contents.lines.push(line);
  draft.lastLineId = line.id;
}

export function needsAsking({ item, variant }: Sellable): boolean {
  return variant.price === null || item.unit !== 'each';
}

function itemLine(
  id: string,
  { item, variant }: Sellable,
  unitPrice: number,
  quantity: string,
): Line {
  return {
    ...customLine(id, item.name, unitPrice, [...item.taxIds]),
    source: { itemId: item.id, variantId: variant.id, categoryId: item.categoryId },
    variantName: variant.name,
    sku: variant.sku,
    unit: item.unit,
    quantity,
  };
}

export function addSellable(
  tx: Tx,
  sellable: Sellable,
  typed: { quantity?: string; price?: string },
): void {
  const { item, variant } = sellable;
  edit(tx, (draft, shop) => {
    const byMeasure = item.unit !== 'each';
    if (variant.price !== null && typed.price !== undefined) {
      throw new Refusal('fixed_price', `${item.name} has a fixed price. Give a discount instead.`);
    }
    const unitPrice = variant.price ?? parseAmount(typed.price ?? '', shop, 'The price');
    const quantity = parseQuantity(typed.quantity ?? (byMeasure ? '' : '1'), byMeasure);
    const plan = planOnSale(tx.db, sellable, unitPrice);
    const added = itemLine(tx.newId(), sellable, unitPrice, quantity);
    const lines = plan ? planLines(tx, added, plan) : [added];
    const twin = draft.contents.lines.find(
      (line) =>
        line.source?.variantId === variant.id &&
        line.unit === 'each' &&
        line.unitPrice === unitPrice &&
        !line.discount &&
        !isSoldSingly(line) &&
        line.grants?.plan.terms.kind === plan?.terms.kind &&
        !draft.notes.lines[line.id],
    );
    if (twin && !byMeasure) {
      twin.quantity = parseQuantity(String(Number(twin.quantity) + Number(quantity)), false);
      draft.lastLineId = twin.id;
      return;
    }
    draft.contents.lines.push(...lines);
    draft.lastLineId = added.id;
  });
}

/** Charges exactly what a scale's label says. For goods sold by measure, the quantity is worked back. */
export function addAtLabelPrice(tx: Tx, sellable: Sellable, labelPrice: number): void {
  const { item, variant } = sellable;
  if (planOnSale(tx.db, sellable, labelPrice))
    throw new Refusal('label_price', `${item.name} is a plan, so a label cannot price it.`);
  edit(tx, (draft) => {
    if (item.unit === 'each' || !variant.price)
      return addLine(draft, { ...itemLine(tx.newId(), sellable, labelPrice, '1'), unit: 'each' });
    const units = shareOf(thousandths('1'), String(labelPrice), String(variant.price));
    const quantity = parseQuantity(quantityText(Math.max(1, units)), true);
    addLine(draft, { ...itemLine(tx.newId(), sellable, variant.price, quantity), labelPrice });
  });
}

export function customLine(id: string, name: string, unitPrice: number, taxes: string[]): Line {
  return {
    id,
    source: null,
    name,
    variantName: '',
    sku: '',
    unit: 'each',
    unitPrice,
    quantity: '1',
    taxes,
    discount: null,
  };
}

export function addCustomAmount(
  tx: Tx,
  typed: { amount: string; note: string; taxIds: string[] },
): void {
  edit(tx, (draft, shop) => {
    const amount = parsePositiveAmount(typed.amount, shop);
    const line = customLine(tx.newId(), 'Custom amount', amount, [...new Set(typed.taxIds)]);
    addLine(draft, line);
    if (typed.note) draft.notes.lines[line.id] = typed.note;
  });
}

export function addLoad(
  tx: Tx,
  name: string,
  amount: number,
  loads: NonNullable<Line['loads']>,
): void {
  edit(tx, (draft) => addLine(draft, { ...customLine(tx.newId(), name, amount, []), loads }));
}

/** A reason makes the sale exempt, and null makes it taxed again. */
export function exemptFromTax(tx: Tx, reason: string | null): void {
  edit(tx, (draft) => {
    refuseIfEmpty(draft);
    draft.contents.taxExempt = reason !== null;
    draft.notes.exemption = reason ?? undefined;
  });
}

export function editLine(
  tx: Tx,
  typed: { lineId: string; quantity?: string; discount?: TypedDiscount; note?: string },
): void {
  edit(tx, (draft, shop) => {
    const line = lineOf(draft, typed.lineId);
    if (line.loads && (typed.discount || (typed.quantity ?? '1') !== '1')) {
      throw new Refusal('face_value', 'A gift card is sold one at a time, at its full value.');
    }
    const quantity = parseQuantity(typed.quantity ?? line.quantity, line.unit !== 'each');
    if (line.labelPrice !== undefined && quantity !== line.quantity) {
      throw new Refusal(
        'label_price',
        'This line is priced by its label. Remove it, and weigh the goods again.',
      );
    }
    checkPlanQuantity(line, quantity);
    line.quantity = quantity;
    if (typed.discount !== undefined) line.discount = parseDiscount(typed.discount, shop);
    if (typed.note) draft.notes.lines[line.id] = typed.note;
    if (typed.note === '') delete draft.notes.lines[line.id];
    draft.lastLineId = line.id;
  });
}

export function removeLine(tx: Tx, lineId: string): void {
  edit(tx, (draft) => {
    const line = lineOf(draft, lineId);
    if (line.feeFor)
      throw new Refusal('joining_fee', 'The fee goes with its plan. To waive it, discount it.');
    const gone = draft.contents.lines.filter((other) => other === line || other.feeFor === lineId);
    draft.contents.lines = draft.contents.lines.filter((other) => !gone.includes(other));
    for (const { id } of gone) delete draft.notes.lines[id];
  });
}

export function editOrder(tx: Tx, typed: { discount?: TypedDiscount; note?: string }): void {
  edit(tx, (draft, shop) => {
    refuseIfEmpty(draft);
    if (typed.discount !== undefined) draft.contents.discount = parseDiscount(typed.discount, shop);
    if (typed.note !== undefined) draft.notes.order = typed.note;
  });
}

export function clearCart(tx: Tx): void {
  edit(tx, (draft) => {
    draft.contents.lines = [];
    draft.customerId = null;
  });
}

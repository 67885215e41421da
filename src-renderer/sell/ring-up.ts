import { checkInFromAfar } from '../front-desk/shown.ts';
import { type OutputOf, Refused, call, messageOf } from '../station/client.ts';
import { drawnFirst, expectCart } from '../station/queries.ts';
import type { Item, Variant } from '../station/shapes.ts';
import { type Scan, createStore, goTo, hrefOf, tell } from '../ui/index.ts';

export interface Choice {
  readonly item: Item;
  readonly variant: Variant;
}

/** Something that cannot go in the cart until the cashier picks a variant, a price or a weight. */
export interface Question {
  readonly id: string;
  readonly choices: readonly Choice[];
  /** A scale's label, which already has the weight or the price. */
  readonly labelCode?: string;
}

export interface Miss {
  readonly message: string;
  /** A code that an item could be created for. `sku` is the item code inside a scale's label. */
  readonly unknown?: { readonly code: string; readonly sku?: string };
}

export type CardScanned = Extract<OutputOf<'cart.scan'>, { is: 'gift_card' }>;

const MAX_MISSES = 3;
const BARCODE = /^\d{8,}$/;

export const questions = createStore<readonly Question[]>([]);
/** Why things did not go in the cart. They stay up until paid, since the cashier is looking at the goods. */
export const misses = createStore<readonly Miss[]>([]);
export const cardScanned = createStore<CardScanned | null>(null);

let turn: Promise<unknown> = Promise.resolve();

function isOnSell(): boolean {
  return location.hash === '' || location.hash.startsWith(hrefOf('sell'));
}

function isDialogOpen(): boolean {
  return document.querySelector('dialog[open]') !== null;
}

/** Leaving the screen now would throw away what was typed on it. */
function isMidForm(): boolean {
  return isDialogOpen() || document.querySelector('main form') !== null;
}

function miss(latest: Miss): void {
  const others = misses.get().filter(({ message }) => message !== latest.message);
  misses.set([...others, latest].slice(-MAX_MISSES));
  if (!isOnSell()) tell(latest.message, 'bad');
}

/** Runs after everything rung up before it, so that a fast scanner's codes keep their order. */
export function inTurn(work: () => Promise<unknown>): void {
  turn = turn.then(work).catch((error: unknown) => miss({ message: messageOf(error) }));
}

/** The next customer has no use for what went wrong with this one's scans. */
export async function freeCounter(how: 'cart.setAside' | 'cart.clear'): Promise<void> {
  await call(how);
  misses.set([]);
}

function ask(choices: readonly Choice[], labelCode?: string): void {
  questions.set([...questions.get(), { id: crypto.randomUUID(), choices, labelCode }]);
}

export function dropQuestion(question: Question): void {
  questions.set(questions.get().filter((other) => other !== question));
}

export function needsTyping({ item, variant }: Choice): boolean {
  return variant.price === null || item.unit !== 'each';
}

async function add(item: Item): Promise<void> {
  const choices = item.variants.map((variant) => ({ item, variant }));
  const [only] = choices;
  if (!only || choices.length > 1 || needsTyping(only)) ask(choices);
  else await call('cart.add', { variantId: only.variant.id });
}

export function ringUpItem(item: Item): void {
  inTurn(() => add(item));
}

async function addUnknown(code: string, sku: string | undefined): Promise<void> {
  const unknown = { code, sku };
  if (sku)
    return miss({ message: `No item has the SKU ${sku}, which this label is for.`, unknown });
  // A misread barcode can be the start of another item's.
  if (BARCODE.test(code)) return miss({ message: `No item has the barcode ${code}.`, unknown });
  // Asked afresh, because the tiles may still show the matches of a letter ago.
  const [best] = (await call('catalog.items', { search: code })).rows;
  if (best) return add(best);
  miss({ message: `No item matches “${code}”.`, ...(/^\S*\d\S*$/.test(code) && { unknown }) });
}

/** A tag names a sale that is being rung up for nobody yet. At any other time it is a check-in. */
async function greet({ customerId, name }: { customerId: string; name: string }): Promise<void> {
  const sale = isOnSell() ? (await call('cart.get')).sale : null;
  if (!sale || sale.isHeld || (sale.customerId ?? customerId) !== customerId)
    return checkInFromAfar(customerId, !sale && !isMidForm());
  await call('cart.setCustomer', { customerId });
  tell(`This sale is for ${name}`);
}

async function actOn(scan: Scan): Promise<void> {
  const drawCart = expectCart();
  const result = await drawnFirst(call('cart.scan', scan));
  if (result.is === 'added') drawCart(result.cart);
  if (result.is === 'gift_card') return cardScanned.set(result);
  if (result.is === 'member') return greet(result);
  if (result.is === 'receipt') {
    if (!isDialogOpen()) return goTo(`orders/${result.orderId}`);
    throw new Refused('busy', `Close the dialog, then scan receipt ${result.number} again.`);
  }
  if (!isOnSell() && !isMidForm()) goTo('sell');
  if (result.is === 'unknown') return addUnknown(scan.code, result.sku);
  if (result.is === 'ask') ask(result.choices, result.labelCode);
  if (!isOnSell()) tell(result.is === 'ask' ? 'That scan is waiting on Sell' : 'Added to the sale');
}

/** Takes it as a code, or failing that as a search whose best match is meant. */
export function ringUp(scan: Scan): void {
  cardScanned.set(null);
  inTurn(() => actOn(scan));
}

import type { Account } from '../state/world.ts';
import type { HostedPage } from '../types.ts';

/** A name that can never resolve, so a real phone that scans a practice QR code reaches nobody. */
const HOSTED_ORIGIN = 'https://stripe.invalid';

/** One kind of page that Stripe hosts. Its address is the origin, its folder and an object's id. */
export interface Site {
  readonly folder: string;
  has(account: Account, id: string): boolean;
  visit(account: Account, id: string): HostedPage;
  /** Presses one of the page's buttons. A page that has changed meanwhile just shows what it is now. */
  choose(account: Account, id: string, choice: string): HostedPage;
}

export function addressOf(folder: string, id: string): string {
  return `${HOSTED_ORIGIN}/${folder}/${id}`;
}

/** A page with nothing to press. */
export function closedPage(
  url: string,
  tone: HostedPage['tone'],
  heading: string,
  text: string,
): HostedPage {
  return { url, heading, text, tone, price: null, choices: [] };
}

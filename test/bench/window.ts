import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, CDPSession, Page } from '@playwright/test';
import { keystrokes } from '../support/keystrokes.ts';
import { basket } from './counter.ts';
import { CUSTOMERS_A_MEMBER, Dice, customerAt, tagAt } from './names.ts';
import { type Served, newWindow } from './served.ts';
import type { Shop } from './shops.ts';

/** A scanner that sends 250 keys a second. */
const KEY_GAP_MS = 4;
/** Nearly three items a second, which no cashier keeps up. */
const SCAN_GAP_MS = 280;
const LINES_A_SALE = 5;
const SHIFT = 8;

export const SCAN_FIELD = '[aria-label="Search or scan"]:focus';
const DESK_FIELD = '[aria-label="Scan a tag or type a name"]:focus';

/** In the page: resolves once a frame that has such an element has been painted. */
export function painted(selector: string) {
  return new Promise((resolve) => {
    const look = () =>
      requestAnimationFrame(() =>
        document.querySelector(selector) ? setTimeout(resolve) : look(),
      );
    look();
  });
}

/**
 * In the page: from the time stamp of the next Enter to the end of the first frame that shows the
 * text. A message posted from a frame's callback is heard once its layout and paint are done.
 */
function timeNextScan({ selector, text }: { selector: string; text: string }) {
  const shown = () =>
    [...document.querySelectorAll(selector)].filter((each) => each.textContent === text);
  const before = new Set(shown());
  window.scanTime = new Promise((resolve, reject) => {
    let enteredAt = NaN;
    window.onScanKey = ({ key, timeStamp }) => key === 'Enter' && (enteredAt = timeStamp);
    const timer = setTimeout(() => reject(new Error(`The scan never showed ${text}`)), 30_000);
    const observer = new MutationObserver(() => {
      if (shown().every((element) => before.has(element))) return;
      observer.disconnect();
      clearTimeout(timer);
      const { port1, port2 } = new MessageChannel();
      port1.addEventListener('message', () => resolve(performance.now() - enteredAt));
      port1.start();
      requestAnimationFrame(() => port2.postMessage(null));
    });
    observer.observe(document.body, { childList: true, subtree: true, characterData: true });
  });
}

/** The real page on a served shop, and a scanner plugged into it. */
export class CounterWindow {
  #dice = new Dice(5);
  #inHand: ReturnType<typeof basket> = [];
  #member = 0;
  #page: Page;
  #keyboard: CDPSession;
  #shop: Shop;
  #served: Served;

  static async open(browser: Browser, shop: Shop, served: Served, screen: 'Sell' | 'Front desk') {
    const page = await newWindow(browser);
    // Before the page's own listener, which keeps a scan's Enter to itself.
    await page.addInitScript(() =>
      addEventListener('keydown', (key) => window.onScanKey?.(key), true),
    );
    await page.goto(served.url);
    if (screen !== 'Sell') await page.getByRole('link', { name: screen }).click();
    await page.locator(screen === 'Sell' ? SCAN_FIELD : DESK_FIELD).waitFor();
    await served.call('cart.clear');
    await sleep(2000);
    return new CounterWindow(page, await page.context().newCDPSession(page), shop, served);
  }

  constructor(page: Page, keyboard: CDPSession, shop: Shop, served: Served) {
    this.#page = page;
    this.#keyboard = keyboard;
    this.#shop = shop;
    this.#served = served;
  }

  /** Scans the next thing, and takes cash after every fifth. So one scan in five starts on Paid. */
  async scanItem() {
    if (this.#inHand.length === 0) this.#inHand = basket(this.#shop, this.#dice, LINES_A_SALE);
    const { name, code } = this.#inHand.pop();
    const ms = await this.#scan(code, '.cart-lines [data-latest="true"] strong', name);
    if (this.#inHand.length > 0) return ms;
    const { orderId, due, lines } = (await this.#served.call('cart.get')).sale;
    assert.equal(lines.length, LINES_A_SALE, 'a line for each scan');
    await this.#served.call('cart.payCash', { orderId, due });
    await this.#page.getByRole('heading', { name: 'Paid', exact: true }).waitFor();
    return ms;
  }

  /** Checks in a member who has not been in today. */
  checkIn() {
    const member = (this.#member += 37);
    const { name } = customerAt(member * CUSTOMERS_A_MEMBER);
    return this.#scan(tagAt(member), '[role="status"][aria-label="Checked in"] h2', name);
  }

  [Symbol.asyncDispose]() {
    return this.#page.close();
  }

  async #scan(code: string, selector: string, text: string): Promise<number> {
    await this.#page.evaluate(timeNextScan, { selector, text });
    // Uneven, so that scans fall anywhere between two frames.
    await sleep(SCAN_GAP_MS + this.#dice.below(50));
    const sent = [];
    for (const stroke of keystrokes(`${code}\n`, { from: Date.now(), gapMs: KEY_GAP_MS })) {
      await sleep(Math.max(0, stroke.timeStamp - Date.now()));
      const isEnter = stroke.key === 'Enter';
      const press = {
        key: stroke.key,
        code: stroke.code,
        modifiers: stroke.shiftKey ? SHIFT : 0,
        // The browser stamps the Enter itself as it arrives, on the clock that the page reads.
        ...(isEnter ? { windowsVirtualKeyCode: 13 } : { timestamp: stroke.timeStamp / 1000 }),
      };
      // A scanner does not wait for the page.
      for (const rest of [
        { type: 'keyDown', text: isEnter ? '\r' : stroke.key },
        { type: 'keyUp' },
      ])
        sent.push(this.#keyboard.send('Input.dispatchKeyEvent', { ...press, ...rest }));
    }
    await Promise.all(sent);
    const ms = await this.#page.evaluate(() => window.scanTime);
    assert.ok(ms > 0, 'the line comes after the scan');
    return ms;
  }
}

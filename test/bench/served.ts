import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { type Browser, chromium } from '@playwright/test';
import { LAUNCHER, callApi, testEnv } from '../e2e/support/command.ts';
import { findBrowser } from '../e2e/support/find-browser.ts';
import type { Shop } from './shops.ts';

/** Starts Node with no flags, and waits for the address that the program prints. */
export async function startServer(args: string[], home: string, env = {}) {
  const child = spawn(process.execPath, args, { env: testEnv({ HOLDFAST_HOME: home, ...env }) });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));
  const ended = once(child, 'close');
  const [url] = await Promise.race([once(createInterface(child.stdout), 'line'), ended]);
  if (typeof url !== 'string') throw new Error(`${args.join(' ')} ended: ${complaints}`);
  async function stop() {
    child.kill();
    await ended;
  }
  return { url, pid: child.pid, stop, [Symbol.asyncDispose]: stop };
}

/** A shop's Stripe is not in its process, so neither is this one. */
export function startStripe({ folder }: Shop) {
  return startServer([LAUNCHER, 'simulator', '--port', '0'], folder);
}

/** The built `holdfast serve`. With a hub's address, a new folder joins its practice shop. */
export async function serve({ folder }: Shop, stripe: { url: string }, hubUrl?: string) {
  const args = ['serve', '--data', folder, '--port', '0', '--stripe-url', stripe.url];
  if (hubUrl) args.push('--practice');
  const server = await startServer([LAUNCHER, ...args], folder, { HOLDFAST_HUB_URL: hubUrl });
  async function call(name: string, input: unknown = {}) {
    const answer = await callApi(server.url, name, input);
    if (answer.error) throw new Error(`${name}: ${answer.error.message}`);
    return answer.value;
  }
  return { ...server, call };
}

export type Served = Awaited<ReturnType<typeof serve>>;

let browserPath: Promise<string> | undefined;

export async function launchBrowser() {
  return chromium.launch({ executablePath: await (browserPath ??= findBrowser()) });
}

export function newWindow(browser: Browser) {
  return browser.newPage({ viewport: { width: 1366, height: 768 }, locale: 'en-US' });
}

import assert from 'node:assert/strict';
import { launchBrowser, serve, startStripe } from './served.ts';
import type { Shop } from './shops.ts';
import { mapValues, spread } from './timings.ts';
import { CounterWindow } from './window.ts';

const SCANS = 100;
const SCANS_A_TURN = 10;

/** Nothing is warmed up: the first scan after a launch counts too. */
export async function measureScan({ usual, large }: Record<string, Shop>) {
  await using stripe = await startStripe(large);
  await using usualServed = await serve(usual, stripe);
  await using largeServed = await serve(large, stripe);
  await using browser = await launchBrowser();
  const windows = {
    usual: await CounterWindow.open(browser, usual, usualServed, 'Sell'),
    large: await CounterWindow.open(browser, large, largeServed, 'Sell'),
  };
  const ms = { usual: [], large: [] };
  while (ms.large.length < SCANS) {
    for (const [name, window] of Object.entries(windows))
      for (let scan = 0; scan < SCANS_A_TURN; scan++) ms[name].push(await window.scanItem());
  }
  const details = mapValues(ms, spread);
  return {
    figures: { scanToPaintMs: details.large.p95 },
    growth: details.large.median / details.usual.median,
    details,
  };
}

export async function measureCheckIn({ large }: Record<string, Shop>) {
  await using stripe = await startStripe(large);
  await using served = await serve(large, stripe);
  await using browser = await launchBrowser();
  const window = await CounterWindow.open(browser, large, served, 'Front desk');
  const ms = [];
  while (ms.length < SCANS) ms.push(await window.checkIn());
  assert.equal((await served.call('frontDesk.get')).today, SCANS, 'a visit for each scan');
  const details = spread(ms);
  return { figures: { checkInToPaintMs: details.p95 }, details };
}

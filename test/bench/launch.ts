import {
  type Served,
  launchBrowser,
  newWindow,
  serve,
  startServer,
  startStripe,
} from './served.ts';
import type { Shop } from './shops.ts';
import { mapValues, spread } from './timings.ts';
import { SCAN_FIELD, painted } from './window.ts';

const LAUNCHES = 9;

const EMPTY_SHELL = `
  const server = require('node:http').createServer((request, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><body>'));
  server.listen(0, '127.0.0.1', () => console.log('http://127.0.0.1:' + server.address().port));`;

/** Starts the server, then a browser with a new profile, and waits for the element to be painted. */
async function launch(start: () => Promise<Omit<Served, 'call'>>, selector: string) {
  const began = performance.now();
  await using server = await start();
  const serverMs = performance.now() - began;
  await using browser = await launchBrowser();
  const page = await newWindow(browser);
  const pageBegan = performance.now();
  await page.goto(server.url, { waitUntil: 'commit' });
  await page.evaluate(painted, selector);
  return { ms: performance.now() - began, serverMs, pageMs: performance.now() - pageBegan };
}

export async function measureLaunch({ usual, large }: Record<string, Shop>) {
  await using stripe = await startStripe(large);
  const ways = {
    emptyShell: () => launch(() => startServer(['--eval', EMPTY_SHELL], large.folder), 'body'),
    usual: () => launch(() => serve(usual, stripe), SCAN_FIELD),
    large: () => launch(() => serve(large, stripe), SCAN_FIELD),
  };
  const runs = mapValues(ways, () => []);
  // The first round brings the programs into the system's file cache, and is left out.
  for (let round = 0; round <= LAUNCHES; round++)
    for (const [name, way] of Object.entries(ways)) runs[name].push(await way());
  const details = mapValues(runs, (all) => {
    const of = (key: string) => spread(all.slice(1).map((run) => run[key]));
    return { ...of('ms'), serverMedian: of('serverMs').median, pageMedian: of('pageMs').median };
  });
  return {
    figures: { launchVsEmptyShell: details.large.median / details.emptyShell.median },
    baselines: { emptyShellMs: details.emptyShell.median },
    growth: details.large.median / details.usual.median,
    details,
  };
}

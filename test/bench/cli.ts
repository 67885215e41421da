import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, loadavg, release, totalmem, type } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { Command, Option } from 'commander';
import { openSqlite } from '../../src-main/ledger/index.ts';
import { ROOT } from '../e2e/support/command.ts';
import { measureBusy } from './busy.ts';
import { measureCard } from './card.ts';
import { measureHub } from './hub.ts';
import { measureLaunch } from './launch.ts';
import { measureMemory } from './memory.ts';
import { measureCheckIn, measureScan } from './paint.ts';
import { measureReads, measureReport } from './reads.ts';
import { measureSale } from './sale.ts';
import { measureSearch } from './search.ts';
import { launchBrowser } from './served.ts';
import { SIZES, cachedShop, workingCopy } from './shops.ts';
import { mapValues, rounded } from './timings.ts';

const TARGETS = {
  saleVsCommit: 5,
  scanToPaintMs: 33,
  checkInToPaintMs: 33,
  searchMs: 10,
  launchVsEmptyShell: 2,
  largeVsUsual: 1.25,
  cardOverheadMs: 20,
  yearReportMs: 300,
  scanWhileBusyMs: 50,
  mainMemoryMb: 200,
  saleElsewhereMs: 1000,
  catchUpEventsPerS: 5000,
  registersPushing: 50,
};
const MORE_IS_BETTER = new Set(['catchUpEventsPerS', 'registersPushing']);

/**
 * Each is given the shops, throws on a broken invariant, and answers its `details` with any of
 * `figures`, `baselines` and `growth` (large ÷ usual). Those that change a shop most come last.
 */
const PARTS = {
  report: measureReport,
  search: measureSearch,
  reads: measureReads,
  launch: measureLaunch,
  sale: measureSale,
  scan: measureScan,
  'check-in': measureCheckIn,
  card: measureCard,
  memory: measureMemory,
  busy: measureBusy,
  hub: measureHub,
};

const options = new Command('npm run bench --')
  .description('Builds a usual and a large shop, and measures them against the targets.')
  .option('--json <file>', 'write the figures, with their details, to this file')
  .addOption(new Option('--only <parts...>', 'measure only these').choices(Object.keys(PARTS)))
  .option('--prepare', 'only build the shops')
  .option('--shops <dir>', 'where the shops are kept, on the disk to measure', join(ROOT, '.bench'))
  .option('--refit', 'give outdated shops the present tables, instead of building them again')
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : 2))
  .parse()
  .opts();

/** npm runs scripts from the project's root, wherever it was asked. */
const given = (path: string) => resolve(process.env.INIT_CWD ?? '.', path);

async function hardware() {
  await using browser = await launchBrowser();
  return {
    processor: cpus()[0].model,
    cores: cpus().length,
    memoryGb: Math.round(totalmem() / 2 ** 30),
    system: `${type()} ${release()}`,
    loadAtStart: loadavg()[0],
    node: process.versions.node,
    sqlite: openSqlite(':memory:', {}).prepare('SELECT sqlite_version()').pluck().get(),
    chromium: browser.version(),
  };
}

async function measure(built, folder: string) {
  const results = {};
  const broken: Record<string, string> = {};
  rmSync(folder, { recursive: true, force: true });
  try {
    const shops = {};
    for (const name of Object.keys(built))
      shops[name] = await workingCopy(built[name], join(folder, name));
    for (const [name, part] of Object.entries(PARTS)) {
      if (options.only && !options.only.includes(name)) continue;
      console.error(`${Math.round(process.uptime())} s: measuring ${name}…`);
      try {
        results[name] = await part(shops);
      } catch (error) {
        console.error(error);
        broken[name] = error.message;
      }
    }
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
  return { results, broken };
}

/** What was not measured is null. */
function reportOf(results) {
  const gathered = (key: string) =>
    Object.assign({}, ...Object.values(results).map((part) => part[key]));
  const growth = ['sale', 'scan', 'launch'].map((name) => [name, results[name]?.growth]);
  const figures = {
    ...gathered('figures'),
    largeVsUsual: Math.max(...growth.map(([, ratio]) => ratio)),
  };
  const known = (value: number) => (Number.isFinite(value) ? rounded(value) : null);
  return {
    ...Object.fromEntries(Object.keys(TARGETS).map((key) => [key, known(figures[key])])),
    baselines: mapValues(gathered('baselines'), known),
    details: {
      ...mapValues(results, ({ details }) => details),
      largeVsUsual: mapValues(Object.fromEntries(growth), known),
    },
  };
}

const home = given(options.shops);
const building = Object.keys(SIZES).map(async (name) => [
  name,
  await cachedShop(home, name, options.refit),
]);
const built = Object.fromEntries(await Promise.all(building));

if (!options.prepare) {
  const machine = await hardware();
  const { results, broken } = await measure(built, join(home, 'measuring'));
  const report = { ...reportOf(results), hardware: machine };
  Object.assign(report.details, {
    broken,
    shops: mapValues(built, (shop) => ({ ...shop, folder: undefined })),
  });
  if (options.json) {
    mkdirSync(dirname(given(options.json)), { recursive: true });
    writeFileSync(given(options.json), `${JSON.stringify(report, null, 2)}\n`);
  }
  for (const [key, target] of Object.entries(TARGETS)) {
    if (report[key] === null) continue;
    const isMet = MORE_IS_BETTER.has(key) ? report[key] >= target : report[key] <= target;
    const verdict = `${isMet ? 'meets' : 'MISSES'} ${target}`;
    console.log(`${key.padEnd(20)}${String(report[key]).padStart(8)}  ${verdict}`);
  }
  const grownMb = results.memory?.details.lastThousandOverThirdMb;
  if (grownMb !== undefined)
    console.log(`Memory changed by ${grownMb} MB from the third thousand sales to the fifth.`);
  if (Object.values(built).some(({ isRefitted }) => isRefitted))
    console.log('A shop was refitted, so these figures are only a guide.');
  for (const [name, message] of Object.entries(broken))
    console.log(`BROKEN in ${name}: ${message}`);
  process.exit(Object.keys(broken).length === 0 ? 0 : 1);
}

import assert from 'node:assert/strict';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { ROOT, callApi, testEnv } from '../e2e/support/command.ts';
import { runErrands } from './errands.ts';

// `npm run test:install`. It needs the registry and some minutes, so `npm test` leaves it out.

const scratch = mkdtempSync(join(tmpdir(), 'holdfast-install-'));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 }));
process.on('SIGINT', () => process.exit(130));

// npm puts the checkout's own Node first. Without it, `node` is the machine's again.
const PATH = process.env.PATH.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

function run(cwd: string, command: string, args: string[], extra = {}) {
  const env = testEnv({ PATH, npm_config_loglevel: 'error', ...extra });
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: 'pipe' }).trim();
}

/** Each installs Holdfast in an empty folder, and answers where the command is. */
const PLACES = {
  globally(folder: string, source: string) {
    run(folder, 'npm', ['install', '--global', '--prefix', folder, source]);
    return join(folder, 'bin', 'holdfast');
  },
  'in a project'(folder: string, source: string) {
    writeFileSync(join(folder, 'package.json'), '{ "private": true }');
    run(folder, 'npm', ['install', '--no-audit', source]);
    return join(folder, 'node_modules', '.bin', 'holdfast');
  },
};

async function serveAndSell(folder: string, holdfast: string) {
  const home = { HOLDFAST_HOME: join(folder, 'home') };
  const station = spawn(holdfast, ['serve', '--practice', '--port', '0'], {
    cwd: folder,
    env: testEnv({ PATH, ...home }),
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const ended = once(station, 'close');
  try {
    const { value: url } = await createInterface(station.stdout)[Symbol.asyncIterator]().next();
    assert.ok(url, 'The station ended without printing its address.');
    const { origin, searchParams } = new URL(url);
    const headers = { authorization: `Bearer ${searchParams.get('token')}` };
    const page = await (await fetch(origin, { headers })).text();
    const script = new URL(/<script[^>]* src="(.*?)"/.exec(page)[1], origin);
    assert.equal((await fetch(script, { headers })).status, 200);
    await runErrands({ call: (name, input) => callApi(url, name, input) });
  } finally {
    station.kill();
    await ended;
  }
  assert.equal(station.exitCode, 0);
  assert.match(run(folder, holdfast, ['export', 'sales'], home), /^A-000101,.*Paid,.*13\.28/m);
  run(folder, holdfast, ['verify'], home);
}

console.log(`Node ${run(scratch, 'node', ['-v'])}, npm ${run(scratch, 'npm', ['-v'])}`);
run(ROOT, 'npm', ['pack', '--pack-destination', scratch]);
const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
const SOURCES = {
  'npm pack': join(scratch, tarball),
  'the last commit': `git+${pathToFileURL(ROOT).href}#${run(ROOT, 'git', ['rev-parse', 'HEAD'])}`,
};

for (const [from, source] of Object.entries(SOURCES)) {
  for (const [where, install] of Object.entries(PLACES)) {
    const folder = join(scratch, 'a new place');
    mkdirSync(folder);
    await serveAndSell(folder, install(folder, source));
    console.log(`Installed ${where} from ${from}: served the practice shop and made a sale.`);
    rmSync(folder, { recursive: true });
  }
}

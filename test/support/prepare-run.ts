import { execFileSync } from 'node:child_process';
import { globSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { compileCache } from '../../bin/runtime.js';
import { buildIfStale } from '../../scripts/steps.js';
import { ROOT, callApi, startHoldfast } from '../e2e/support/command.ts';
import { Postgres } from './postgres.ts';
import { readyPractice } from './ready-practice.ts';
import { scratchFolder } from './scratch.ts';

/**
 * Node saves a file's compiled code once, as the first process to load it ends, and only the parts
 * that ran. So that first one should be a station at work, and not a `--help` or one that is killed.
 */
async function warmCompileCache(home) {
  readyPractice(join(home, 'practice'));
  const flags = ['--practice', '--port', '0'];
  const { url, stop } = await startHoldfast(['serve', ...flags], { HOLDFAST_HOME: home });
  try {
    await callApi(url, 'cart.addCustom', { amount: '1' });
    for (const name of ['readers.connectionToken', 'cart.get', 'attention.list'])
      await callApi(url, name);
  } finally {
    await stop();
  }
}

/** Runs once, before the workers start, and answers how to tidy up. They inherit its environment. */
export default async function prepareRun() {
  // Some tests run the built program, and must never run an old one.
  await buildIfStale();
  // Tests start hundreds of processes, and each would strip and compile the same source again.
  process.env.NODE_COMPILE_CACHE ??= compileCache;
  const [copyProgram] = globSync('out/main/copy-program-*.js', { cwd: ROOT });
  process.env.HOLDFAST_TEST_COPY_PROGRAM = join(ROOT, copyProgram);
  const home = scratchFolder('practice');
  execFileSync(process.execPath, [join(import.meta.dirname, 'found-practice.ts'), home]);
  process.env.HOLDFAST_TEST_LEDGER = join(home, 'practice', 'ledger.sqlite');
  await warmCompileCache(join(home, 'warm-up'));
  const postgres = await Postgres.start();
  process.env.HOLDFAST_TEST_POSTGRES = postgres.url;
  return async () => {
    rmSync(home, { recursive: true, force: true });
    await postgres.remove();
  };
}

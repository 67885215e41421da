import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildIfStale } from '../../scripts/steps.js';
import { Postgres } from './postgres.ts';
import { scratchFolder } from './scratch.ts';

/** Runs once, before the workers start, and answers how to tidy up. They inherit its environment. */
export default async function prepareRun() {
  // Some tests run the built program, and must never run an old one.
  await buildIfStale();
  // Tests start hundreds of processes, and each would strip and compile the same source again.
  process.env.NODE_COMPILE_CACHE ??= join(import.meta.dirname, '../../node_modules/.cache/node');
  const home = scratchFolder('practice');
  execFileSync(process.execPath, [join(import.meta.dirname, 'found-practice.ts'), home]);
  process.env.HOLDFAST_TEST_LEDGER = join(home, 'practice', 'ledger.sqlite');
  const postgres = await Postgres.start();
  process.env.HOLDFAST_TEST_POSTGRES = postgres.url;
  return async () => {
    rmSync(home, { recursive: true, force: true });
    await postgres.remove();
  };
}

import { closeSync, mkdtempSync, openSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fail } from '../bin/runtime.js';
import { build, installIfNeeded, runNode, runTool } from './steps.js';

const FIND_POSTGRES = `import('./test/support/find-postgres.ts').then((m) => m.findPostgres())`;

const complaintOf = (what, exitCode) => (exitCode === 0 ? null : `${what}: failed.`);

/** Answers the complaint, or null. */
async function check(what, packageName, command, args) {
  console.log(`\n${what}`);
  return complaintOf(what, await runTool(packageName, command, args));
}

/** The same, but it runs unseen, and prints once `other` has ended too. */
async function checkBehind(other, what, packageName, command, args) {
  const folder = mkdtempSync(join(tmpdir(), 'holdfast-output-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  const path = join(folder, 'output');
  const output = openSync(path, 'a');
  let hasEnded = false;
  const running = runTool(packageName, command, args, { stdio: ['ignore', output, output] });
  void running.then(() => (hasEnded = true));
  await other;
  console.log(`\n${what}`);
  let shown = 0;
  for (let isLast = false; !isLast;) {
    isLast = hasEnded;
    const bytes = readFileSync(path).subarray(shown);
    shown += bytes.length;
    await new Promise((resolve) => process.stdout.write(bytes, resolve));
    if (!isLast) await Promise.race([running, sleep(1000)]);
  }
  closeSync(output);
  return complaintOf(what, await running);
}

/** Lets all the checks end, so that none goes on printing after the verdict. */
async function demand(...checks) {
  const complaints = (await Promise.all(checks)).filter(Boolean);
  if (complaints.length > 0) fail(complaints.join(' '));
}

await installIfNeeded();
await demand(
  check('Lint', 'oxlint', 'oxlint', ['--type-aware']),
  check('Types', 'typescript', 'tsc', []),
  // Both runners need it, and must not both set about installing it.
  runNode(['--eval', FIND_POSTGRES]).then((code) => complaintOf('Finding PostgreSQL', code)),
);
await build();

// Side by side, since each leaves a core idle as it starts, waits and ends.
const format = check('Format', 'prettier', 'prettier', ['--check', '.']);
const integration = check('Unit and integration tests', 'vitest', 'vitest', ['run']);
await demand(
  format,
  integration,
  checkBehind(integration, 'End-to-end tests', '@playwright/test', 'playwright', ['test']),
);

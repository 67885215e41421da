import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, expect } from '@playwright/test';
import { testEnv } from '../e2e/support/command.ts';
import { callThroughPreload } from '../e2e/support/shells.ts';
import { runErrands } from './errands.ts';

// `node test/package/launch-packaged.ts PROGRAM` tries a packaged app, with its archive and fuses.
// Those turn off the inspector that Playwright's Electron driver needs, so this joins the page alone.

const PATIENCE_MS = 60_000;

const home = mkdtempSync(join(tmpdir(), 'holdfast-packaged-'));
const app = spawn(process.argv[2], ['--remote-debugging-port=0', '--use-mock-keychain'], {
  env: testEnv({ HOLDFAST_HOME: home }),
  stdio: ['ignore', 'inherit', 'pipe'],
});
const ended = once(app, 'exit');
let said = '';
app.stderr.setEncoding('utf8').on('data', (text) => (said += text));

try {
  const patiently = expect.configure({ timeout: PATIENCE_MS });
  await patiently.poll(() => said).toMatch(/ws:\S+\s/);
  const [context] = (await chromium.connectOverCDP(/ws:\S+/.exec(said)[0])).contexts();
  await patiently.poll(() => context.pages().length).toBe(1);
  const [page] = context.pages();
  await patiently(page.getByRole('contentinfo')).toContainText('Counter reader ready');
  await runErrands({ call: (name, input) => callThroughPreload(page, name, input) });
  console.log('The packaged app opened, made a sale, drew a PDF and backed up.');
} finally {
  app.kill('SIGKILL');
  await ended;
  console.error(said);
  rmSync(home, { recursive: true, force: true, maxRetries: 10 });
}

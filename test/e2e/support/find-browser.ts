import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium } from '@playwright/test';
import { runTool } from '../../../scripts/steps.js';

function installedBrowsers() {
  const { PATH = '', PROGRAMFILES = '', LOCALAPPDATA = '' } = process.env;
  if (process.platform === 'darwin') {
    return ['Google Chrome', 'Chromium'].map(
      (name) => `/Applications/${name}.app/Contents/MacOS/${name}`,
    );
  }
  if (process.platform === 'win32') {
    return [PROGRAMFILES, LOCALAPPDATA].map((folder) =>
      join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe'),
    );
  }
  // The headless shell has no window of its own to set up for each test.
  return [
    'chromium-headless-shell',
    'google-chrome',
    'google-chrome-stable',
    'chromium',
    'chromium-browser',
  ]
    .flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)))
    .filter(starts);
}

// Ubuntu's `chromium-browser` can be a script that only says how to install one.
function starts(path: string) {
  return existsSync(path) && spawnSync(path, ['--version'], { timeout: 20_000 }).status === 0;
}

/** The last resort: a build that comes from neither Chromium's makers nor the system's. */
async function packagedBrowser() {
  const {
    default: packaged,
    inflate,
    setupLambdaEnvironment,
  } = await import('@sparticuz/chromium');
  console.log('No Chrome or Chromium is installed, so the copy in @sparticuz/chromium is used.');
  const path = await packaged.executablePath();
  if (starts(path)) return path;
  // A bare system lacks the libraries that Chromium links to. The package carries them too.
  const archive = new URL('../bin/al2023.tar.br', import.meta.resolve('@sparticuz/chromium'));
  setupLambdaEnvironment(join(await inflate(fileURLToPath(archive)), 'lib'));
  return path;
}

/** The path of a Chrome or Chromium to test in. */
export async function findBrowser() {
  const found =
    process.env.HOLDFAST_TEST_BROWSER ||
    [chromium.executablePath(), ...installedBrowsers()].find((path) => existsSync(path));
  if (found) return found;
  if (process.platform === 'linux' && process.arch === 'x64') return packagedBrowser();
  if ((await runTool('@playwright/test', 'playwright', ['install', 'chromium'])) !== 0) {
    throw new Error('No browser to test in. Install Chrome, or set HOLDFAST_TEST_BROWSER to one.');
  }
  return chromium.executablePath();
}

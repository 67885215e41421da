import { createHash } from 'node:crypto';
import { existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { fail, root, run, stationNode } from '../bin/runtime.js';
import { writeNotices } from './notices.js';

const BUILD_INPUTS = [
  'src-main',
  'src-preload',
  'src-renderer',
  'src-shared',
  'resources',
  'scripts/notices.js',
  'electron.vite.config.ts',
  'package.json',
  'package-lock.json',
];
const BUILD_STAMP = join(root, 'out', 'built-from');

// Standard output belongs to the command that the step prepares, which may be writing CSV to it.
const ON_STDERR = ['ignore', 2, 2];

const readJson = (...path) => JSON.parse(readFileSync(join(root, ...path), 'utf8'));

function isInstalled() {
  return Object.entries(readJson('package-lock.json').packages).every(([path, locked]) => {
    if (path === '' || locked.optional || locked.devOptional) return true;
    const isThere = existsSync(join(root, path, 'package.json'));
    return isThere && readJson(path, 'package.json').version === locked.version;
  });
}

export async function installIfNeeded() {
  if (isInstalled()) return;
  console.error('Installing what Holdfast needs…');
  const args = ['ci', '--include=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  // Meant for an npm that is installing Holdfast itself, and refused by `npm ci`.
  const foreign = /^npm_config_(global|location|allow_scripts)$/i;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !foreign.test(name)),
  );
  const options = { cwd: root, stdio: ON_STDERR, env };
  const npm = process.env.npm_execpath;
  const exitCode = npm?.endsWith('npm-cli.js')
    ? await run(process.execPath, [npm, ...args], options)
    : await run('npm', args, { ...options, shell: process.platform === 'win32' });
  if (exitCode !== 0) fail('The packages could not be installed. See what npm said above.');
}

/** Runs a script on the station's Node, which its own children then find first. */
export function runNode(args, options = {}) {
  const node = stationNode();
  const pathName = Object.keys(process.env).find((name) => /^path$/i.test(name)) ?? 'PATH';
  const env = { ...process.env, [pathName]: dirname(node) + delimiter + process.env[pathName] };
  return run(node, args, { cwd: root, ...options, env: { ...env, ...options.env } });
}

/** Runs a package's command through Node, so that it needs no executable bit. */
export function runTool(packageName, command, args, options) {
  const { bin } = readJson('node_modules', packageName, 'package.json');
  const script = join(root, 'node_modules', packageName, bin[command] ?? bin);
  return runNode([script, ...args], options);
}

function digestOfInputs() {
  const hash = createHash('sha256');
  const add = (name) => {
    const path = join(root, name);
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isFile()) hash.update(`${name}\0`).update(readFileSync(path));
    else if (stats) for (const entry of readdirSync(path).sort()) add(join(name, entry));
  };
  BUILD_INPUTS.forEach(add);
  return hash.digest('hex');
}

export async function build() {
  console.error('Building Holdfast…');
  const digest = digestOfInputs();
  rmSync(BUILD_STAMP, { force: true });
  const args = ['build', '--logLevel', 'warn'];
  const options = { stdio: ON_STDERR, env: { NODE_ENV: 'production' } };
  if ((await runTool('electron-vite', 'electron-vite', args, options)) !== 0) {
    fail('The build failed.');
  }
  writeNotices();
  writeFileSync(BUILD_STAMP, digest);
}

export async function buildIfStale() {
  const isFresh = existsSync(BUILD_STAMP) && readFileSync(BUILD_STAMP, 'utf8') === digestOfInputs();
  if (!isFresh) await build();
}

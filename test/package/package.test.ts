import { execFileSync } from 'node:child_process';
import { existsSync, globSync, mkdtempSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseSync } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../e2e/support/command.ts';
import { startStandIn } from '../e2e/support/stand-in.ts';
import { tempFolder } from '../support/folders.ts';
import { readyPractice } from '../support/ready-practice.ts';
import { runErrands } from './errands.ts';
import { pack } from './pack.ts';

// Outside the checkout, so that nothing missing is found in its node_modules.
const folder = mkdtempSync(join(tmpdir(), 'holdfast-package-'));
let packed: Awaited<ReturnType<typeof pack>>;
beforeAll(async () => void (packed = await pack(folder)));
afterAll(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));

const filesIn = (cwd: string, pattern: string) =>
  globSync(pattern, { cwd })
    .map((path) => path.replaceAll('\\', '/'))
    .sort();

/** Every package that main's files import, at once or on demand. */
function importedPackages() {
  const names = filesIn(ROOT, 'out/main/**/*.js').flatMap((file) => {
    const source = readFileSync(join(ROOT, file), 'utf8');
    const { staticImports, dynamicImports } = parseSync(file, source).module;
    return [
      ...staticImports.map(({ moduleRequest }) => moduleRequest.value),
      // A name that is worked out at run time cannot be checked, and throws here.
      ...dynamicImports.map(({ moduleRequest: { start, end } }) =>
        JSON.parse(source.slice(start, end)),
      ),
    ];
  });
  // electron-store loads only beside Electron, and every launch loads it.
  return [...new Set(names)].filter((name) => !/^(\.|node:|electron(-store)?$)/.test(name));
}

function loadPackages() {
  const script = 'for (const name of process.argv.slice(1)) await import(name)';
  const args = ['--input-type=module', '-e', script, ...importedPackages()];
  execFileSync(process.execPath, args, { cwd: packed.app, stdio: 'pipe' });
}

async function launch() {
  const home = tempFolder();
  readyPractice(join(home, 'practice'));
  const app = startStandIn(null, [], { HOLDFAST_HOME: home, STAND_IN_APP: packed.app });
  onTestFinished(() => app.kill());
  return { ...app, origin: await app.shown() };
}

function leaveOut(pattern: string) {
  const [path] = filesIn(packed.app, pattern).map((name) => join(packed.app, name));
  renameSync(path, `${path}.aside`);
  onTestFinished(() => renameSync(`${path}.aside`, path));
}

test('the package holds all that was built, and every package that it imports', () => {
  expect(filesIn(packed.app, 'out/*/**')).toEqual(filesIn(ROOT, 'out/*/**'));
  expect(importedPackages()).toEqual(expect.arrayContaining(['nodemailer', 'pdfkit']));
  expect(loadPackages).not.toThrow();
});

test('from the package alone, the app opens, sells, draws a PDF and backs up', async () => {
  const app = await launch();
  expect((await fetch(app.origin)).status).toBe(200);
  await runErrands(app);
  const files = await app.evaluate(({ seen, BrowserWindow }) => {
    const items = seen.menu.flatMap(({ submenu = [] }) => submenu);
    items.find(({ label }) => label === 'Third-Party Licences').click();
    return [BrowserWindow.getAllWindows()[0].options.icon, ...seen.opened];
  });
  expect(files.map((file) => existsSync(file))).toEqual([true, true]);
});

test('a package that is imported on demand is missed when left out', () => {
  leaveOut('node_modules/chardet');
  expect(loadPackages).toThrow(`Cannot find package 'chardet'`);
});

test('a font is missed when left out', async () => {
  leaveOut('node_modules/@expo-google-fonts/inter/600SemiBold');
  await expect(runErrands(await launch())).rejects.toThrow('invoices.pdf failed');
});

test('SQLite’s binaries for all three systems are outside the archive', () => {
  const binaries = filesIn(join(packed.resources, 'app.asar.unpacked'), '**/*.node');
  expect(binaries).toEqual(filesIn(packed.app, '**/*.node'));
  for (const system of ['darwin-arm64', 'darwin-x64', 'linux-x64', 'win32-x64'])
    expect(binaries).toContain(`node_modules/better-sqlite3/prebuilds/${system}.node`);
});

test('the command’s own Node, the source and the tools are left out', () => {
  expect(filesIn(packed.app, '*')).toEqual(['node_modules', 'out', 'package.json', 'resources']);
  const unwanted = '{node,node-bin-*,node-{darwin,linux,win}-*,electron,vite}';
  expect(filesIn(packed.app, `**/node_modules/${unwanted}`)).toEqual([]);
});

test('the fuses are set', () => {
  const digits = readFileSync(packed.binary, 'latin1').slice(-8);
  const fuses = ['node', 'cookies', 'options', 'inspect', 'integrity', 'onlyAsar', 'v8', 'file'];
  expect(fuses.filter((_, at) => digits[at] === '1')).toEqual(['cookies', 'integrity', 'onlyAsar']);
});

test('every package that is shipped has its notice, and a permissive licence', () => {
  const notices = readFileSync(join(packed.resources, 'third-party-notices.txt'), 'utf8');
  const listed = [...notices.matchAll(/^-{80}\n(\S+) \S+ \((.*)\)$/gm)];
  const beside = filesIn(packed.app, '**/node_modules/{*,@*/*}/package.json').map(
    (file) => JSON.parse(readFileSync(join(packed.app, file), 'utf8')).name,
  );
  const bundled = ['react', 'stripe', 'bwip-js', '@fontsource-variable/inter'];
  const names = listed.map(([, name]) => name);
  expect([...beside, ...bundled].filter((name) => !names.includes(name))).toEqual([]);
  const permissive =
    /^(MIT(-0)?|ISC|0BSD|BSD-\d-Clause|Apache-2\.0|OFL-1\.1|CC0-1\.0|Zlib|AND|OR)$/;
  const terms = listed.flatMap((match) => match[2].match(/[^\s()]+/g));
  expect(terms.filter((term) => !permissive.test(term))).toEqual([]);
});

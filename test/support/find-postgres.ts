import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, globSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';

const OLDEST = 15;
const USUAL_FOLDERS = [
  '/usr/lib/postgresql/*/bin',
  '/usr/pgsql-*/bin',
  '/opt/homebrew/opt/postgresql*/bin',
  '/usr/local/opt/postgresql*/bin',
  '/Applications/Postgres.app/Contents/Versions/*/bin',
  'C:/Program Files/PostgreSQL/*/bin',
];

export const IS_ROOT = process.getuid?.() === 0;

// Root's server runs as another user, who may not be able to read the checkout.
const INSTALLED = IS_ROOT
  ? join(tmpdir(), 'holdfast-postgresql')
  : join(import.meta.dirname, '../../node_modules/.cache/postgresql');

function initdbIn(folder) {
  return ['initdb', 'initdb.exe'].map((name) => join(folder, name)).find(existsSync);
}

function hasServer(folder) {
  if (!initdbIn(folder)) return false;
  const { stdout } = spawnSync(join(folder, 'postgres'), ['--version'], { encoding: 'utf8' });
  return Number(/\) (\d+)/.exec(stdout ?? '')?.[1]) >= OLDEST;
}

function installed() {
  const { PGBIN, PATH = '' } = process.env;
  if (PGBIN && !hasServer(PGBIN))
    throw new Error(`PGBIN is ${PGBIN}, which has no PostgreSQL ${OLDEST} or later.`);
  return (
    PGBIN ||
    [...PATH.split(delimiter), ...globSync(USUAL_FOLDERS), join(INSTALLED, 'bin')].find(hasServer)
  );
}

/** The folder of PostgreSQL's programs. Without one, micromamba installs it if it is there. */
export function findPostgres() {
  const found = installed();
  // A folder on the PATH may hold links to only some of the programs.
  if (found) return dirname(realpathSync(initdbIn(found)));
  if (spawnSync('micromamba', ['--version']).status !== 0) {
    throw new Error(
      `The tests start a PostgreSQL server, ${OLDEST} or later, and found none. Install it ("apt install postgresql", "brew install postgresql"), or set PGBIN to the folder that holds initdb.`,
    );
  }
  const args = ['create', '-y', '-q', '-p', INSTALLED, '-c', 'conda-forge', 'postgresql'];
  execFileSync('micromamba', args, { stdio: 'inherit' });
  return join(INSTALLED, 'bin');
}

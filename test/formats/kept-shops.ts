import { globSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { ledgerPath } from '../../src-main/ledger/index.ts';
import { TestClock } from '../support/clock.ts';
import { Till } from '../support/till.ts';
import { signInOwner } from './figures.ts';

const FOLDER = join(import.meta.dirname, 'shops');

export const filesOf = (release) => ({
  ledger: join(FOLDER, `${release}.sqlite.gz`),
  record: join(FOLDER, `${release}.json`),
});

export const keptReleases = () =>
  globSync('*.json', { cwd: FOLDER }).map((name) => basename(name, '.json'));

export const recordOf = (release) => JSON.parse(readFileSync(filesOf(release).record, 'utf8'));

/** Answers the path of the copy. */
export function unpack(packed, folder) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(ledgerPath(folder), gunzipSync(packed));
  return ledgerPath(folder);
}

/** Opens a copy at the moment that it was left, with its owner signed in. The caller closes it. */
export async function openCopy(packed, folder, at) {
  unpack(packed, folder);
  const till = new Till({ folder, clock: new TestClock(Date.parse(at)) });
  await till.start();
  await signInOwner(till);
  return till;
}

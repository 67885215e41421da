import { existsSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../bin/runtime.js';

const HEADING = `Holdfast includes the software and fonts below, each under its own licence.
The desktop app also includes Electron and Chromium, whose notices are in the files
LICENSE.electron.txt and LICENSES.chromium.html. SQLite is in the public domain.`;

/** The `holdfast` command's own Node, which npm fetches and Holdfast never ships. */
const NOT_SHIPPED = /node_modules\/node(-bin-setup)?$/;

const readText = (...path) => readFileSync(join(root, ...path), 'utf8');

/** Its licence files. A few packages have only a section of their README, or only a licence's name. */
function licenceText(folder) {
  const texts = (pattern) =>
    readdirSync(join(root, folder))
      .filter((name) => pattern.test(name))
      .map((name) => readText(folder, name).trim());
  const files = texts(/^(licen[cs]e|copying|notice)/i);
  if (files.length > 0) return files.join('\n\n');
  return /^#+ licen[cs]e\s+(.*)/ims.exec(texts(/^readme/i).join('\n'))?.[1] ?? '';
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readText(folder, 'package.json'));
  const by = author?.name ?? author;
  const title = `${name} ${version} (${license})`;
  return [title, by && `By ${by}`, licenceText(folder)].filter(Boolean).join('\n\n');
}

/** Writes the licence of every package that is in a bundle or is loaded beside one. */
export function writeNotices() {
  const bundled = new Set();
  for (const part of ['main', 'renderer']) {
    for (const { name, version } of JSON.parse(readText('out', part, 'bundled.json')))
      bundled.add(`${name}@${version}`);
    rmSync(join(root, 'out', part, 'bundled.json'));
  }
  const notices = Object.entries(JSON.parse(readText('package-lock.json')).packages)
    .filter(([folder, { dev, devOptional, version }]) => {
      if (folder === '' || NOT_SHIPPED.test(folder) || !existsSync(join(root, folder)))
        return false;
      return (
        !(dev || devOptional) || bundled.has(`${folder.split('node_modules/').at(-1)}@${version}`)
      );
    })
    .map(([folder]) => noticeOf(folder));
  const text = [HEADING, ...new Set(notices)].join(`\n\n${'-'.repeat(80)}\n`);
  writeFileSync(join(root, 'out', 'third-party-notices.txt'), `${text}\n`);
}

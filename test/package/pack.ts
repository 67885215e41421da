import { execFile } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { extractAll } from '@electron/asar';
import { ROOT } from '../e2e/support/command.ts';

/** How Electron's binary marks its fuses: this text, a version, a count, and a digit for each. */
const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';
const DEFAULT_FUSES = '10110001';

/**
 * Runs electron-builder on the real configuration, which it checks against its schema, around a
 * binary that is nothing but fuses. Then it opens the archive, which only Electron could read.
 */
export async function pack(folder: string) {
  const electron = join(folder, 'electron');
  mkdirSync(join(electron, 'resources'), { recursive: true });
  writeFileSync(join(electron, 'electron'), FUSE_MARK + DEFAULT_FUSES);
  const args = [
    join(ROOT, 'node_modules/electron-builder/cli.js'),
    ...'--linux dir --x64 --publish never'.split(' '),
    `-c.electronDist=${electron}`,
    `-c.directories.output=${folder}`,
  ];
  const env = { ...process.env, NO_UPDATE_NOTIFIER: '1', npm_config_update_notifier: 'false' };
  await promisify(execFile)(process.execPath, args, { cwd: ROOT, env }).catch((error) => {
    throw new Error(`electron-builder failed:\n${error.stdout}${error.stderr}`);
  });
  const resources = join(folder, 'linux-unpacked', 'resources');
  const app = join(resources, 'app');
  extractAll(join(resources, 'app.asar'), app);
  return { binary: join(folder, 'linux-unpacked', 'holdfast'), resources, app };
}

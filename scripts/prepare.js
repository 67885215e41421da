import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../bin/runtime.js';
import { buildIfStale, installIfNeeded } from './steps.js';

// npm runs this before it packs the checkout, and in its own clone when given a git address.

/**
 * For `npm install --global GIT_URL`, npm sets up its clone with a second npm that is global too.
 * That one puts a link to the clone where Holdfast is about to go, and the clone is then deleted.
 * It would take any dependency already unpacked there with it, but npm unpacks a package that has
 * `bundleDependencies` before all others. That is the only reason package.json has one.
 */
function undoLinkToClone() {
  const { _PACOTE_NO_PREPARE_: isClone, npm_config_global_prefix: prefix } = process.env;
  if (!isClone || !prefix) return;
  const place = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'holdfast');
  const isLink = existsSync(place) && lstatSync(place).isSymbolicLink();
  if (!isLink || realpathSync(place) !== realpathSync(root)) return;
  unlinkSync(place);
  mkdirSync(place);
}

undoLinkToClone();
await installIfNeeded();
await buildIfStale();

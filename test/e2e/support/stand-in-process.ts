import { readFileSync } from 'node:fs';
import { registerHooks } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInThisContext } from 'node:vm';
import * as electron from './stand-in-electron.ts';
import { restrictNode } from './stand-in-system.ts';

// Plays the Electron binary: loads the built main with the stand-in module, and runs what the test sends.

const url = import.meta.resolve('./stand-in-electron.ts');
registerHooks({
  resolve: (specifier, context, next) =>
    specifier === 'electron' ? { url, shortCircuit: true } : next(specifier, context),
});

// The app's folder: the checkout, or what a package holds.
const appFolder = process.env.STAND_IN_APP ?? join(import.meta.dirname, '../../..');
Object.assign(process, { resourcesPath: dirname(appFolder) });
restrictNode();

process.on('disconnect', () => process.exit(1));
process.on('message', ({ id, source, arg }: { id: number; source: string; arg: unknown }) => {
  Promise.resolve()
    .then(() => runInThisContext(`(${source})`)(electron, arg))
    .then(
      (value) => process.send?.({ kind: 'result', id, value }),
      (error) => process.send?.({ kind: 'result', id, error }),
    );
});

const { main } = JSON.parse(readFileSync(join(appFolder, 'package.json'), 'utf8'));
await import(pathToFileURL(join(appFolder, main)).href);
// As in Electron, `ready` waits for the entry module to finish.
electron.becomeReady();

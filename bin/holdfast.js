#!/usr/bin/env node
import { existsSync } from 'node:fs';
import modules from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { cli, compileCache, fail, followNpm, root, runCli, stationNode } from './runtime.js';

if (process.env.npm_lifecycle_event === 'npx') followNpm();

if (!existsSync(cli)) {
  if (!existsSync(join(root, 'scripts'))) fail('This copy is incomplete. Install it again.');
  const { build, installIfNeeded } = await import('../scripts/steps.js');
  await installIfNeeded();
  await build();
}

if (stationNode() === process.execPath) {
  modules.enableCompileCache(compileCache);
  await import(pathToFileURL(cli).href);
} else process.exitCode = await runCli(process.argv.slice(2));

import { buildIfStale, installIfNeeded, runNode } from './steps.js';

await installIfNeeded();
await buildIfStale();
process.exitCode = await runNode(['test/bench/cli.ts', ...process.argv.slice(2)]);

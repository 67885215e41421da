import { installIfNeeded, runNode } from './steps.js';

await installIfNeeded();
process.exitCode = await runNode(['test/formats/make.ts']);

import { buildIfStale, installIfNeeded, runTool } from './steps.js';

await installIfNeeded();
await buildIfStale();
const args = ['--publish', 'never', ...process.argv.slice(2)];
process.exitCode = await runTool('electron-builder', 'electron-builder', args);

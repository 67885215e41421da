import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

// Everything in this folder and in scripts/ must run on a bare Node 20.

const NEEDED_MAJOR = 24;

export const root = dirname(dirname(fileURLToPath(import.meta.url)));

export const cli = join(root, 'out', 'main', 'cli.js');

/** Saves compiling at each start. It is beside the code, so only who can change one can change the other. */
export const compileCache = join(root, 'node_modules', '.cache', 'node');

export function fail(message) {
  console.error(`holdfast: ${message}`);
  process.exit(1);
}

/** A Node that can run the station: this one, or the `node` package's. SQLite crashes on Node 20. */
export function stationNode() {
  if (Number.parseInt(process.versions.node) >= NEEDED_MAJOR) return process.execPath;
  const name = process.platform === 'win32' ? 'node.exe' : 'node';
  const folders = createRequire(import.meta.url).resolve.paths('node-binary');
  return (
    folders.map((folder) => join(folder, 'node', 'bin', name)).find(existsSync) ??
    fail(
      `Node ${NEEDED_MAJOR} is needed, and Holdfast's own is missing. Use Node ${NEEDED_MAJOR} or later, or install Holdfast again and let the "node" package run its script (with -g: --allow-scripts=node).`,
    )
  );
}

/** Runs a program to its end, passing on signals to stop. Answers its exit code as a shell would. */
export function run(command, args, options = {}) {
  const child = spawn(command, args, { stdio: 'inherit', ...options });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  let stoppedBy = null;
  const forward = (signal) => {
    stoppedBy = signal;
    // Windows sends Ctrl+C to the child itself, and can only kill it outright.
    if (process.platform !== 'win32' || signal !== 'SIGINT') child.kill(signal);
  };
  for (const signal of signals) process.on(signal, forward);
  return new Promise((resolve) => {
    child.on('error', (error) => {
      if (child.pid !== undefined) return;
      console.error(`holdfast: ${command} could not be started (${error.code}).`);
      resolve(127);
    });
    child.on('exit', (code, signal) => {
      const exitCode = code ?? 128 + constants.signals[signal];
      // Whatever was to follow is called off too.
      if (stoppedBy) process.exit(exitCode);
      resolve(exitCode);
    });
  }).finally(() => {
    for (const signal of signals) process.off(signal, forward);
  });
}

/** Runs the built `holdfast` command in a process of its own, on the station's Node. */
export function runCli(args) {
  const env = { NODE_COMPILE_CACHE: compileCache, ...process.env };
  // The channel carries nothing. Its closing tells the child that this process has died.
  return run(stationNode(), [cli, ...args], {
    env,
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
  });
}

/** npm passes a signal only to the shell that it started, and some shells die without passing it on. */
export function followNpm() {
  const parent = process.ppid;
  const watch = setInterval(() => {
    if (process.ppid === parent) return;
    clearInterval(watch);
    process.kill(process.pid, 'SIGTERM');
  }, 250).unref();
}

import childProcess from 'node:child_process';
import { syncBuiltinESMExports } from 'node:module';

// The stand-in's network and processes.

const nodeFetch = fetch;
const nodeFork = childProcess.fork;

const RESTRICTED_HEADERS =
  /^(content-length|host|trailer|te|upgrade|cookie2|keep-alive|transfer-encoding)$/;

/** A session's `fetch`. Stripe's address is the simulator's here, and nothing leaves loopback. */
export async function chromiumFetch(input: string | Request, init?: RequestInit) {
  const request = new Request(input, init);
  if ([...request.headers.keys()].some((name) => RESTRICTED_HEADERS.test(name)))
    throw new Error('net::ERR_INVALID_ARGUMENT');
  const address = new URL(
    request.url.replace('https://api.stripe.com', process.env.STAND_IN_STRIPE ?? ''),
  );
  if (address.hostname !== '127.0.0.1') throw new Error(`${request.url} is not on loopback.`);
  return nodeFetch(address, {
    method: request.method,
    headers: request.headers,
    body: request.body && (await request.arrayBuffer()),
    // Electron cancels a redirect that it is told not to follow.
    redirect: request.redirect === 'follow' ? 'follow' : 'error',
    signal: init?.signal,
  });
}

/** As in a packaged app, on a network whose only way out is the system's proxy. */
export function restrictNode() {
  globalThis.fetch = () => Promise.reject(new Error('Node’s fetch does not use the proxy.'));
  childProcess.fork = () => {
    throw new Error('fork needs the RunAsNode fuse, which is off.');
  };
  syncBuiltinESMExports();
}

// A utility process has a port to its parent in place of Node's `send`, and dies with the app.
const AS_UTILITY = `
  const send = process.send.bind(process);
  process.send = undefined;
  process.parentPort = { postMessage: (message) => send(message) };
  process.on('disconnect', () => process.exit(1));`;

export const utilityProcess = {
  fork: (script: string, args: string[]) =>
    nodeFork(script, args, {
      execArgv: ['--import', `data:text/javascript,${encodeURIComponent(AS_UTILITY)}`],
    }),
};

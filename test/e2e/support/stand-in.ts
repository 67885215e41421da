import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { CALL_CHANNEL } from '../../../src-main/shell/electron/channels.ts';
import { type Env, SHORT_LIVED, testEnv } from './command.ts';
import type * as StandIn from './stand-in-electron.ts';

type Message =
  | { kind: 'load'; window: number; origin: string; preload: string }
  | { kind: 'reload' | 'crash' }
  | { kind: 'send'; window: number; channel: string; args: unknown[] }
  | { kind: 'relaunch'; args: string[] }
  | { kind: 'box'; box: StandIn.MessageBox }
  | { kind: 'result'; id: number; value?: unknown; error?: Error };

const FIRST_WINDOW = 1;

/** Runs the built preload as a sandbox does: a plain script that can require only `electron`. */
function preloadScript(source: string, origin: string, binding: string) {
  return `if (window === top && location.origin === '${origin}') {
    const listeners = new Set();
    window.standInReceive = (channel, args) => {
      for (const entry of listeners) if (entry.channel === channel) entry.listener({}, ...args);
    };
    const electron = {
      contextBridge: { exposeInMainWorld: (name, api) => (window[name] = Object.freeze(api)) },
      ipcRenderer: {
        invoke(channel, ...args) {
          const answer = window.${binding}(channel, structuredClone(args));
          window.settling.awaitAnswer(answer);
          return answer;
        },
        on: (channel, listener) => listeners.add({ channel, listener }),
        removeListener(channel, listener) {
          for (const entry of listeners) if (entry.listener === listener) listeners.delete(entry);
        },
      },
    };
    ((require) => {${source}\n})((name) => {
      if (name !== 'electron') throw new Error('A sandboxed preload cannot require ' + name);
      return electron;
    });
  }`;
}

/**
 * Starts the built Electron main under Node, with `page` as its first window. Others get new pages.
 * Without a page, no window is drawn.
 */
export function startStandIn(
  page: Page | null,
  flags: string[],
  env: Env,
  machine: StandIn.Machine = {},
) {
  const child = fork(join(import.meta.dirname, 'stand-in-process.ts'), flags, {
    env: testEnv({ ...env, STAND_IN_MACHINE: JSON.stringify(machine) }),
    execArgv: SHORT_LIVED,
    serialization: 'advanced',
  });
  const exitCode = once(child, 'close').then(([code]) => code as number | null);
  const shown = Promise.withResolvers<string>();
  const boxes: StandIn.MessageBox[] = [];
  const relaunches: string[][] = [];
  const waiting = new Map<number, PromiseWithResolvers<unknown>>();
  let lastId = 0;

  /** Runs a function in the main process. */
  function evaluate<Arg, Result>(run: (electron: typeof StandIn, arg: Arg) => Result, arg?: Arg) {
    const result = Promise.withResolvers<unknown>();
    waiting.set(++lastId, result);
    child.send({ id: lastId, source: String(run), arg }, (error) => error && result.reject(error));
    return result.promise as Promise<Awaited<Result>>;
  }

  const invoke = (window: number, channel: string, args: unknown[]) =>
    evaluate(
      ({ ipcMain, BrowserWindow }, sent) => {
        const all = BrowserWindow.getAllWindows().map(({ webContents }) => webContents);
        const sender = all.find(({ id }) => id === sent.window);
        const event = { sender, senderFrame: sender?.mainFrame };
        return ipcMain.handlers.get(sent.channel)?.(event, ...sent.args);
      },
      { window, channel, args },
    );

  const pages = new Map([[FIRST_WINDOW, page]]);

  async function load(window: number, origin: string, preload: string) {
    if (!page) return origin;
    const own = pages.get(window) ?? (await page.context().newPage());
    pages.set(window, own);
    const binding = `standInInvoke${child.pid}`;
    await own.exposeFunction(binding, invoke.bind(null, window));
    await own.addInitScript(preloadScript(preload, origin, binding));
    own.on('request', (request) => {
      if (!request.isNavigationRequest() || own !== page) return;
      evaluate(({ BrowserWindow }) => {
        BrowserWindow.getAllWindows()[0].webContents.emit('did-navigate');
      }).catch(() => {});
    });
    await own.goto(origin);
    return origin;
  }

  // One at a time, in order. A step can fail only because its page has gone, which loses it in Electron too.
  let steps: Promise<unknown> = Promise.resolve();
  const inTurn = (step: () => Promise<unknown>) => (steps = steps.then(step).catch(() => {}));

  child.on('message', (message: Message) => {
    if (message.kind === 'load') {
      const loading = load(message.window, message.origin, message.preload);
      if (message.window === FIRST_WINDOW) shown.resolve(loading);
      else loading.catch(() => {});
    }
    if (message.kind === 'crash') void inTurn(async () => page?.goto('about:blank'));
    if (message.kind === 'reload') void inTurn(async () => page?.goto(await shown.promise));
    if (message.kind === 'box') boxes.push(message.box);
    if (message.kind === 'relaunch') relaunches.push(message.args);
    if (message.kind === 'send') {
      const args = [message.channel, message.args].map((part) => JSON.stringify(part)).join();
      void inTurn(async () =>
        pages.get(message.window)?.evaluate(`window.standInReceive?.(${args})`),
      );
    }
    if (message.kind === 'result') {
      if (message.error) waiting.get(message.id)?.reject(message.error);
      else waiting.get(message.id)?.resolve(message.value);
      waiting.delete(message.id);
    }
  });

  return {
    evaluate,
    /** Calls the station over IPC, as the first window's preload would. */
    async call(name: string, input: unknown = {}) {
      const text = JSON.stringify({ name, input });
      return JSON.parse((await invoke(FIRST_WINDOW, CALL_CHANNEL, [text])) as string);
    },
    exitCode,
    /** Every message box shown so far. */
    boxes,
    /** The flags of each restart that the app has asked for. */
    relaunches,
    /** Answers the window's origin once its page has loaded. */
    shown: () =>
      Promise.race([
        shown.promise,
        exitCode.then((code) => Promise.reject(new Error(`Exit ${code}: ${boxes[0]?.detail}`))),
      ]),
    async kill() {
      child.kill('SIGKILL');
      await exitCode;
    },
  };
}

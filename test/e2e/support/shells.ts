import { type Page, _electron, test } from '@playwright/test';
import { hasDisplay, installedElectron } from '../../../scripts/desktop.js';
import { type Env, ROOT, callApi, startHoldfast, testEnv } from './command.ts';
import { startStandIn } from './stand-in.ts';

export type ShellName = 'browser' | 'stand-in' | 'electron';

export interface RunningShell {
  readonly page: Page;
  readonly origin: string;
  call(name: string, input: unknown): ReturnType<typeof callApi>;
  kill(): Promise<unknown>;
}

type Start = (page: Page, flags: string[], env: Env) => Promise<RunningShell>;

/** Why real Electron cannot be tested here, or null if it can. Tests never download it. */
export function electronObstacle() {
  if (!installedElectron()) return 'Electron’s binary is not installed: run npx install-electron.';
  return hasDisplay() ? null : 'There is no display for Electron.';
}

export function callThroughPreload(page: Page, name: string, input: unknown = {}) {
  return page.evaluate((call) => window.holdfast?.call(call.name, call.input), { name, input });
}

export const SHELLS: Record<ShellName, Start> = {
  async browser(page, flags, env) {
    const { url, stop } = await startHoldfast(['serve', ...flags, '--port', '0'], env);
    await page.goto(url).catch(async (error) => {
      await stop();
      throw error;
    });
    return {
      page,
      origin: new URL(url).origin,
      call: (name, input) => callApi(url, name, input),
      kill: () => stop('SIGKILL'),
    };
  },

  async 'stand-in'(page, flags, env) {
    const app = startStandIn(page, flags, env);
    return {
      page,
      origin: await app.shown(),
      call: (name, input) => callThroughPreload(page, name, input),
      kill: () => app.kill(),
    };
  },

  async electron(_page, flags, env) {
    const obstacle = electronObstacle();
    test.skip(obstacle !== null, obstacle ?? '');
    const app = await _electron.launch({
      executablePath: installedElectron(),
      // Otherwise Playwright passes --no-sandbox, and the app insists on the sandbox.
      chromiumSandbox: true,
      args: [ROOT, ...flags],
      env: testEnv({ ...env, ELECTRON_RUN_AS_NODE: undefined }),
    });
    const page = await app.firstWindow();
    await page.setViewportSize({ width: 1366, height: 768 });
    return {
      page,
      origin: 'holdfast://app',
      call: (name, input) => callThroughPreload(page, name, input),
      kill: () => app.close(),
    };
  },
};

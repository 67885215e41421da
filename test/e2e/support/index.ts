import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Page, test as base, expect } from '@playwright/test';
import { createSimulator } from '../../../src-main/simulator/index.ts';
import type { CallName, InputOf, OutputOf } from '../../../src-main/station/api.ts';
import type { ExportKind } from '../../../src-main/station/index.ts';
import { readyPractice } from '../../support/ready-practice.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { SHORT_LIVED, runHoldfast } from './command.ts';
import { watchPages } from './page-watch.ts';
import { awaitSettling } from './settling.ts';
import { SHELLS, type ShellName } from './shells.ts';
import { simulatorAt } from './simulator.ts';

export { expect };

export interface Station {
  readonly page: Page;
  /** The practice shop's folder. */
  readonly folder: string;
  /** Answers the call's value, and throws its error. */
  call<Name extends CallName>(name: Name, input?: InputOf<Name>): Promise<OutputOf<Name>>;
  /** Runs a `holdfast` command on this shop, such as `cli('export', 'sales')`. */
  cli(...args: string[]): ReturnType<typeof runHoldfast>;
  /** Expects what `holdfast verify` checks, without the cost of starting it. */
  verify(): Promise<void>;
  /** What `holdfast export` writes, likewise. */
  exported(kind: ExportKind): Promise<string>;
  /** SIGKILL. The page stays as it was. */
  kill(): Promise<void>;
  /** Kills the station if it runs, starts it again, and loads the page afresh. */
  restart(): Promise<void>;
}

// On demand, since merely listing the tests loads this file too.
const reading = () => import('../../../src-main/station/read-only.ts');

interface Fixtures {
  /** Set by each project in playwright.config.ts. */
  shell: ShellName;
  /** HOLDFAST_HOME: an empty folder, removed afterwards. */
  home: string;
  simulator: ReturnType<typeof simulatorAt>;
  watch: ReturnType<typeof watchPages>;
  station: Station;
}

/** A browser, a home folder and a simulator, with no station started. */
export const bareTest = base.extend<Omit<Fixtures, 'station'>>({
  shell: ['browser', { option: true }],

  launchOptions: [
    ({ launchOptions }, use) =>
      use({
        ...launchOptions,
        executablePath: process.env.HOLDFAST_TEST_BROWSER,
        args: [
          // No name resolves, so a request that would leave loopback is caught without being sent.
          '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
          '--no-proxy-server',
          // Emulating a graphics card costs more than drawing without one.
          '--disable-gpu',
          '--disable-software-rasterizer',
          `--js-flags=${SHORT_LIVED.join(' ')}`,
        ],
      }),
    { scope: 'worker' },
  ],

  async home({}, use) {
    const home = scratchFolder('e2e');
    await use(home);
    rmSync(home, { recursive: true, force: true, maxRetries: 3 });
  },

  async simulator({}, use) {
    const simulator = createSimulator();
    await use(simulatorAt(await simulator.listen(0)));
    await simulator.close();
  },

  async watch({ context }, use) {
    const watch = watchPages(context);
    await awaitSettling(context);
    await use(watch);
    expect(watch.complaints()).toEqual([]);
  },
});

/** The built station on a new practice shop, with `page` already showing it. */
export const test = bareTest.extend<Pick<Fixtures, 'station'>>({
  station: [
    async ({ shell, home, simulator, watch, context }, use) => {
      const folder = join(home, 'practice');
      readyPractice(folder);
      const env = { HOLDFAST_HOME: home };
      const flags = ['--practice', '--stripe-url', simulator.url, '--data', folder];
      const page = await context.newPage();
      let running = await SHELLS[shell](page, flags, env);
      if (running.page !== page) watch.follow(running.page.context());

      // A test that began sooner would race the loading of the reader's script.
      await expect(running.page.getByRole('contentinfo')).toContainText('Counter reader ready');

      function stop() {
        watch.allow(new RegExp(`^Failed to load resource.* ${running.origin}/`));
        return running.kill();
      }

      async function kill() {
        base.skip(shell !== 'browser', 'A desktop window does not outlive its station.');
        await stop();
      }

      await use({
        page: running.page,
        folder,
        async call(name, input) {
          const answer = await running.call(name, input);
          if (answer.error) throw new Error(`${name}: ${answer.error.message}`);
          return answer.value;
        },
        cli: (...args) => runHoldfast([...args, '--data', folder], env),
        async verify() {
          expect((await reading()).verifyShop(folder)).toMatchObject({ ok: true });
        },
        async exported(kind) {
          const { exportCsv } = await reading();
          return (await Array.fromAsync(exportCsv(folder, kind, Date.now()))).join('');
        },
        kill,
        async restart() {
          await kill();
          running = await SHELLS[shell](page, flags, env);
        },
      });
      await stop();
    },
    { auto: true },
  ],

  page: ({ station }, use) => use(station.page),
});

import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

// Generous on purpose: no test measures speed, and a busy machine must not fail one.
const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };

/** These replace a module, so they need the source loaded afresh. */
const MOCKING = ['test/features/staff/every-call.test.ts'];

/** These play whole days or start processes. Left to the end, one would keep the other cores idle. */
const LONG = /\/test\/(faults|station|shell)\//;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files);
    const rank = ({ moduleId }: TestSpecification): number => Number(!LONG.test(moduleId));
    return sorted.toSorted((one, other) => rank(one) - rank(other));
  }
}

export default defineConfig({
  test: {
    globalSetup: 'test/support/prepare-run.ts',
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    projects: [
      // The source keeps no state in modules, and loading it takes longer than most test files run.
      {
        test: {
          ...timeouts,
          name: 'shared',
          isolate: false,
          // Node runs the source as it is, which is quicker to load and to run than Vite's rewriting of it.
          experimental: { viteModuleRunner: false, nodeLoader: false },
          include: ['test/**/*.test.ts'],
          exclude: MOCKING,
        },
      },
      { test: { ...timeouts, name: 'isolated', include: MOCKING } },
    ],
  },
});

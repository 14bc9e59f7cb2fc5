import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

// Vitest orders files by their last times, but a fresh checkout has none. A slow file that starts late ends alone.
const SLOWEST = [
  'cli/install',
  'cli/crashes',
  'io/mysql/server',
  'io/mysql/connecting',
  'model-based/every-write',
  'cli/many-writers',
  'cli/races',
  'cli/forget',
  'cli/limits',
  'io/mysql/transactions',
  'model/circulation/digests',
];

class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const usual = await super.sort(files);
    const slowest = SLOWEST.flatMap((name) => usual.filter((file) => file.moduleId.endsWith(`/test/${name}.test.ts`)));
    return [...new Set([...slowest, ...usual])];
  }
}

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    maxWorkers: 3,
    // Each worker imports the program once, for all of its files.
    isolate: false,
    sequence: { sequencer: SlowestFirst },
    globalSetup: ['test/support/servers/global-setup.ts'],
    setupFiles: ['test/support/setup.ts'],
    // A limit for tests that hang, not a measure of speed.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 20_000, interval: 30 } },
  },
});

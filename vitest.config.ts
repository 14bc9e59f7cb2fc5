import { defineConfig } from 'vitest/config';

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    maxWorkers: 3,
    globalSetup: ['test/support/servers/global-setup.ts'],
    setupFiles: ['test/support/setup.ts'],
    // A limit for tests that hang, not a measure of speed.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    expect: { poll: { timeout: 20_000, interval: 30 } },
  },
});

import { defineConfig, mergeConfig } from 'vitest/config';
import config from './vitest.config.js';

// Leaves out what needs a server or a terminal, and the suites that mostly wait for the program to start.
export default mergeConfig(
  config,
  defineConfig({
    test: {
      exclude: ['test/{cli,terminal}/**', 'test/io/{mysql,backup}/**', '**/{examples,export,format-versions}.test.ts'],
      env: { QUICK: '1', RUNS: '2' },
    },
  }),
);

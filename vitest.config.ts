import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    globalSetup: ['test/support/global-setup.ts'],
    // Many tests wait on other processes or on an outage, so more workers than cores do not crowd the machine.
    maxWorkers: Math.min(8, availableParallelism() + 1),
    testTimeout: 180_000,
    hookTimeout: 60_000,
  },
});

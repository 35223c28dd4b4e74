import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['packages/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    setupFiles: ['packages/testing/src/setup.ts'],
    // One more than the cores, because a test often waits for a timer of the product's.
    maxWorkers: availableParallelism() + 1,
    // Tests wait on conditions, so these limits only decide how soon a real failure is called.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 60_000, interval: 20 } },
  },
});

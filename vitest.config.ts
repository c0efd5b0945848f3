import { defineConfig } from 'vitest/config';

const SLOW = 'test/**/*.slow.test.ts';

export default defineConfig({
  test: {
    // The default leaves a core idle, which halves the speed on two.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [SLOW],
          testTimeout: 120_000,
        },
      },
      { test: { name: 'slow', include: [SLOW], testTimeout: 1_800_000, fileParallelism: false } },
    ],
  },
});

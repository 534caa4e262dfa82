import { defineConfig } from 'vitest/config';
import { KERNELS_MODULE, kernelsModule } from './scripts/build/kernels.mjs';

/** The suites that need an installed package or an editor run only when scripts/test.mjs names them. */
const SLOW_SUITES = { ui: 'test/editor/ui/**/*.test.ts', package: 'test/package/**/*.test.ts' };

const kernels = {
  name: 'kernels',
  resolveId: (id) => (id === KERNELS_MODULE ? `\0${id}` : undefined),
  load: (id) => (id === `\0${KERNELS_MODULE}` ? kernelsModule() : undefined),
};

export default defineConfig(({ mode }) => ({
  plugins: [kernels],
  test:
    mode in SLOW_SUITES
      ? {
          include: [SLOW_SUITES[mode]],
          globalSetup: mode === 'package' ? 'test/package/installed.ts' : [],
          fileParallelism: false,
          testTimeout: 300_000,
          hookTimeout: 600_000,
        }
      : {
          include: ['test/**/*.test.ts'],
          exclude: Object.values(SLOW_SUITES),
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
}));

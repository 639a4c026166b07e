// The tests against a real PostgreSQL. Like `npm test`, they see the built packages in mode `built`.
import { defineConfig } from 'vitest/config';
import base from '../../vitest.config.ts';

export default defineConfig((env) => ({
  resolve: base(env).resolve,
  test: {
    include: ['test/postgres/*.test.ts'],
    globalSetup: 'test/postgres/support/install.ts',
    server: base(env).test?.server,
    maxWorkers: 2,
    testTimeout: 600_000,
    hookTimeout: 600_000,
  },
}));

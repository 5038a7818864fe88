import { defineConfig } from '@playwright/test';
import type { FedCmOptions } from 'fedcm-mediator/playwright';
import { GOOGLE_CLIENT_ID, PROVIDER, PROVIDER_OPTIONS, SHOP } from './tests/setup.ts';

export default defineConfig<FedCmOptions>({
  testDir: 'tests',
  fullyParallel: true,
  workers: 4,
  forbidOnly: Boolean(process.env.CI),
  timeout: 60_000,
  expect: { timeout: 20_000 },

  use: {
    baseURL: SHOP.origin,
    trace: 'retain-on-failure',
    // Chromium then reaches nothing beyond this machine, so a mistake cannot send a test to a real provider.
    launchOptions: {
      args: ['--no-proxy-server', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1'],
    },
    // Each test gets a provider of its own, which answers in the place of the one that the shop names.
    idpOptions: PROVIDER_OPTIONS,
    idpReplaces: PROVIDER.origin,
  },

  webServer: [
    // This provider only gives the shop its keys. All test providers on a machine sign with the same ones.
    { command: `npm run provider -- --port ${PROVIDER.port}`, url: `${PROVIDER.origin}/jwks.json` },
    {
      command: 'npm start',
      url: SHOP.origin,
      env: {
        PORT: SHOP.port,
        ORIGIN: SHOP.origin,
        PROVIDER_ORIGIN: PROVIDER.origin,
        GOOGLE_CLIENT_ID,
        GOOGLE_KEYS_URL: `${PROVIDER.origin}/jwks.json`,
      },
    },
  ],
});

// Run by playwright-reports.test.js.
import { defineConfig } from '@playwright/test';
import { findBrowser } from 'fedcm-mediator/automation';

export default defineConfig({
  outputDir: process.env.OUTPUT_DIR,
  use: { viewport: { width: 700, height: 500 }, screenshot: 'only-on-failure', trace: 'retain-on-failure' },
  projects: [
    { name: 'chromium' },
    // Playwright's own build of Firefox would be a download. This channel drives an ordinary one.
    {
      name: 'firefox',
      use: {
        browserName: 'firefox',
        channel: 'moz-firefox',
        launchOptions: { executablePath: findBrowser('firefox') },
      },
      grepInvert: /Chromium/,
    },
    { name: 'webkit', use: { browserName: 'webkit' }, grep: /signs in/ },
  ],
});

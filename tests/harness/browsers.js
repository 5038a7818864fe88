import { describe } from 'vitest';
import { BROWSERS } from './launch.js';
import { test } from './pool.js';
import { startServer } from './server.js';
import { Session } from './session.js';
import { chosenBrowser, fullOnlyIf } from './suite.js';

/**
 * Declares the same tests for each browser. Each gets a tab in a new world, that world, and the session.
 * The full suite runs them all in both browsers. What `npm test` runs depends on how a test is declared:
 *
 * - `it`: both browsers.
 * - `it.chromium`, `it.firefox`: that browser.
 * - `it.logic`: only Node, where the full suite runs it too.
 * - `it.slow`: nothing.
 *
 * With `isolateSites`, Chromium has the processes and the back/forward cache that it has for users. With
 * `windowless`, `t.fedcm` answers a prompt without waiting for its window.
 */
export function inEachBrowser(declare, { windowless, ...options } = {}) {
  for (const name of ['node', ...BROWSERS]) {
    const add = (title, run, isFullOnly) =>
      test(title, fullOnlyIf(isFullOnly), async ({ pool }) => {
        const session = await pool.session(name, options);
        const tab = await session.newTab();
        if (windowless) await session.answerWithoutWindows(tab);
        await run(tab, tab.world, session);
        await session.reset();
      });
    const tests = [];
    const inBrowsers = (isFullOnly) => (title, run) => name !== 'node' && tests.push([title, run, isFullOnly]);
    const it = Object.assign(inBrowsers(false), {
      chromium: inBrowsers(name !== chosenBrowser('chromium')),
      firefox: inBrowsers(name !== chosenBrowser('firefox')),
      slow: inBrowsers(true),
      logic: (title, run) => tests.push([title, run, name !== 'node']),
    });
    declare(it, name);
    if (tests.length > 0) describe(name, () => tests.forEach((args) => void add(...args)));
  }
}

/** For a test that needs browsers of its own. `start` may be called again after a close, for a restart. */
export async function withOwnBrowser(name, run) {
  const server = await startServer();
  const sessions = [];
  try {
    return await run(
      async (options) => sessions[sessions.push(await Session.start(name, server, options)) - 1],
      server,
    );
  } finally {
    for (const { browser } of sessions) await browser.close().catch(() => {});
    server.close();
  }
}

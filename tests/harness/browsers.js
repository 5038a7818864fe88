import { afterAll, afterEach, describe } from 'vitest';
import { BROWSERS } from './launch.js';
import { test } from './pool.js';
import { startServer } from './server.js';
import { Session } from './session.js';

/**
 * Declares the same tests for each browser. Each gets a tab in a new world, that world, and the session.
 * With `isolateSites`, Chromium has the processes and the back/forward cache that it has for users.
 */
export function inEachBrowser(declare, options) {
  describe.each(BROWSERS)('%s', (name) => {
    let session;
    test.beforeAll(async ({ pool }) => {
      session = await pool.session(name, options);
    });
    afterEach(async ({ task }) => {
      session.tests++;
      session.spent ||= task.result?.state === 'fail';
      await session.reset();
    });
    afterAll(() => session?.closeKept());
    const it = (title, run) =>
      test(title, async () => {
        const tab = await session.newTab();
        await run(tab, tab.world, session);
      });
    declare(it, name);
  });
}

/** For a test that needs browsers of its own. `start` may be called again after a close, for a restart. */
export async function withOwnBrowser(name, run) {
  const server = await startServer();
  const sessions = [];
  try {
    await run(async (options) => sessions[sessions.push(await Session.start(name, server, options)) - 1], server);
  } finally {
    for (const { browser } of sessions) await browser.close().catch(() => {});
    server.close();
  }
}

// Visits a page without the extension and with it, and compares what the page saw.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { test } from '../harness/pool.js';
import { chosenBrowser, FULL_ONLY, firefoxInFullOnly } from '../harness/suite.js';
import { CardVisit, PendingVisit, PlainVisit } from './visit.js';

const VIEWPORT = { width: 800, height: 600 };
const read = (file) => readFileSync(new URL(`pages/${file}`, import.meta.url), 'utf8');

function serve(world, { markup, otherPages, headers, script, style = '' }) {
  for (const [path, body] of Object.entries({ '': markup, ...otherPages }))
    world.serve(world.rp + path, { type: 'text/html; charset=utf-8', headers, body });
  world.serve(`${world.rp}/app.js`, { type: 'text/javascript', body: script });
  world.serve(`${world.rp}/watch.js`, { type: 'text/javascript', body: read('watch.js') });
  world.serve(`${world.rp}/style.css`, { type: 'text/css', body: style + read('style.css') });
}

async function withoutExtension({ browser }, world, steps) {
  const page = await browser.newPage();
  await page.setViewport(VIEWPORT);
  const looks = {};
  await steps(new PlainVisit({ page, world, onLook: (label, seen) => Object.assign(looks, { [label]: seen }) }));
  await page.close();
  return looks;
}

/**
 * Declares a test for each browser, or for the one that `onlyIn` names. `npm test` runs it only if it `isQuick`, in Chromium.
 *
 * - `makePage` gives `{ markup, script, style }`, and may add `otherPages` by their paths, and `headers` for all pages.
 * - `steps` uses that page through a visit (visit.js).
 * - `check` is given the looks of the visit without the extension, to make sure that the steps do what they should.
 * - `warnings` are parts of what the page prints even then.
 */
export function isUndisturbed(title, { makePage, steps, check, warnings = [], isQuick, onlyIn }) {
  for (const name of onlyIn ? [chosenBrowser(onlyIn)] : BROWSERS)
    test(`${title} [${name}]`, isQuick ? firefoxInFullOnly(name) : FULL_ONLY, async ({ pool }) => {
      const world = pool.server.newWorld();
      const [plain, session, files] = await Promise.all([pool.plain(name), pool.session(name), makePage()]);
      serve(world, files);

      const baseline = await withoutExtension(plain, world, steps);
      const complaints = Object.values(baseline).flatMap((seen) => [...seen.complaints, ...seen.errors]);
      expect(complaints).toEqual(warnings.map((text) => expect.stringContaining(text)));
      check(baseline);

      await session.fedcm.setSettings({ passivePrompts: 'notice', cooldowns: false, rejectionDelay: true });
      await session.drawLongestDelays();
      const { page } = await session.newTab(world);
      await page.setViewport(VIEWPORT);
      for (const [state, Visit, status] of [
        ['with a pending call', PendingVisit, 'logged-out'],
        ['with a card', CardVisit, 'logged-in'],
      ]) {
        await session.fedcm.setLoginStatus(world.idp, status);
        const onLook = (label, seen) => expect(seen, `${label}, ${state}`).toEqual(baseline[label]);
        await steps(new Visit({ page, world, session, onLook }));
      }
      await session.reset();
    });
}

// The panel in DevTools that are docked in a real window. `docs/images/devtools.png` is one of these screenshots.
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { withOwnBrowser } from '../harness/browsers.js';
import { openDevTools } from '../harness/devtools.js';
import { BROWSERS } from '../harness/launch.js';
import { click, waitFor } from '../harness/pages.js';
import { FULL_ONLY } from '../harness/suite.js';
import { html } from '../harness/world.js';
import { OURS, steady } from './desk.js';
import { Screen, SIZE } from './screen.js';

/** What sticks out at the side of the part of the panel that it is in. */
const overflowIn = (panel) =>
  panel.evaluate(() =>
    [...document.querySelectorAll('html, main, .detail, .entries')]
      .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
      .map(({ localName, className }) => `${localName}.${className}`),
  );

describe.runIf(process.platform === 'linux').each(BROWSERS)('%s on a desktop', (name) => {
  /** A tab with a sign-in and then a call that the provider's CORS headers fail. */
  const withPanel = (dock, run) =>
    withOwnBrowser(name, async (start) => {
      const screen = await Screen.start();
      onTestFinished(() => screen.stop());
      const s = await start({
        headless: false,
        defaultViewport: null,
        env: screen.env,
        args: name === 'chromium' ? ['--test-type', '--force-color-profile=srgb'] : [],
        ignoreDefaultArgs: ['--enable-automation'],
        ...(name === 'chromium' && { downloadBehavior: { policy: 'allow', downloadPath: screen.folder } }),
        prefs: { 'browser.download.folderList': 2, 'browser.download.dir': screen.folder },
      });
      const t = await s.newTab();
      const { id } = (await screen.windows())[0];
      await screen.run('wmctrl', '-ir', id, '-b', 'add,maximized_vert,maximized_horz');
      await expect.poll(() => t.page.evaluate('outerWidth')).toBe(SIZE.width);
      t.world.serve(`${t.rp}/`, html('<title>Shop</title><h1 style="font-family: sans-serif">Shop</h1>'));
      await t.open();
      const devTools = await openDevTools(s, t, dock);
      const panel = await devTools.showPanel();
      await t.signIn();
      t.world.serve('/assertion', { json: { token: 'a token' }, cors: false });
      const call = await t.get();
      await t.select();
      await t.dismiss('Error');
      await call.result();
      await waitFor(panel, '.finding');
      async function screenshot(title, surface = OURS.light) {
        await steady(() => screen.look().find(surface));
        mkdirSync('.cache/screenshots', { recursive: true });
        screen.look().save(`.cache/screenshots/${name}-devtools-${title}.png`);
      }
      await run({ ...devTools, panel, screen, screenshot });
    });

  test('docked narrow, no view of the panel sticks out', FULL_ONLY, () =>
    withPanel({ side: 'right', size: 320 }, async ({ panel, setTheme, screenshot }) => {
      expect(await panel.evaluate('innerWidth')).toBeLessThanOrEqual(320);
      await panel.evaluate(() => document.querySelector('.fetch').toggleAttribute('open'));
      expect(await overflowIn(panel)).toEqual([]);
      await screenshot('narrow-calls');
      await click(panel, '[name=check]');
      await waitFor(panel, '[aria-label=Report]');
      expect(await overflowIn(panel)).toEqual([]);
      await screenshot('narrow-checker');
      await panel.evaluate(() => document.querySelector('.checks').scrollIntoView());
      await screenshot('narrow-report');
      await click(panel, 'a[href="#state"]');
      await waitFor(panel, '[name=remove]');
      expect(await overflowIn(panel)).toEqual([]);
      await setTheme('dark');
      await screenshot('narrow-state', OURS.dark);
    }),
  );

  test('docked at the bottom, the panel saves a HAR file', FULL_ONLY, () =>
    withPanel({ side: 'bottom', size: 560 }, async ({ panel, screen, screenshot }) => {
      await screenshot('calls');
      await click(panel, '[name=har]');
      const saved = () => JSON.parse(readFileSync(join(screen.folder, 'fedcm.har'))).log.entries;
      await expect.poll(() => saved().filter(({ request }) => request.method === 'POST')).toHaveLength(2);
    }),
  );
});

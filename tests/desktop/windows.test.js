import { setTimeout as sleep } from 'node:timers/promises';
import { extensionOrigin } from 'fedcm-mediator/automation';
import { expect, onTestFinished } from 'vitest';
import { userEnv } from '../kit/shell.js';
import { atEachDesk, Desk, OURS, steady, until } from './desk.js';
import { SIZE } from './screen.js';
import { COLOURS, startSite } from './site.js';

/** Of the current match of "find in page". */
const HIGHLIGHT = { chromium: 0xff9632, firefox: 0x38d878 };
/** On the test provider's page. */
const REGISTER_BUTTON = 0x2456d6;
const PLAIN_BUTTON = { chromium: 0xefefef, firefox: 0xe9e9ed };

/** Clicks the option with that label in the settings, and waits until it is on. */
async function chooseSetting(desk, label) {
  const { screen, name } = desk;
  // Away from the welcome tab, which has the same title.
  await desk.visit();
  const isLoaded = async () => (await desk.title()).startsWith('FedCM Mediator');
  await desk.openTab(`${extensionOrigin(name)}/options.html#settings`, isLoaded);
  // A narrower match is that of the first few letters, which may be elsewhere.
  const findMatch = () => {
    const match = screen.look().find(HIGHLIGHT[name]);
    return match?.width > label.length * 6 && match;
  };
  // A search finds nothing while the settings are still loading.
  const search = async () => {
    await screen.keys('ctrl+f');
    await sleep(500);
    await screen.type(label);
    return until(findMatch, 3000).catch(() => false);
  };
  await until(search, 60_000);
  const { x, y, left } = await steady(findMatch);
  await screen.click({ x, y });
  // Under the pointer, the control has another shade.
  await screen.move({ x, y: 10 });
  await until(() => screen.look().find(OURS.accent, { left: left - 30, right: left, top: y - 12, bottom: y + 8 }, 20));
  desk.screenshot('settings');
  await screen.keys('ctrl+w');
}

async function buryUnderPage(desk) {
  await desk.clickPage();
  await expect.poll(() => desk.screen.focusedWindow()).toBe(desk.main);
  await until(desk.badge);
}

const openOtherTab = (desk) =>
  desk.openTab(`${desk.site.origin}/other`, () => desk.screen.look().find(COLOURS.otherPage));

async function expectNoWindowOverOtherTab(desk) {
  const { screen, page } = desk;
  await expect.poll(() => screen.look().find(COLOURS.otherPage)?.count / page.count).toBeGreaterThan(0.99);
  await expect.poll(desk.badge).toBeUndefined();
}

atEachDesk((it, name) => {
  it.slow(
    "a buried dialog has a badge, and comes back with the site's button and with its tab",
    async (desk, screen) => {
      const site = await desk.visit();
      await desk.clickSiteButton();
      await desk.frontWindow();
      await steady(desk.continueButton);
      expect(desk.badge()).toBeUndefined();
      // Repeated, since the browser's focus event races with the focus itself.
      for (let raised = 1; raised <= 6; raised++) {
        await buryUnderPage(desk);
        if (raised === 1) desk.screenshot('buried');
        await desk.clickSiteButton();
        await desk.frontWindow();
        await expect.poll(desk.badge).toBeUndefined();
        await expect.poll(() => site.seen('result')).toEqual(Array(raised).fill('NotAllowedError'));
      }

      await buryUnderPage(desk);
      await openOtherTab(desk);
      await expectNoWindowOverOtherTab(desk);
      await screen.keys('ctrl+w');
      await desk.finishSignIn();
    },
  );

  it.slow("the site's button tells of a provider that is down, until the tab is left", async (desk, screen) => {
    const site = await desk.visit();
    await site.idp.close();
    await desk.clickSiteButton();
    await expect.poll(() => site.seen('result')).toEqual(['NetworkError']);
    await desk.frontWindow();
    await steady(() => screen.look().find(OURS.accent, desk.page, 2000));
    desk.screenshot('provider-down');
    await desk.clickPage();
    await openOtherTab(desk);
    await expect.poll(desk.otherWindows).toEqual([]);
  });

  it.slow("a minimised dialog comes back with the site's button", async (desk, screen) => {
    await desk.visit();
    await desk.clickSiteButton();
    await steady(desk.continueButton);
    await screen.run('xdotool', 'windowminimize', (await desk.frontWindow()).id);
    await until(() => !desk.continueButton() && desk.badge());
    await desk.clickSiteButton();
    await desk.finishSignIn();
  });

  it.slow("a provider's window stays open behind another tab, and comes back likewise", async (desk, screen) => {
    await desk.visit({ accounts: [] });
    await desk.clickSiteButton();
    const { id } = await until(async () => (await desk.otherWindows()).find(({ title }) => title.includes('Demo ID')));
    const expectInFront = () => expect.poll(() => screen.focusedWindow()).toBe(id);
    await expectInFront();
    desk.screenshot('provider');
    await buryUnderPage(desk);
    await desk.clickSiteButton();
    await expectInFront();

    await buryUnderPage(desk);
    await openOtherTab(desk);
    await expectNoWindowOverOtherTab(desk);
    await screen.keys('ctrl+w');
    await expectInFront();
    await screen.run('wmctrl', '-ic', id);
    await expect.poll(() => desk.site.seen('result').at(-1)).toBe('NetworkError');
    await desk.expectNothingShown();
  });

  it.slow("after a sign-in, the keys that reopen bring back the user's own tab and window", async (desk, screen) => {
    const site = await desk.visit({ accounts: [] });
    const isOtherPage = () => screen.look().find(COLOURS.otherPage);
    await screen.keys('ctrl+n');
    const own = await desk.frontWindow();
    await desk.openTab(`${site.origin}/other`, isOtherPage);
    await screen.run('wmctrl', '-ic', own.id);
    await expect.poll(desk.otherWindows).toEqual([]);
    await openOtherTab(desk);
    await screen.keys('ctrl+w');

    /** Chromium lists a window that is closed by its frame, and no extension can undo that. */
    async function closeByFrameAndRetry() {
      if (name === 'chromium') return;
      await screen.run('wmctrl', '-ic', (await desk.frontWindow()).id);
      await desk.expectNothingShown();
      await desk.clickSiteButton();
    }
    const findProvider = async () => (await desk.otherWindows()).find(({ title }) => title.includes('Demo ID'));
    await desk.clickSiteButton();
    await until(findProvider);
    await closeByFrameAndRetry();
    const { y } = await until(findProvider);
    await desk.frontWindow();
    await steady(() => screen.look().find(PLAIN_BUTTON[name], { top: y + 130, bottom: y + 500 }, 5000));
    await screen.keys('Tab', 'Return');
    await expect.poll(findProvider).toBeUndefined();
    await steady(desk.continueButton);
    await closeByFrameAndRetry();
    await desk.finishSignIn();

    await desk.visit({ site });
    await screen.keys('ctrl+shift+t');
    await until(isOtherPage);
    expect(await desk.otherWindows()).toEqual([]);
    await desk.visit({ site });
    await screen.keys(name === 'firefox' ? 'ctrl+shift+n' : 'ctrl+shift+t');
    const { id } = await desk.frontWindow();
    await until(isOtherPage);
    desk.screenshot('reopened');
    await screen.run('wmctrl', '-ic', id);
    await desk.expectNothingShown();
  });

  for (const [state, enter, leave] of [
    [
      'maximised',
      ...['add', 'remove'].map((verb) => ['wmctrl', '-r', ':ACTIVE:', '-b', `${verb},maximized_vert,maximized_horz`]),
    ],
    ['full-screen', ['xdotool', 'key', 'F11'], ['xdotool', 'key', 'F11']],
  ]) {
    it.slow(`over a ${state} parent, the dialog is small and in front`, async (desk, screen) => {
      await desk.visit();
      const pageWidth = () => screen.look().find(COLOURS.page)?.width;
      const { width } = desk.page;
      await screen.run(...enter);
      await expect.poll(pageWidth).toBe(SIZE.width);
      // The toolbars slide away.
      await sleep(2000);
      await desk.findPage();
      await screen.keys('F2');
      await screen.click(await steady(desk.notice));
      await steady(desk.continueButton);
      desk.screenshot(state);
      expect((await desk.frontWindow()).width).toBeLessThan(450);
      await desk.clickPage();
      await desk.clickSiteButton();
      await expect.poll(() => desk.site.seen('result')).toEqual(['NetworkError']);
      await desk.finishSignIn();
      await screen.run(...leave);
      await expect.poll(pageWidth).toBe(width);
    });
  }

  it.slow('a dialog works at the size that a tiling window manager forces on it', async () => {
    const desk = await Desk.start(name, { manager: 'tiling' });
    onTestFinished(() => desk.screen.stop());
    await desk.welcomed();
    await desk.visit();
    await desk.screen.keys('F2');
    await desk.screen.click(await steady(desk.notice));
    const button = await steady(desk.continueButton);
    // A dialog that went on asking for its own width would make the button jump aside for a moment each time.
    for (let looks = 0; looks < 60; looks++) {
      await sleep(15);
      const { x } = await until(desk.continueButton);
      expect(Math.abs(x - button.x)).toBeLessThan(button.width / 2);
    }
    desk.screenshot('tiled');
    expect((await desk.frontWindow()).height).toBeGreaterThan(SIZE.height - 60);
    await desk.finishSignIn();
  });

  it.slow('`fedcm-mediator open` shows a notice, and no welcome', async () => {
    const site = await startSite();
    const url = site.idp.sessionURL(['alice'], `${site.origin}/`);
    const launch = (screen) => {
      const { CHROMIUM_PATH, FIREFOX_PATH } = userEnv(screen.folder);
      const args = ['dist/kit/cli/main.js', 'open', url, '--browser', name];
      return screen.spawn(process.execPath, args, { CHROMIUM_PATH, FIREFOX_PATH, TMPDIR: screen.folder });
    };
    const desk = await Desk.start(name, { launch });
    onTestFinished(() => desk.screen.stop().then(site.close));
    await until(() => site.seen('ready').length > 0, 90_000);
    await desk.findPage();
    await desk.clickPage();
    await desk.screen.keys('F2');
    await until(() => desk.notice() && desk.badge());
    desk.screenshot('open');
    expect(await desk.otherWindows()).toEqual([]);
  });

  it.slow(
    'a provider registers in a window in front, and a site that takes any signs in with it',
    async (desk, screen) => {
      const site = await startSite({ type: 'indieauth' });
      onTestFinished(site.close);
      await chooseSetting(desk, 'Proposals that no browser ships');
      await desk.visit({ site });
      await desk.openTab(site.idp.origin, async () => (await desk.title()).startsWith('Demo ID'));
      await screen.click(await steady(() => screen.look().find(REGISTER_BUTTON, desk.page, 1000)));
      await desk.frontWindow();
      const allow = await steady(desk.continueButton);
      desk.screenshot('register');
      await screen.click(allow);
      await expect.poll(desk.otherWindows).toEqual([]);

      await desk.visit({ site });
      await screen.keys('F2');
      await screen.click(await steady(desk.notice));
      await desk.frontWindow();
      const pick = await steady(desk.continueButton);
      desk.screenshot('registered');
      await screen.click(pick);
      // The site's links come in a second step, which is shorter.
      await until(() => desk.continueButton()?.bottom < pick.bottom - 10);
      await desk.finishSignIn();
    },
  );

  it.slow('set to open a window, a passive prompt is in front, and leaves with its tab', async (desk, screen) => {
    await chooseSetting(desk, 'Open a window');
    await desk.visit();
    await screen.keys('F2');
    await desk.frontWindow();
    await steady(desk.continueButton);
    await buryUnderPage(desk);
    await openOtherTab(desk);
    await expectNoWindowOverOtherTab(desk);
    await screen.keys('ctrl+w');
    await desk.finishSignIn();
  });
});

import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished } from 'vitest';
import { atEachDesk, Desk, OURS, steady, until } from './desk.js';
import { launchOn } from './launch.js';
import { COLOURS } from './site.js';

const closeButtonOf = (card) => ({ x: card.right - 22, y: card.y });

async function callAndSeeNotice(desk) {
  await desk.screen.keys('F2');
  return steady(desk.notice);
}

atEachDesk((it, name) => {
  it('the welcome is a tab, and no window', async (desk, screen) => {
    await steady(() => screen.look().find(OURS.accent, {}, 1000));
    desk.screenshot('welcome');
    expect(await desk.otherWindows()).toEqual([]);
  });

  it('the notice loses no key, covers little, and opens the chooser on a click', async (desk, screen) => {
    const site = await desk.visit({ query: 'callAt=5' });
    expect(site.seen('webdriver')).toEqual([false]);
    const text = 'the quick brown fox '.repeat(4);
    await screen.type(text, 50);
    const card = await steady(desk.notice);
    await until(desk.badge);
    await screen.type('!');
    await expect.poll(() => site.seen('typed').at(-1)).toBe(`${text}!`);
    desk.screenshot('notice');
    expect(site.idp.requests).toEqual([]);
    expect([site.seen('blur'), await desk.otherWindows()]).toEqual([[], []]);
    expect([card.width, card.height, desk.page.right - card.right, card.top - desk.page.top]).toEqual([
      340, 72, 12, 12,
    ]);

    await screen.click(card);
    await steady(desk.continueButton);
    expect(await desk.frontWindow()).toMatchObject({ title: expect.stringContaining('Sign in to 127.0.0.1 with') });
    desk.screenshot('chooser');
    expect((await desk.frontWindow()).width).toBeLessThan(450);
    await desk.finishSignIn();
  });

  it.slow("a passive call in a click on the site's button opens the chooser", async (desk) => {
    await desk.visit({ query: 'button=passive' });
    await desk.clickSiteButton();
    await desk.finishSignIn();
  });

  it.slow('closing the notice is a dismissal, and leaves the keyboard with the page', async (desk, screen) => {
    const site = await desk.visit();
    await screen.click(closeButtonOf(await callAndSeeNotice(desk)));
    await expect.poll(() => site.seen('result')).toEqual(['NetworkError']);
    await desk.expectNothingShown();
    await screen.type('on');
    await expect.poll(() => site.seen('typed').at(-1)).toBe('on');
    expect([site.seen('blur'), site.seen('clicked')]).toEqual([[], []]);

    const fetched = site.idp.requests.length;
    await screen.keys('F2');
    await sleep(1500);
    expect([site.idp.requests.length, desk.notice()]).toEqual([fetched, undefined]);
  });

  it.slow('a chooser that a click on the page buries brings its notice back', async (desk, screen) => {
    await desk.visit();
    await screen.click(await callAndSeeNotice(desk));
    await steady(desk.continueButton);
    // Out of the card's way, since Firefox keeps the window above its parent even without the focus.
    await screen.run('xdotool', 'windowmove', (await desk.frontWindow()).id, desk.page.left + 220, desk.page.top + 220);
    await sleep(1000);
    expect(desk.notice()).toBeUndefined();
    await desk.clickPage();
    const card = await steady(desk.notice);
    desk.screenshot('buried-notice');
    await screen.click(card);
    await desk.finishSignIn();
  });

  it.slow('the notice and the badge belong to their tab, and the shortcut opens the chooser', async (desk, screen) => {
    const site = await desk.visit();
    await callAndSeeNotice(desk);
    await desk.openTab(`${site.origin}/other`, () => screen.look().find(COLOURS.otherPage));
    await screen.keys('alt+shift+l');
    await sleep(700);
    await desk.expectNothingShown();
    await screen.keys('ctrl+w');
    await until(() => desk.notice() && desk.badge());
    await screen.keys('alt+shift+l');
    await desk.finishSignIn();
  });

  it.slow('a page that removes the notice leaves the badge, whose popup opens the chooser', async (desk, screen) => {
    await desk.visit({ query: 'with=hide' });
    await screen.keys('F2');
    const badge = await steady(desk.badge);
    expect(desk.notice()).toBeUndefined();
    await screen.click({ x: badge.left, y: badge.y });
    const button = await steady(() =>
      screen.look().find(OURS.accent, { top: badge.bottom, bottom: badge.y + 120 }, 3000),
    );
    desk.screenshot('popup');
    await screen.click(button);
    await desk.finishSignIn();
  });

  for (const oddity of ['frame', 'modal']) {
    it.slow(`the notice takes a click over a page's ${oddity}`, async (desk, screen) => {
      const site = await desk.visit({ query: `with=${oddity}` });
      await screen.move({ x: desk.page.right - 200, y: desk.page.top + 250 });
      await screen.click(await callAndSeeNotice(desk));
      await desk.finishSignIn();
      if (oddity === 'frame') expect(site.seen('clicked')).toEqual([]);
    });
  }

  it.slow('with nothing to show, a click in the corner reaches the page or its frame', async (desk, screen) => {
    for (const query of ['', 'with=frame']) {
      const site = await desk.visit({ query, hasStatus: false });
      site.idp.configure({ latency: 20_000 });
      await screen.move({ x: desk.page.right - 200, y: desk.page.top + 250 });
      await screen.keys('F2');
      await expect.poll(() => site.idp.requests).not.toEqual([]);
      await sleep(500);
      await screen.click({ x: desk.page.right - 200, y: desk.page.top + 40 });
      await expect.poll(() => site.seen('clicked')).toEqual([true]);
      await screen.keys('ctrl+w');
    }
  });

  it.slow('a page sees the same of a notice as of a call with nothing to show', async (desk, screen) => {
    const shown = await desk.visit({ query: 'probe' });
    await callAndSeeNotice(desk);
    const withNotice = await until(() => shown.seen('probe')[0]);

    const waiting = await desk.visit({ query: 'probe', hasStatus: false });
    waiting.idp.configure({ latency: 20_000 });
    await screen.keys('F2');
    expect(await until(() => waiting.seen('probe')[0])).toEqual(withNotice);
    expect([desk.notice(), desk.badge()]).toEqual([undefined, undefined]);
    expect(withNotice.markup).toMatch(/^<fedcmnotice/);
  });

  it.slow('the notice follows the zoom', async (desk, screen) => {
    await desk.visit();
    await callAndSeeNotice(desk);
    await screen.keys('ctrl+plus');
    await expect.poll(() => Math.round((desk.notice()?.width ?? 0) / 34)).toBe(11);
    desk.screenshot('zoomed');
    await screen.keys('ctrl+0');
    await expect.poll(() => desk.notice()?.width).toBe(340);
  });

  it.slow(
    'an auto re-authentication is told by a card that outlives a second call and the page',
    async (desk, screen) => {
      const site = await desk.visit();
      await desk.clickSiteButton();
      await desk.finishSignIn();
      await desk.visit({ site, query: 'next=/other' });
      const blurs = site.seen('blur').length;
      await screen.keys('F4');
      await until(() => screen.look().find(COLOURS.otherPage) && desk.notice() && desk.badge());
      desk.screenshot('signed-in');
      expect(site.seen('result')[1]).toBe('automatic');
      expect([await desk.otherWindows(), site.seen('blur').length]).toEqual([[], blurs]);
      await desk.expectNothingShown();
    },
  );

  it.slow('the notice is dark on a dark desktop', async () => {
    const desk = await Desk.start(name, { launch: (screen) => launchOn(screen, name, { isDark: true }) });
    onTestFinished(() => desk.screen.stop());
    await desk.welcomed();
    await desk.visit();
    await desk.screen.keys('F2');
    expect(await steady(() => desk.notice(OURS.dark))).toMatchObject({ width: 340, height: 72 });
    desk.screenshot('dark');
  });
});

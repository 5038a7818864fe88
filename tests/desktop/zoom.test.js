import { describe, expect, onTestFinished, test } from 'vitest';
import { BROWSERS } from '../harness/launch.js';
import { FULL_ONLY } from '../harness/suite.js';
import { Desk, OURS, steady, until } from './desk.js';
import { launchOn } from './launch.js';
import { SIZE } from './screen.js';
import { COLOURS, startSite } from './site.js';

/** So long that even one does not fit on the screen, with its disclosure. */
const ACCOUNTS = Array.from({ length: 12 }, (_, index) => ({
  id: `user${index}`,
  name: `Alexandra Example-Placeholder ${index}`,
  username: `alexandra_${index}`,
  email: `alexandra.example-placeholder@${'accounts-payable.'.repeat(11)}branch-${index}.example.com`,
  tel: '+1 555 0100',
}));

/** The dialog with its frame, once it has stopped changing size. */
async function settledWindow({ screen, frontWindow }) {
  let last;
  return until(async () => {
    const { id } = await frontWindow();
    await steady(() => screen.look().find(COLOURS.brand));
    const [before, bounds] = [last, await screen.outerBounds(id)];
    last = JSON.stringify(bounds);
    return last === before && bounds;
  });
}

function expectScaledAndOnScreen({ left, top, right, bottom }) {
  expect(Math.round((right - left) / 42)).toBe(20);
  expect(Math.min(left, top, SIZE.width - right, SIZE.height - bottom)).toBeGreaterThanOrEqual(0);
}

describe.runIf(process.platform === 'linux').each(BROWSERS)('%s on a desktop', (name) => {
  test('at 200% zoom the chooser scales, stays on the screen, and keeps its button in sight', FULL_ONLY, async () => {
    const desk = await Desk.start(name, { launch: (screen) => launchOn(screen, name, { zoom: 2 }) });
    const site = await startSite({ accounts: ACCOUNTS });
    onTestFinished(() => desk.screen.stop().then(site.close));
    const { screen } = desk;
    await desk.welcomed();
    await desk.visit({ site, accounts: ACCOUNTS.map(({ id }) => id) });
    await screen.keys('F2');
    await screen.click(await steady(() => screen.look().find(OURS.icon, desk.page, 2000)));

    const list = await settledWindow(desk);
    expectScaledAndOnScreen(list);
    await screen.keys('Down', 'Up', 'Up');
    const focusRing = await steady(() => screen.look().find(OURS.accent, list, 2000));
    desk.screenshot('zoom-list');
    // All four of its sides show.
    expect(screen.look().find(OURS.accent, { ...list, top: focusRing.bottom - 2 }, 1000)).toBeDefined();
    expect(screen.look().find(OURS.accent, { ...list, bottom: focusRing.top + 2 }, 1000)).toBeDefined();
    await screen.keys('Return');

    const findButton = () => screen.look().find(COLOURS.brand, { top: list.top + 300 }, 8000);
    await steady(findButton);
    const consent = await settledWindow(desk);
    expectScaledAndOnScreen(consent);
    expect(consent.bottom - consent.top).toBeGreaterThan(SIZE.height - 50);
    desk.screenshot('zoom-consent');
    await screen.click(findButton());
    await expect.poll(() => site.seen('result')).toEqual(['chosen']);
    expect(JSON.stringify(site.idp.requests.at(-1))).toContain('user11');
  });
});

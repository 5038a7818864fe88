// What prompts cost that wait in hidden tabs.
import { setTimeout as sleep } from 'node:timers/promises';
import { poll } from '../../dist/lib/shared/async/poll.js';
import { BROWSERS } from '../harness/launch.js';
import { noticeLabels } from '../harness/notice.js';
import { coverTab, hideAutomationFrom } from '../harness/person.js';
import { watchUsage } from './machine.js';
import { withWays } from './ways.js';

const TABS = 20;
/** For the last call to rest. */
const SETTLE_MS = 75_000;
const WATCH_MS = 300_000;

async function waitForNotice(page) {
  if (!(await poll(20_000, () => noticeLabels(page)))) throw new Error(`${page.url()} has no notice.`);
}

/** Opens each site in a tab, and then leaves them all. With `calls`, each makes a person's passive call. */
async function openTabs(way, { calls }) {
  await way.visit(1, 0);
  const pages = [];
  while (pages.length < TABS) {
    const page = await way.browser.newPage();
    await page.goto(way.server.newWorld().rp);
    await way.inExtension(hideAutomationFrom, page.url());
    if (calls) await page.evaluate(`track(${way.get('required')})`).then(() => waitForNotice(page));
    pages.push(page);
  }
  await way.inExtension(coverTab, pages.at(-1).url());
  return pages;
}

/** All browsers wait side by side, since each one's use is counted apart. */
export const idle = ({ server, note }) =>
  withWays(
    server,
    BROWSERS.flatMap((name) => [[name], [name]]),
    async (...ways) => {
      const tabs = [];
      for (const [index, way] of ways.entries()) tabs.push(await openTabs(way, { calls: index % 2 === 0 }));
      await sleep(SETTLE_MS);
      // As the browser would, ten minutes after the last navigation. A call that has not rested loses its prompt by this.
      for (const { background } of ways) await background.sleep();
      const watches = ways.map(({ browser }) => watchUsage(browser));
      await sleep(WATCH_MS);
      const used = watches.map((read) => read());
      for (let index = 0; index < ways.length; index += 2) {
        const [{ name }, ours, without] = [ways[index], used[index], used[index + 1]];
        // The figures count only if no prompt was lost.
        for (const page of tabs[index]) await page.bringToFront().then(() => waitForNotice(page));
        const label = 'Twenty hidden tabs with a prompt, against twenty without';
        note(`${label}: CPU in five minutes`, name, `${Math.round(ours.cpu)} against ${Math.round(without.cpu)} ms`);
        note(`${label}: wake-ups`, name, `${ours.wakeUps} against ${without.wakeUps}`);
      }
    },
  );

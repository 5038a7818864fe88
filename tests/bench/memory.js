import { setTimeout as sleep } from 'node:timers/promises';
import { printRow } from './measure.js';
import { withWays } from './ways.js';

/** Until the last notice is over and the log is saved. */
const SETTLE_MS = 3500;

export const memory = (server) =>
  withWays(server, [['chromium']], async (way) => {
    await way.visit(1, 0);
    await way.timeChooser();
    await way.fedcm.setSettings({ passivePrompts: 'badge' });
    const options = JSON.stringify({ identity: { providers: way.providers }, mediation: 'silent' });
    async function heapAfter(count) {
      for (let done = 0; done < count; done++)
        await way.page.evaluate(`navigator.credentials.get(${options}).then(() => {})`);
      await sleep(SETTLE_MS);
      const withLog = await way.background.heapSize();
      await way.command({ command: 'clearLog' });
      return { withLog, withoutLog: await way.background.heapSize() };
    }
    const [hundred, thousand, twoThousand] = [await heapAfter(100), await heapAfter(900), await heapAfter(1000)];
    const kB = (bytes) => `${Math.round(bytes / 1000)} kB`;
    const print = (label, late, early) =>
      printRow(`Background heap after ${label}`, kB(late), kB(early), (late / early).toFixed(2), '');
    print('1,000 sign-ins, chromium, against 100', thousand.withLog, hundred.withLog);
    print('1,000 sign-ins with the log cleared, against 100', thousand.withoutLog, hundred.withoutLog);
    print('2,000 sign-ins with the log cleared, against 1,000', twoThousand.withoutLog, thousand.withoutLog);
  });

import { setTimeout as sleep } from 'node:timers/promises';
import { withWays } from './ways.js';

/** Until the last notice is over and the log is saved. */
const SETTLE_MS = 3500;

export const memory = ({ server, note }) =>
  withWays(server, [['chromium']], async (way) => {
    await way.visit(1, 0);
    await way.timeChooser();
    await way.fedcm.setSettings({ passivePrompts: 'badge' });
    const options = JSON.stringify({ identity: { providers: way.providers }, mediation: 'silent' });
    async function heapAfter(count) {
      for (let done = 0; done < count; done++)
        await way.page.evaluate(`navigator.credentials.get(${options}).then(() => {})`);
      await sleep(SETTLE_MS);
      await way.command({ command: 'clearLog' });
      return Math.round((await way.background.heapSize()) / 1000);
    }
    const [thousand, twoThousand] = [await heapAfter(1000), await heapAfter(1000)];
    const cell = `**${(twoThousand / thousand).toFixed(2)}**, ${twoThousand} against ${thousand} kB`;
    note("Background's heap after 2,000 sign-ins, against 1,000", 'chromium', cell);
  });

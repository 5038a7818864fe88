import { setTimeout as sleep } from 'node:timers/promises';
import { extensionOrigin } from 'fedcm-mediator/automation';

export const FIREFOX_POLICY = `WebExtensionPolicy.getByHostname('${new URL(extensionOrigin('firefox')).host}')`;

/** Runs script with the privileges of Firefox's own interface. */
export async function inFirefoxChrome({ connection }, expression) {
  const { result: tree } = await connection.send('browsingContext.getTree', { 'moz:scope': 'chrome' });
  const target = { context: tree.contexts[0].context };
  const { result } = await connection.send('script.evaluate', { expression, target, awaitPromise: true });
  if (result.exceptionDetails) throw new Error(result.exceptionDetails.text);
  return result.result.value;
}

/** Firefox calls off stopping a background if an event reaches it meanwhile, so this then tries again. */
const KILL_IN_FIREFOX = `(async ({ extension }) => {
  let isDue = true;
  const again = () => void (isDue = true);
  extension.on('background-script-suspend-canceled', again);
  while (isDue) {
    isDue = false;
    await extension.terminateBackground({ disableResetIdleForTest: true });
  }
  extension.off('background-script-suspend-canceled', again);
})(${FIREFOX_POLICY})`;

/** Chromium still lists a worker that is stopping, so it can be gone by the time we close it. */
const closeWorker = (cdp, targetId) =>
  cdp.send('Target.closeTarget', { targetId }).catch((error) => {
    if (!error.message.includes('No target with given id')) throw error;
  });

async function evaluateIn(cdp, targetId, expression) {
  const worker = await cdp.connection().createSession({ targetId });
  const { result } = await worker.send('Runtime.evaluate', { expression, awaitPromise: true, returnByValue: true });
  await worker.detach();
  return result.value;
}

/** The extension's background, seen from outside it. */
export class Background {
  constructor(name, browser, origin = extensionOrigin(name)) {
    Object.assign(this, { name, browser, origin });
  }

  #isWorker = ({ type, url }) => type === 'service_worker' && url.startsWith(this.origin);

  async #withWorker(run) {
    const cdp = await this.browser.target().createCDPSession();
    const { targetInfos } = await cdp.send('Target.getTargets');
    const worker = targetInfos.find(this.#isWorker);
    const result = worker && (await run(cdp, worker.targetId));
    await cdp.detach();
    return result;
  }

  async isRunning() {
    if (this.name === 'firefox')
      return (await inFirefoxChrome(this.browser, `${FIREFOX_POLICY}.extension.backgroundState`)) !== 'stopped';
    return (await this.#withWorker(() => true)) ?? false;
  }

  async kill() {
    if (this.name === 'firefox') await inFirefoxChrome(this.browser, KILL_IN_FIREFOX);
    else await this.#withWorker(closeWorker);
  }

  /** Stops an idle background, as the browser would after 30 s. */
  async sleep() {
    for (let tries = 0; await this.isRunning(); tries++) {
      if (tries > 100) throw new Error('The background does not stop.');
      await this.kill();
      await sleep(50);
    }
  }

  /** Chromium only. */
  evaluate(expression) {
    return this.#withWorker((cdp, targetId) => evaluateIn(cdp, targetId, expression));
  }

  /** In the normal worker, and in the incognito one if there is one. Chromium only. */
  async evaluateInEach(expression) {
    const cdp = await this.browser.target().createCDPSession();
    const { targetInfos } = await cdp.send('Target.getTargets');
    const values = targetInfos.filter(this.#isWorker).map(({ targetId }) => evaluateIn(cdp, targetId, expression));
    return Promise.all(values).finally(() => cdp.detach());
  }

  /** Keeps every worker of the extension busy from shortly after now, as a loaded machine might. Chromium only. */
  async stall(ms) {
    await this.evaluateInEach(`setTimeout(() => { for (const end = Date.now() + ${ms}; Date.now() < end; ); }, 200)`);
    await sleep(300);
  }

  /** In bytes, after garbage collection. Chromium only. */
  heapSize() {
    return this.#withWorker(async (cdp, targetId) => {
      const worker = await cdp.connection().createSession({ targetId });
      for (let pass = 0; pass < 3; pass++) await worker.send('HeapProfiler.collectGarbage');
      const { usedSize } = await worker.send('Runtime.getHeapUsage');
      await worker.detach();
      return usedSize;
    });
  }
}

/** What a test's report gets. */
import { rename, rm, writeFile } from 'node:fs/promises';
import type { BrowserContext, Page, PlaywrightWorkerOptions, TestInfo } from '@playwright/test';
import { ignore } from '../../lib/shared/async/ignore.ts';
import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';

/** Attaches the last failure and the log. There are none if the test has closed its browser. */
export async function attachLog(fedcm: FedCmDriver, testInfo: TestInfo): Promise<void> {
  const failure = await fedcm.explainLastFailure().catch(ignore);
  if (failure) await testInfo.attach('fedcm-failure', { body: failure, contentType: 'text/plain' });
  const log = await fedcm.getLog().catch(ignore);
  if (!log) return;
  const path = testInfo.outputPath('fedcm-log.json');
  await writeFile(path, JSON.stringify(log, null, 2));
  testInfo.attachments.push({ name: 'fedcm-log', path, contentType: 'application/json' });
}

/** Playwright records the `video` option only in contexts of its own making. */
export function watchVideos(video: PlaywrightWorkerOptions['video'], testInfo: TestInfo) {
  const { mode, size } = typeof video === 'string' ? { mode: video, size: undefined } : video;
  const { retry } = testInfo;
  const byRetry = {
    off: false,
    'on-first-retry': retry === 1,
    'retry-with-video': retry === 1,
    'on-all-retries': retry > 0,
    'retain-on-first-failure': retry === 0,
  };
  const isOn = (byRetry as Record<string, boolean>)[mode] ?? true;
  const dir = testInfo.outputPath('recording');
  const pages: Page[] = [];
  return {
    options: isOn ? { recordVideo: { dir, size } } : {},
    start: (context: BrowserContext) => context.on('page', (page) => pages.push(page)),
    async finish() {
      if (!isOn) return;
      const isKept =
        !mode.startsWith('retain') ||
        testInfo.status !== testInfo.expectedStatus ||
        (mode.endsWith('retries') && retry > 0);
      for (const [index, page] of isKept ? pages.entries() : []) {
        const path = testInfo.outputPath(`video${index ? `-${index}` : ''}.webm`);
        await rename((await page.video()?.path().catch(ignore)) ?? '', path).then(
          () => testInfo.attachments.push({ name: 'video', path, contentType: 'video/webm' }),
          ignore,
        );
      }
      await rm(dir, { recursive: true, force: true });
    },
  };
}

import { ignore } from '../../lib/shared/async/ignore.ts';
import type { ProviderTab } from '../../lib/shared/messages/control.ts';
import { type Adapter, EXTENSION_API } from './adapter.ts';

/** When the page's navigation began, which tells it from other pages at its URL. */
const STARTED_AT = 'performance.timeOrigin';

/** The tool's own object for a tab. Tools know no tab ids, so this goes by the URL. */
export async function findWindow<Window>(adapter: Adapter<Window>, { tabId, url }: Required<ProviderTab>) {
  const counting = `${EXTENSION_API}.tabs.query({}).then((tabs) => tabs.filter((tab) => tab.url === ${JSON.stringify(url)}).length)`;
  const [pages, count] = [await adapter.pagesAt(url), Number(await adapter.control.evaluate(counting))];
  // Evaluating grants a page user activation, so it is done only where the URL leaves a doubt.
  if (count === 1 && pages.length === 1) return pages[0]?.window;
  const startedAt = await adapter.control.evaluate(`${EXTENSION_API}.scripting
    .executeScript({ target: { tabId: ${tabId} }, world: 'MAIN', func: () => ${STARTED_AT} })
    .then(([{ result }]) => result, () => null)`);
  for (const page of pages) if ((await page.evaluate(STARTED_AT).catch(ignore)) === startedAt) return page.window;
  return undefined;
}

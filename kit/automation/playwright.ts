import { extensionOrigin } from '../extension.ts';
import type { FedCmDriver } from './driver.ts';
import { attachToPages, type LibraryPage } from './pages.ts';

export interface PlaywrightContext {
  newPage(): Promise<LibraryPage>;
  pages(): LibraryPage[];
}

/** For a persistent Chromium context that was launched with `chromiumArguments()`. */
export async function attachPlaywright(context: PlaywrightContext): Promise<FedCmDriver> {
  const origin = extensionOrigin('chromium');
  return attachToPages(origin, await context.newPage(), async () =>
    context.pages().filter((page) => page.url() === `${origin}/dialog.html`),
  );
}

/** Drives the extension through a ChromeDriver session, whichever client library holds it. */
import { poll } from '../../lib/shared/async/poll.ts';
import { createQueue } from '../../lib/shared/async/queue.ts';
import type { FedCmDriver } from '../../lib/tools/driver/driver.ts';
import type { ExtensionPage } from './adapter.ts';
import { openControlPage } from './control-page.ts';
import { driveExtension } from './link.ts';
import type { AttachOptions } from './pages.ts';

/** All but the first three act on the current window. */
export interface Session extends ExtensionPage {
  currentWindow(): Promise<string>;
  switchTo(handle: string): Promise<unknown>;
  /** Resolves to its handle. It may become the current window. */
  openWindow(): Promise<string>;
  closeWindow(): Promise<unknown>;
  goto(url: string): Promise<unknown>;
  devTools(method: string, params: object): Promise<unknown>;
}

/** A target's id is its window handle. */
async function listTargets(session: Session) {
  const found = await session.devTools('Target.getTargets', {});
  return (found as { targetInfos: { targetId: string; type: string; url: string }[] }).targetInfos;
}

/** Works in other windows, one at a time, and always returns to the one that the test is in. */
export function windowsOf(session: Session) {
  const queue = createQueue();
  const visit = <Result>(work: () => Promise<Result>) =>
    queue(async () => {
      const home = await session.currentWindow();
      try {
        return await work();
      } finally {
        await session.switchTo(home);
      }
    });
  const inWindow = <Result>(handle: string, work: () => Promise<Result>) =>
    visit(() => session.switchTo(handle).then(work));
  const pageOf = (handle: string): ExtensionPage & { window: string } => ({
    window: handle,
    evaluate: (expression) => inWindow(handle, () => session.evaluate(expression)),
    click: (x, y) => inWindow(handle, () => session.click(x, y)),
  });
  return {
    inWindow,
    openPage: async () => pageOf(await visit(() => session.openWindow())),
    listPages: async (isWanted: (url: string) => boolean) =>
      (await queue(() => listTargets(session)))
        .filter(({ type, url }) => type === 'page' && isWanted(url))
        .map(({ targetId }) => pageOf(targetId)),
  };
}

const WELCOME_MS = 5000;

/** A welcome tab that is still loading closes itself a moment later, and a test could take it for one of its windows. */
function outwaitWelcomeTab(session: Session, origin: string): Promise<unknown> {
  return poll(WELCOME_MS, async () => {
    const tabs = (await listTargets(session)).filter(({ type }) => type === 'page');
    return tabs.some(({ url }) => url === '' || url.startsWith(`${origin}/welcome.html`)) ? undefined : true;
  });
}

export async function attachToSession(
  session: Session,
  origin: string,
  options: AttachOptions,
): Promise<FedCmDriver<string>> {
  const { inWindow, openPage, listPages } = windowsOf(session);
  const control = await openPage();
  await openControlPage(control, origin, (url) => inWindow(control.window, () => session.goto(url)));
  await outwaitWelcomeTab(session, origin);
  return driveExtension(
    {
      control,
      candidates: () => listPages((url) => url === `${origin}/dialog.html`),
      pagesAt: (wanted) => listPages((url) => url === wanted),
      close: async () => void (await inWindow(control.window, () => session.closeWindow())),
    },
    options,
  );
}

import type { Runtime } from 'webextension-polyfill';
import { delay } from '../../shared/async/timers.ts';
import { profileIdOf } from '../runtime/index.ts';
import { createRunCommand } from './commands.ts';
import { serveLogPort } from './log-ports.ts';
import { createLoginHeaders } from './login-headers.ts';
import { servePage } from './serve-page.ts';
import { type CoreParts, createServices } from './services.ts';

const LAST_CALL_WAIT_MS = 500;

/** The core's answer to each event. It reaches the browser only through `parts`, so it runs in Node too. */
export function createCore(parts: CoreParts) {
  const services = createServices(parts);
  const { applySettings, profiles, tabRecords, turns, uis, watcher } = services;

  function onTabRemoved(tabId: number): void {
    tabRecords.forgetTab(tabId);
    void uis.onTabRemoved(tabId, async (idpOrigin) => {
      // A provider's page may call `window.close()` right after `IdentityProvider.resolve()` or a login. Its tab
      // can then be gone before we have served that call or applied that header, and they must still count.
      await delay(LAST_CALL_WAIT_MS).then(watcher.delivered);
      await turns.settled(({ origin }) => origin === idpOrigin).then(() => delay());
    });
  }

  /** What a private window asked for as it closed must leave no state for the next private session. */
  async function forgetPrivate(): Promise<void> {
    await turns.settled(({ profile }) => profile === profileIdOf(parts.kind, { incognito: true }));
    await profiles.forgetPrivate();
  }

  return {
    applyLoginHeaders: createLoginHeaders(services),
    applySettings,
    forgetPrivate,
    onTabRemoved,
    openPrompt: (tabId: number) => uis.ofTab(tabId)?.openPrompt(),
    tendProfiles: () => parts.keepAwake(profiles.tendAll()),
    runCommand: createRunCommand(services),
    servePage: (port: Runtime.Port) => servePage(services, port),
    serveLogPort: (port: Runtime.Port) => serveLogPort(services, port),
  };
}

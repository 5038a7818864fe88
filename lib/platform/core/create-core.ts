import type { Runtime } from 'webextension-polyfill';
import { delay } from '../../shared/async/timers.ts';
import { profileIdOf } from '../runtime/index.ts';
import { createRunCommand } from './commands.ts';
import { serveLogPort } from './log-ports.ts';
import { type PagePort, servePage } from './page-port.ts';
import { type CoreParts, createServices } from './services.ts';

const LAST_CALL_WAIT_MS = 500;

/** The core's answer to each event. It reaches the browser only through `parts`, so it runs in Node too. */
export function createCore(parts: CoreParts) {
  const services = createServices(parts);
  const { applySettings, disconnects, loginHeaders, pendingChanges, profiles, slots, startingCalls, tabLists, uis } =
    services;

  function onTabRemoved(tabId: number): void {
    tabLists.forgetTab(tabId);
    slots.delete(tabId);
    void uis.onTabRemoved(tabId, async (idpOrigin) => {
      // A provider's page may call `window.close()` right after `IdentityProvider.resolve()` or a login. Its tab
      // can then be gone before we have served that call or applied that header, and they must still count.
      await delay(LAST_CALL_WAIT_MS);
      await Promise.all([startingCalls.started(tabId), loginHeaders.applied([idpOrigin])]);
    });
  }

  /** What a private window asked for as it closed must leave no state or cookie for the next private session. */
  async function forgetPrivate(): Promise<void> {
    const profile = profileIdOf(parts.kind, { incognito: true });
    await pendingChanges.applied(profile);
    await disconnects.stopAll(profile);
    await profiles.forgetPrivate();
  }

  return {
    applyLoginHeaders: loginHeaders.apply,
    applySettings,
    forgetPrivate,
    onTabRemoved,
    openPrompt: (tabId: number) => uis.ofTab(tabId)?.openPrompt(),
    tendProfiles: () => parts.keepAwake(profiles.tendAll()),
    runCommand: createRunCommand(services),
    servePage: (port: PagePort) => servePage(services, port),
    serveLogPort: (port: Runtime.Port) => serveLogPort(services, port),
  };
}

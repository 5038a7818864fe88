/** Keeps the options page and the DevTools panels up to date. */
import type { Runtime } from 'webextension-polyfill';
import { ignore } from '../../shared/async/ignore.ts';
import type { BackgroundToPanel } from '../../shared/messages/panel.ts';
import { PANEL_PORT } from '../../shared/messages/ports.ts';
import type { Services } from './services.ts';

/** The options page gets the whole log. A panel gets its tab's part, and hears of each change to the state. */
export async function serveLogPort({ log, profiles, stateChanges }: Services, port: Runtime.Port): Promise<void> {
  const closed = new AbortController();
  port.onDisconnect.addListener(() => closed.abort());
  function post(message: BackgroundToPanel): void {
    try {
      port.postMessage(message);
    } catch {
      // It closed before we listened for that. The call whose entry this is must go on.
      closed.abort();
    }
  }
  profiles.noticeClearings().catch(ignore);
  if (!port.name.startsWith(PANEL_PORT)) return log.follow(post, closed.signal);
  stateChanges.follow(() => post({ stateChanged: true }), closed.signal);
  return log.followTab(Number(port.name.slice(PANEL_PORT.length)), post, closed.signal);
}

/** Keeps the options page and the DevTools panels up to date. */
import type { Runtime } from 'webextension-polyfill';
import { ignore } from '../../shared/async/ignore.ts';
import type { BackgroundToPanel } from '../../shared/messages/panel.ts';
import { PANEL_PORT } from '../../shared/messages/ports.ts';
import { post } from '../runtime/index.ts';
import type { Services } from './services.ts';

/** The options page gets the whole log. A panel gets its tab's part, and hears of each change to the state. */
export async function serveLogPort({ log, profiles }: Services, port: Runtime.Port): Promise<void> {
  const closed = new AbortController();
  port.onDisconnect.addListener(() => closed.abort());
  const tell = (message: BackgroundToPanel) => void (post(port, message) || closed.abort());
  profiles.noticeClearings().catch(ignore);
  const tabId = port.name.startsWith(PANEL_PORT) ? Number(port.name.slice(PANEL_PORT.length)) : undefined;
  if (tabId !== undefined)
    profiles.changes.addEventListener('change', () => tell({ stateChanged: true }), { signal: closed.signal });
  return log.follow(tabId, tell, closed.signal);
}

/** Keeps the options page and the DevTools panels up to date. */
import type { Runtime } from 'webextension-polyfill';
import { ignore } from '../../shared/async/ignore.ts';
import type { BackgroundToPanel } from '../../shared/messages/panel.ts';
import { PANEL_PORT } from '../../shared/messages/ports.ts';
import { post } from '../runtime/index.ts';
import type { Services } from './services.ts';

/** The options page gets the whole log. A panel gets its tab's part, and hears of each change to the state. */
export async function serveLogPort({ log, profiles, stateChanges }: Services, port: Runtime.Port): Promise<void> {
  const closed = new AbortController();
  port.onDisconnect.addListener(() => closed.abort());
  const tell = (message: BackgroundToPanel) => void (post(port, message) || closed.abort());
  profiles.noticeClearings().catch(ignore);
  if (!port.name.startsWith(PANEL_PORT)) return log.follow(tell, closed.signal);
  stateChanges.follow(() => tell({ stateChanged: true }), closed.signal);
  return log.followTab(Number(port.name.slice(PANEL_PORT.length)), tell, closed.signal);
}

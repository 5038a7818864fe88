/** Applies `Set-Login` and `Clear-Site-Data`: in order for each site, and with no site waiting for another. */
import { processLoginHeaders } from '../../mediator/login-status.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { createKeyedQueue } from '../../shared/async/queue.ts';
import { siteHost } from '../../shared/policy/sites.ts';
import type { HeaderList } from '../../shared/protocol/wire.ts';
import type { ResponseDetails } from '../responses/index.ts';
import { profileIdOf } from '../runtime/index.ts';
import type { Services } from './services.ts';

/**
 * A page can fetch faster than we store. Past this many waiting responses of one site in one tab, the oldest is dropped.
 * Each tab has its own count, so that it cannot push out another's.
 */
const MAX_BACKLOG = 100;

type Waiting = { tabId: number; asker: string; said: string; clients: Promise<string[] | undefined> };

/** The returned function queues a response. `headers` are its login headers alone. */
export function createLoginHeaders({ kind, callers, log, profiles, settings, turns }: Services) {
  const queue = createKeyedQueue();
  /** By site, the responses that wait. */
  const backlogs = new Map<string, Waiting[]>();

  return (details: ResponseDetails, headers: HeaderList): void => {
    const { type, tabId, frameId, initiator, originUrl, documentUrl } = details;
    const [url, site, profile] = [new URL(details.url), siteHost(details.url), profileIdOf(kind, details)];
    const asker = JSON.stringify([profile, type, tabId, frameId, initiator, originUrl, documentUrl]);
    const said = JSON.stringify([url.origin, headers]);
    const backlog = backlogs.get(site) ?? [];
    backlogs.set(site, backlog);
    // So that a flood cannot hold up calls, a repeat is dropped, and the responses of one frame share a lookup.
    const last = backlog.at(-1)?.asker === asker ? backlog.at(-1) : undefined;
    if (last?.said === said) return;
    const waiting = { tabId, asker, said, clients: last?.clients ?? callers.findClients(details).catch(ignore) };
    const pushedOut = backlog.filter((other) => other.tabId === tabId).at(-MAX_BACKLOG);
    if (pushedOut) backlog.splice(backlog.indexOf(pushedOut), 1);
    backlog.push(waiting);

    const applying = queue(site, async () => {
      const clients = await waiting.clients;
      if (backlog[0] !== waiting) return;
      backlog.shift();
      if (backlog.length === 0) backlogs.delete(site);
      const place = tabId < 0 ? undefined : { tabId, profile };
      const source = { api: 'header', origin: url.origin, topOrigin: clients?.[0] ?? url.origin, place };
      const env = { profile: profiles.get(profile), settings: await settings.read() };
      const response = { url, headers, clients, isNavigation: type === 'main_frame' || type === 'sub_frame' };
      await processLoginHeaders(response, { ...env, log: (write) => log.logOnce(profile, source, write) });
    });
    turns.hold({ kind: 'header', profile, origin: url.origin }, applying);
  };
}

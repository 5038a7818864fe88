/** Applies `Set-Login` and `Clear-Site-Data`: in order for each site, and with no site waiting for another. */

import {
  isFirstParty,
  type ObservedResponse,
  processClearSiteData,
  processLoginHeader,
} from '../../mediator/login-status.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { createKeyedQueue } from '../../shared/async/queue.ts';
import { isWebOrigin, siteHost } from '../../shared/policy/sites.ts';
import type { HeaderList } from '../../shared/protocol/wire.ts';
import type { Settings } from '../../shared/settings.ts';
import type { Profile } from '../../state/profile.ts';
import type { Callers } from '../callers/index.ts';
import type { SessionLog } from '../log/index.ts';
import type { ResponseDetails } from '../responses/index.ts';
import { type BackgroundKind, profileIdOf } from '../runtime/index.ts';

/**
 * A page can fetch faster than we store. Past this many waiting responses of one site in one tab, the oldest is dropped.
 * Each tab has its own count, so that it cannot push out another's.
 */
const MAX_BACKLOG = 100;

interface LoginHeadersParts {
  kind: BackgroundKind;
  getProfile(id: string): Profile;
  readSettings(): Promise<Settings>;
  findClients: Callers['findClients'];
  logOnce: SessionLog['logOnce'];
  /** Settles once `apply` has been called for every response that the browser has had so far. */
  delivered(): Promise<unknown>;
}

export function createLoginHeaders(parts: LoginHeadersParts) {
  const { kind, getProfile, readSettings, findClients, logOnce, delivered } = parts;
  const queue = createKeyedQueue();
  /** The last response in each site's queue. One that only repeats it is dropped, so a flood cannot hold up calls. */
  const lastWaiting = new Map<string, { summary: string }>();
  const backlogs = new Map<string, Set<object>>();
  /** The `findClients` calls under way, which the responses of one frame share. */
  const lookups = new Map<string, ReturnType<typeof findClients>>();

  async function applyNow(profileId: string, tabId: number, response: ObservedResponse) {
    const profile = getProfile(profileId);
    const { url, clients } = response;
    if (isFirstParty(response)) await profile.refresh();
    const place = tabId < 0 ? undefined : { tabId, profile: profileId };
    const source = { api: 'header', origin: url.origin, topOrigin: clients?.[0] ?? url.origin, place };
    const settings = await readSettings();
    const env = { profile, settings, log: logOnce.bind(undefined, profile.id, source) };
    await processClearSiteData(response, env);
    await processLoginHeader(response, env);
  }

  return {
    /** Queues a response. `headers` are its login headers alone. */
    apply(details: ResponseDetails, headers: HeaderList): void {
      const { type, tabId, frameId, initiator, originUrl, documentUrl } = details;
      const [url, site, profileId] = [new URL(details.url), siteHost(details.url), profileIdOf(kind, details)];
      const asker = JSON.stringify([profileId, type, tabId, frameId, initiator, originUrl, documentUrl]);
      const waiting = { summary: JSON.stringify([asker, url.origin, headers]) };
      if (lastWaiting.get(site)?.summary === waiting.summary) return;
      lastWaiting.set(site, waiting);
      const backlogKey = `${tabId} ${site}`;
      const backlog = (backlogs.get(backlogKey) ?? new Set()).add(waiting);
      backlogs.set(backlogKey, backlog);
      const [oldest = waiting] = backlog;
      if (backlog.size > MAX_BACKLOG) backlog.delete(oldest);
      const clients =
        lookups.get(asker) ??
        findClients(details)
          .catch(ignore)
          .finally(() => lookups.delete(asker));
      lookups.set(asker, clients);
      queue(site, async () => {
        if (!backlog.delete(waiting)) return;
        if (backlog.size === 0) backlogs.delete(backlogKey);
        const found = await clients;
        if (lastWaiting.get(site) === waiting) lastWaiting.delete(site);
        const isNavigation = type === 'main_frame' || type === 'sub_frame';
        await applyNow(profileId, tabId, { url, headers, clients: found, isNavigation });
      }).catch(ignore);
    },
    /** Settles once the responses so far from the sites of `urls`, or from all sites, have taken effect. */
    async applied(urls?: string[]): Promise<void> {
      await delivered();
      await queue.drained(urls?.filter(isWebOrigin).map(siteHost));
    },
  };
}

export type LoginHeaders = ReturnType<typeof createLoginHeaders>;

/** Applies `Set-Login` and `Clear-Site-Data`: in order for each site, and with no site waiting for another. */

import { ignore } from '../../async/ignore.ts';
import { createKeyedQueue } from '../../async/queue.ts';
import {
  isFirstParty,
  type ObservedResponse,
  processClearSiteData,
  processLoginHeader,
} from '../../mediator/login-status.ts';
import { isWebOrigin, siteHost } from '../../policy/sites.ts';
import { clearsCookies } from '../../protocol/login-headers.ts';
import type { HeaderList } from '../../protocol/wire.ts';
import { EXCUSE_LIFETIME } from '../../state/markers.ts';
import { findClients } from '../callers/index.ts';
import type { ResponseDetails } from '../responses/index.ts';
import { watcher } from '../responses/index.ts';
import { profileIdOf } from '../runtime/index.ts';
import { getProfile } from './profiles.ts';
import { logOnce } from './session-log.ts';
import { settingsStore } from './settings.ts';

const queue = createKeyedQueue();
/** For each site, what its last response says and who asked for it, while it waits for its turn. */
const lastWaiting = new Map<string, { gist: string }>();
/** The look-ups under way, which the responses of one frame share. */
const lookups = new Map<string, ReturnType<typeof findClients>>();

async function apply(profileId: string, response: ObservedResponse) {
  const profile = getProfile(profileId);
  const { url, headers, clients } = response;
  if (isFirstParty(response)) {
    // As in Chromium, a provider that clears its own cookies keeps its connections, and an RP does not.
    const isProviderClearing = clearsCookies(headers) && (await profile.getLoginStatus(url.origin));
    if (isProviderClearing && (await profile.expectSiteToClearCookies(url.origin))) {
      for (const ms of [500, EXCUSE_LIFETIME / 2]) setTimeout(() => profile.refresh().catch(ignore), ms);
    }
    await profile.refresh();
  }
  const source = { api: 'header', origin: url.origin, topOrigin: clients?.[0] ?? url.origin };
  const env = { profile, settings: await settingsStore.read(), log: logOnce.bind(undefined, profile.id, source) };
  await processClearSiteData(response, env);
  await processLoginHeader(response, env);
}

/** `headers` are the response's login headers alone. */
export function applyLoginHeaders(details: ResponseDetails, headers: HeaderList): void {
  const { type, tabId, frameId, initiator, originUrl, documentUrl } = details;
  const [url, site, profileId] = [new URL(details.url), siteHost(details.url), profileIdOf(details)];
  const asker = JSON.stringify([profileId, type, tabId, frameId, initiator, originUrl, documentUrl]);
  const waiting = { gist: JSON.stringify([asker, url.origin, headers]) };
  if (lastWaiting.get(site)?.gist === waiting.gist) return;
  lastWaiting.set(site, waiting);
  const clients =
    lookups.get(asker) ??
    findClients(details)
      .catch(ignore)
      .finally(() => lookups.delete(asker));
  lookups.set(asker, clients);
  queue(site, async () => {
    const found = await clients;
    if (lastWaiting.get(site) === waiting) lastWaiting.delete(site);
    await apply(profileId, {
      url,
      headers,
      clients: found,
      isNavigation: type === 'main_frame' || type === 'sub_frame',
    });
  }).catch(ignore);
}

/** Settles once the responses that the browser has had so far from the sites of `urls`, or from any, have taken effect. */
export async function responsesApplied(urls?: string[]): Promise<void> {
  await watcher.delivered();
  await queue.drained(urls?.filter(isWebOrigin).map(siteHost));
}

/**
 * The developer setting `providerOverrides`, by which another provider answers for the one that a page names.
 *
 * The config URL is replaced once, after the page's own URL has passed the call's first checks. From there on the call
 * is an ordinary one to the other provider, with that provider's cookies, login status and connections.
 */
import { isLocalHost } from '../shared/policy/local-hosts.ts';
import { isSameSite } from '../shared/policy/sites.ts';
import { onTheWire, WELL_KNOWN_PATH } from '../shared/protocol/urls.ts';
import type { Settings } from '../shared/settings.ts';

/** The provider that answers. */
export interface Answering {
  configURL: string;
  /** The config URL that the page gave, if an override has replaced it. */
  inPlaceOf?: string;
}

/** One lookup: the result is not looked up again, so overrides form no chain and no circle. */
export function applyOverride<Named extends { configURL: string }>(
  named: Named,
  { providerOverrides }: Settings,
): Named & Answering {
  const origin = URL.parse(named.configURL)?.origin;
  const other = origin?.startsWith('http') && providerOverrides[origin];
  return other ? { ...named, configURL: new URL(other).href, inPlaceOf: named.configURL } : named;
}

/** The config URL as the page knows it. */
export const urlForPage = ({ configURL, inPlaceOf }: Answering) => inPlaceOf ?? configURL;

/** What an override changes at the gate, for a URL that is fetched or opened on behalf of its provider. */
export function rightsByOverride({ configURL, inPlaceOf }: Answering, url: URL) {
  if (!inPlaceOf) return undefined;
  const { origin, hostname } = new URL(configURL);
  const isOwn = url.origin === origin || (url.pathname === WELL_KNOWN_PATH && isSameSite(url.origin, origin));
  // The page's list cannot have a provider that the page does not know of. Other hosts are judged as they are.
  return { listedAs: isOwn ? new URL(onTheWire(inPlaceOf)) : undefined, isLocal: isLocalHost(hostname) };
}

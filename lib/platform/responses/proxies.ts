/**
 * In Firefox, an extension can give a container or a tab a proxy of its own, which the background's requests would
 * bypass. No API says which proxy a tab has, so we go by the way that its responses came.
 */
import { ignore } from '../../shared/async/ignore.ts';
import { isLocalHost } from '../../shared/policy/local-hosts.ts';
import type { StorageArea } from '../../state/records.ts';
import { type BackgroundKind, IS_FIREFOX, probe, profileIdOf } from '../runtime/index.ts';
import { digest } from './ledger.ts';
import type { ResponseDetails } from './listeners.ts';

const DIRECT = '';

/** Only Firefox's `webRequest` events have it. */
type Proxied = { tabId: number; proxyInfo?: Record<string, unknown> | null };

/** Tells proxies apart, and holds neither their address nor a user name. */
export function proxyOf({ proxyInfo }: Proxied): string {
  if (!IS_FIREFOX || !proxyInfo || proxyInfo.type === 'direct') return DIRECT;
  const { type, host, port, username, connectionIsolationKey } = proxyInfo;
  return digest(JSON.stringify([type, host, port, username, connectionIsolationKey]));
}

/** Undefined if the browser does not say. */
const ownProxyTo = (origin?: string) => probe(origin).then((details) => details && proxyOf(details));

const keyOf = (profile: string) => `proxy|${profile}`;

export function createProxies(kind: BackgroundKind, session: StorageArea) {
  /** By profile. The default one is left out: the background is in it. */
  const latest = new Map<string, string>();

  const latestOf = async (profile: string) =>
    latest.get(profile) ?? ((await session.get([keyOf(profile)]))[keyOf(profile)] as string | undefined);

  return {
    /** A page's own record misses what a service worker has built, and a proxy that was set after it loaded. */
    noteResponse(details: ResponseDetails): void {
      const profile = profileIdOf(kind, details);
      const proxy = proxyOf(details);
      if (profile === 'default' || proxy === latest.get(profile)) return;
      // Firefox may give no proxy to a local host, or to what comes from the cache, which has no address.
      if (proxy === DIRECT && (!details.ip || isLocalHost(new URL(details.url).hostname))) return;
      latest.set(profile, proxy);
      void session.set({ [keyOf(profile)]: proxy }).catch(ignore);
    },
    /** Whether our requests take the same way as those of a page. `proxy` is the one by which it came, if any. */
    async sharesProxy(profile: string, page: { origin?: string; proxy?: string }): Promise<boolean> {
      const isOurs = profile === 'default';
      if (isOurs && !page.proxy) return true;
      const proxy = page.proxy || (await latestOf(profile));
      if (proxy === undefined) return false;
      if (proxy === (await ownProxyTo())) return true;
      // A proxy for the whole browser may depend on the host. But Firefox might look up the page's name for this second
      // probe, which a container with a proxy must be spared.
      return (isOurs || proxy === DIRECT) && proxy === (await ownProxyTo(page.origin));
    },
  };
}

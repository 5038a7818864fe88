/**
 * A browser opens six connections to a host, and queues what does not fit. All sites' calls draw on those six, so
 * requests wait here instead, where a site that has several hanging cannot take the last ones.
 */
import { abortable } from '../../async/abortable.ts';
import { TIMED_OUT, withinTimeLimit } from '../../http/time-limit.ts';
import type { Network } from './exchange.ts';

/**
 * A request starts only while fewer than this many are running at its host. `first` is for a site that has none of
 * that kind running there. However many sites have pictures hanging, two connections are left for files.
 */
const LIMITS = {
  picture: { first: 4, further: 3 },
  file: { first: Number.POSITIVE_INFINITY, further: 4 },
  /** The user is waiting for it, and a tab sends only one at a time. */
  assertion: { first: Number.POSITIVE_INFINITY, further: Number.POSITIVE_INFINITY },
};

interface Claim {
  site: string;
  kind: keyof typeof LIMITS;
  start(): void;
}

interface Host {
  running: Set<Claim>;
  waiting: Set<Claim>;
}

function startWhatFits({ running, waiting }: Host): void {
  for (const claim of waiting) {
    const isFirst = ![...running].some(({ site, kind }) => site === claim.site && kind === claim.kind);
    if (running.size >= LIMITS[claim.kind][isFirst ? 'first' : 'further']) continue;
    waiting.delete(claim);
    running.add(claim);
    claim.start();
  }
}

/** Makes each request wait for its share of the connections. The wait counts towards its time limit. */
export function sharingConnections(exchange: Network['exchange']): Network['exchange'] {
  /** By origin. */
  const hosts = new Map<string, Host>();

  return async (request, signal, site) => {
    const { resource, url } = request;
    const { origin } = new URL(url);
    const host = hosts.get(origin) ?? { running: new Set(), waiting: new Set() };
    hosts.set(origin, host);
    const { promise: started, resolve: start } = Promise.withResolvers<void>();
    const claim: Claim = { site, kind: resource === 'picture' || resource === 'assertion' ? resource : 'file', start };
    host.waiting.add(claim);
    startWhatFits(host);
    try {
      const send = (limited: AbortSignal) => abortable(started, limited).then(() => exchange(request, limited, site));
      return (await withinTimeLimit(signal, send)) ?? { answer: TIMED_OUT };
    } finally {
      host.waiting.delete(claim);
      if (host.running.delete(claim)) startWhatFits(host);
      if (host.running.size === 0 && hosts.get(origin) === host) hosts.delete(origin);
    }
  };
}

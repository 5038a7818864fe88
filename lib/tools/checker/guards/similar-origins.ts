import { registrableDomain } from '../../../shared/policy/sites.ts';

const LABEL = 'not-your-client';
/** Never registered with any provider. Like all of these origins, it appears only in an `Origin` header. */
export const STRANGER = `https://${LABEL}.invalid`;

/** Origins that a loose comparison takes for `origin`. Each comes with the mistake that lets it through. */
export function similarOrigins(origin: string): Map<string, string> {
  const { protocol, hostname, port } = new URL(origin);
  const on = (host: string) => `${protocol}//${host}${port && `:${port}`}`;
  const domain = registrableDomain(hostname) ?? hostname;
  const candidates = [
    // With a port this is no valid origin, but it finds a mistake that matters once the site has no port.
    [`${origin}.${LABEL}.invalid`, "That origin starts with the site's origin."],
    [on(`${hostname}.${LABEL}.invalid`), "That origin contains the site's host."],
    [on(`${LABEL}.${hostname}`), 'That origin is a subdomain of the site.'],
    [on(`${LABEL}.${domain}`), "That origin is another host on the site's domain."],
    [on(`${LABEL}-${hostname}`), "That origin ends with the site's host."],
    [on(`${LABEL}-${domain}`), "That origin ends with the site's domain."],
    [origin.slice(0, -1), "The site's origin starts with that one."],
    ...[/\./, /\.(?=[^.]*$)/].map((dot) => [
      on(hostname.replace(dot, '-')),
      'That origin matches a regular expression with an unescaped dot.',
    ]),
    [origin.replace(protocol, protocol === 'https:' ? 'http:' : 'https:'), 'Only its scheme differs.'],
    [`${protocol}//${hostname}:${port === '61987' ? 61988 : 61987}`, 'Only its port differs.'],
  ] as [string, string][];
  const isNew = ([other]: [string, string], index: number) =>
    other !== origin && candidates.findIndex(([earlier]) => earlier === other) === index;
  return new Map(candidates.filter(isNew));
}

import type { CheckReport } from '../messages/check.ts';

const MIN_VALUE = 8;
/** A shorter part of a path is more likely a word, which the endpoints' URLs may have too. */
const MIN_SEGMENT = 16;

/** Each as it was sent, and decoded. A URL in the query says where to go next, and is no secret. */
function secretsOf({ pathname, search }: URL): string[] {
  const values = search.split(/[?&]/).flatMap((pair) => {
    const sent = pair.slice(pair.indexOf('=') + 1);
    const decoded = new URLSearchParams(`=${sent}`).get('') ?? '';
    return decoded.length < MIN_VALUE || /^(https?:)?\//.test(decoded) ? [] : [sent, decoded];
  });
  const segments = pathname.split('/').filter(({ length }) => length >= MIN_SEGMENT);
  return [...values, ...segments].sort((a, b) => b.length - a.length);
}

/** The checker itself never writes the session URL into a report, but a provider's error may repeat its key. */
export function hideSessionUrl(report: CheckReport, sessionUrl: string): CheckReport {
  const secrets = secretsOf(new URL(sessionUrl));
  const hide = (text: string) => secrets.reduce((rest, secret) => rest.replaceAll(secret, '[redacted]'), text);
  const findings = report.findings.map(({ detail, quote, ...finding }) => ({
    ...finding,
    detail: hide(detail),
    ...(quote && { quote: hide(quote) }),
  }));
  return { ...report, findings };
}

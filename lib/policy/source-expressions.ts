const SCHEME_SOURCE = /^([a-z][a-z\d+.-]*):$/i;
const HOST_SOURCE =
  /^(?:([a-z][a-z\d+.-]*):\/\/)?(\*|(?:\*\.)?[a-z\d-]+(?:\.[a-z\d-]+)*\.?)(?::(\*|\d+))?(\/[^?#]*)?(?:[?#].*)?$/i;

const schemeOf = (url: URL) => url.protocol.slice(0, -1);
const portOf = (url: URL) => Number(url.port || (url.protocol === 'https:' ? 443 : 80));

const schemeMatches = (scheme: string, url: URL) =>
  scheme === schemeOf(url) || (scheme === 'http' && schemeOf(url) === 'https');

function hostMatches(pattern: string, host: string): boolean {
  return pattern.startsWith('*') ? host.endsWith(pattern.slice(1)) : pattern === host;
}

function portMatches(port: string | undefined, url: URL): boolean {
  if (port === undefined) return url.port === '';
  return port === '*' || Number(port) === portOf(url) || (Number(port) === 80 && portOf(url) === 443);
}

const decodeBytes = (text: string) =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

function pathMatches(pattern: string | undefined, url: URL): boolean {
  if (!pattern) return true;
  const wanted = pattern.split('/').map(decodeBytes);
  const actual = url.pathname.split('/').map(decodeBytes);
  const isPrefix = pattern.endsWith('/');
  if (isPrefix ? wanted.length > actual.length : wanted.length !== actual.length) return false;
  if (isPrefix) wanted.pop();
  return wanted.every((segment, index) => segment === actual[index]);
}

/** https://w3c.github.io/webappsec-csp/#match-url-to-source-expression, for http(s) URLs. */
export function matchesSourceExpression(expression: string, url: URL, self: URL): boolean {
  if (expression === '*') return true;
  if (expression.toLowerCase() === "'self'") {
    return url.hostname === self.hostname && url.port === self.port && schemeMatches(schemeOf(self), url);
  }
  const schemeOnly = SCHEME_SOURCE.exec(expression)?.[1];
  if (schemeOnly) return schemeMatches(schemeOnly.toLowerCase(), url);
  const [, scheme = schemeOf(self), host, port, path] = HOST_SOURCE.exec(expression) ?? [];
  return (
    host !== undefined &&
    schemeMatches(scheme.toLowerCase(), url) &&
    hostMatches(host.toLowerCase(), url.hostname) &&
    portMatches(port, url) &&
    pathMatches(path, url)
  );
}

const SCHEME_SOURCE = /^([a-z][a-z\d+.-]*):$/i;
const HOST_SOURCE =
  /^(?:([a-z][a-z\d+.-]*):\/\/)?(\*|(?:\*\.)?[a-z\d-]+(?:\.[a-z\d-]+)*\.?)(?::(\*|\d+))?(\/[^?#]*)?(?:[?#].*)?$/i;

const schemeOf = (url: URL) => url.protocol.slice(0, -1);

const schemeMatches = (pattern: string, scheme: string) =>
  pattern === scheme || (pattern === 'http' && scheme === 'https');

function hostMatches(pattern: string, host: string): boolean {
  return pattern.startsWith('*') ? host.endsWith(pattern.slice(1)) : pattern === host;
}

function portMatches(pattern: string | undefined, port: string, scheme: string): boolean {
  if (pattern === undefined) return port === '';
  const number = Number(port || (scheme === 'https' ? 443 : 80));
  return pattern === '*' || Number(pattern) === number || (Number(pattern) === 80 && number === 443);
}

const decodeBytes = (text: string) =>
  text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));

function pathMatches(pattern: string | undefined, actual: string[]): boolean {
  if (!pattern) return true;
  const wanted = pattern.split('/').map(decodeBytes);
  const isPrefix = pattern.endsWith('/');
  if (isPrefix ? wanted.length > actual.length : wanted.length !== actual.length) return false;
  if (isPrefix) wanted.pop();
  return wanted.every((segment, index) => segment === actual[index]);
}

/**
 * https://w3c.github.io/webappsec-csp/#match-url-to-source-expression, for http(s) URLs. The URL is taken apart only
 * once, since a page chooses both its length and the number of expressions.
 */
export function createSourceMatcher(url: URL, self: URL): (expression: string) => boolean {
  const { hostname, port } = url;
  const [scheme, ownScheme] = [schemeOf(url), schemeOf(self)];
  const segments = url.pathname.split('/').map(decodeBytes);
  const isSelf = hostname === self.hostname && port === self.port && schemeMatches(ownScheme, scheme);
  return (expression) => {
    if (expression === '*') return true;
    if (expression.toLowerCase() === "'self'") return isSelf;
    const schemeOnly = SCHEME_SOURCE.exec(expression)?.[1];
    if (schemeOnly) return schemeMatches(schemeOnly.toLowerCase(), scheme);
    const [, schemePart = ownScheme, hostPart, portPart, pathPart] = HOST_SOURCE.exec(expression) ?? [];
    return (
      hostPart !== undefined &&
      schemeMatches(schemePart.toLowerCase(), scheme) &&
      hostMatches(hostPart.toLowerCase(), hostname) &&
      portMatches(portPart, port, scheme) &&
      pathMatches(pathPart, segments)
    );
  };
}

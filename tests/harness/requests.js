const HEADERS = [
  'accept',
  'content-type',
  'cookie',
  'origin',
  'referer',
  'sec-fetch-dest',
  'sec-fetch-mode',
  'sec-fetch-site',
];

/** In no order: some are sent in parallel. */
export function describeRequests(world) {
  const windows = world.requests.filter(
    ({ url }) => /\/(login|continue)\b/.test(url) && !world.fedcmRequests.some((r) => r.url === url),
  );
  const fetches = world.fedcmRequests.map(({ method, url, headers, form }) => {
    const shown = HEADERS.flatMap((name) =>
      headers[name] ? `${name}: ${headers[name].split('; ').sort().join('; ')}` : [],
    );
    return [`${method} ${decodeURI(url)}`, ...shown, JSON.stringify(form)].join(' | ');
  });
  // After a login Chromium fetches these again, or not, depending on timing.
  const isRepeat = (line, index) => /web-identity|config\.json|metadata/.test(line) && fetches.indexOf(line) < index;
  return [
    ...fetches.filter((line, index) => !isRepeat(line, index)),
    ...windows.map(({ url }) => `window ${url}`),
  ].sort();
}

/** Takes what people type: a bare host, a whole URL, spaces around either. */
export function parseOrigin(text: string): string {
  const trimmed = text.trim();
  const url = /\s/.test(trimmed) ? null : URL.parse(trimmed.includes('://') ? trimmed : `https://${trimmed}`);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new Error(`"${trimmed}" is not an origin such as https://idp.example.`);
  return url.origin;
}

/** No email address is longer. */
const MAX_LENGTH = 320;

/**
 * A provider's text as the views show it. Direction controls could make it read as something else. A longer one loses
 * its middle, since two often differ only at the end.
 */
export function plain(text: string): string {
  const kept = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH - 41)}…${text.slice(-40)}` : text;
  return kept.replace(/\s+/g, ' ').replace(/[\p{Bidi_Control}\p{Cc}\p{Cs}]/gu, '');
}

const MAX_LENGTH = 80;

const escaped = (character: string) => `\\u${character.codePointAt(0)?.toString(16).padStart(4, '0')}`;

/** Somebody else's text, for a message: cut short, in quotes, and with the characters that cannot be seen spelled out. */
export function quote(text: string): string {
  const start = text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}…` : text;
  return JSON.stringify(start).replace(/(?! )[\p{C}\p{Z}]/gu, escaped);
}

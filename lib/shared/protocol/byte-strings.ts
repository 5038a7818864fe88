/** Between text and its UTF-8 as one character for each byte, which is how Firefox's APIs pass headers and cookie names. */
export const decodeUtf8 = (bytes: ArrayLike<number>) =>
  new TextDecoder('utf-8', { ignoreBOM: true }).decode(new Uint8Array(bytes));

export const toByteString = (text: string) =>
  Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join('');

export const fromByteString = (bytes: string) =>
  /[\x80-\xff]/.test(bytes) ? decodeUtf8(Array.from(bytes, (char) => char.charCodeAt(0))) : bytes;

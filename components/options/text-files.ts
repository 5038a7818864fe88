import { decodeFile } from '../../lib/shared/text/decode-file.ts';

export function download(name: string, text: string): void {
  const href = URL.createObjectURL(new Blob([text], { type: 'application/json' }));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const readTextFile = async (file: File) => decodeFile(new Uint8Array(await file.arrayBuffer()));

import type { WebRequest } from 'webextension-polyfill';
import { decodeUtf8 } from '../../protocol/byte-strings.ts';
import type { HeaderList } from '../../protocol/wire.ts';
import { decodeHeaderValue } from './by-browser.ts';

/** Chromium gives the bytes of a value that is not UTF-8. Firefox joins repeated `Set-Cookie` headers with line breaks. */
export const toHeaderList = (headers: WebRequest.HttpHeaders = []): HeaderList =>
  headers.flatMap(({ name, value = '', binaryValue }) =>
    (binaryValue ? decodeUtf8(binaryValue) : decodeHeaderValue(value))
      .split('\n')
      .map((line): [string, string] => [name.toLowerCase(), line]),
  );

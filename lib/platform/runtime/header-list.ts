import type { WebRequest } from 'webextension-polyfill';
import { decodeUtf8, fromByteString } from '../../shared/protocol/byte-strings.ts';
import type { HeaderList } from '../../shared/protocol/wire.ts';
import { IS_FIREFOX } from './is-firefox.ts';

/** Firefox gives a character for each byte of a header. Chromium decodes UTF-8. */
const decodeValue = (value: string) => (IS_FIREFOX ? fromByteString(value) : value);

/** Chromium gives the bytes of a value that is not UTF-8. Firefox joins repeated `Set-Cookie` headers with line breaks. */
export const toHeaderList = (headers: WebRequest.HttpHeaders = []): HeaderList =>
  headers.flatMap(({ name, value = '', binaryValue }) =>
    (binaryValue ? decodeUtf8(binaryValue) : decodeValue(value))
      .split('\n')
      .map((line): [string, string] => [name.toLowerCase(), line]),
  );

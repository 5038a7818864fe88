// Odd answers to the command line's requests end as they would in a browser.
import { brotliCompressSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { createNodeSend } from '../../dist/kit/cli/node-send.js';
import { configRequest } from '../../lib/shared/protocol/wire.ts';
import { listen } from '../checker/from-node.js';

const encoded = (name) => ({ 'Content-Encoding': name });

test.for([
  ['Brotli', [200, encoded('br'), brotliCompressSync('{}')], { body: new TextEncoder().encode('{}') }],
  ['an empty gzip body', [401, encoded('gzip')], { status: 401 }],
  ['a broken gzip body', [200, encoded('gzip'), 'plain'], { fault: 'unreachable' }],
  ['a body that grows past the limit', [200, encoded('gzip'), gzipSync(Buffer.alloc(2 ** 21))], { fault: 'too-large' }],
  ['a switch of protocols', [101, { Connection: 'upgrade', Upgrade: 'other' }], { fault: 'unreachable' }],
])('%s', async ([, [status, headers, body], expected]) => {
  let requests = 0;
  const port = await listen((_, response) => ++requests && response.writeHead(status, headers).end(body));
  const answer = await createNodeSend()(configRequest(`http://localhost:${port}/`), new AbortController().signal);
  expect([answer, requests]).toMatchObject([expected, 1]);
});

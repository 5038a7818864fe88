// What the tests of the session URL and of the token share.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { onTestFinished } from 'vitest';
import { createNodeSend } from '../../dist/kit/cli/node-send.js';
import { checkProvider } from '../../dist/lib/tools/checker/check-provider.js';
import { formatExplanation } from '../../lib/shared/messages/log.ts';
import { reached } from '../harness/reached-codes.js';
import { startProvider } from './provider.js';

/** Resolves to the port of a server that lasts as long as the test. */
export async function listen(handler, host = '127.0.0.1') {
  const server = createServer(handler).listen(0, host);
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  return server.address().port;
}

/** A sound provider whose `check` logs in by its session URL. */
export async function startChecked() {
  const provider = await startProvider();
  onTestFinished(provider.close);
  const received = [];
  /** `change` is as the provider's option `tamper`. */
  function tamper(change) {
    provider.idp.configure({ tamper: (response, request) => received.push(request) && change?.(response, request) });
  }
  tamper();
  /** The headers of each request to a path that ends so, in the last check. */
  const headersTo = (end) => received.filter(({ url }) => url.pathname.endsWith(end)).map(({ headers }) => headers);
  async function check(change) {
    received.length = 0;
    const sessionUrl = `${provider.idp.sessionURL(['alice', 'bob'])}&key=S3CRET`;
    const request = { ...provider.request, disconnect: false, sessionUrl, ...change };
    const report = await checkProvider(request, createNodeSend());
    reached(...report.findings.map(({ code }) => code));
    return {
      codes: report.findings.map(({ level, code }) => `${level} ${code}`),
      words: report.findings.map(formatExplanation).join('\n'),
      json: JSON.stringify(report),
      resultOf: (name) => report.checks.find((one) => one.name === name),
    };
  }
  return { ...provider, tamper, headersTo, check };
}

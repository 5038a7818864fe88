// Requests from Node to the test server, whatever host they name.
import { Agent, request } from 'node:https';
import { Readable } from 'node:stream';
import { transfer } from '../../lib/shared/http/transfer.ts';

const MAX_REDIRECTS = 20;

/** The answer's headers, with a pair for each line, as a browser reports them to an extension. */
const headerList = ({ headersDistinct }) =>
  Object.entries(headersDistinct).flatMap(([name, values]) => values.map((value) => [name, value]));

export class Network {
  #agent;

  constructor({ port }) {
    this.#agent = new Agent({ host: '127.0.0.1', port, keepAlive: true, rejectUnauthorized: false });
  }

  /** One request, with exactly the headers given. Node's `fetch` would overwrite `Sec-Fetch-Mode`. */
  send(url, { method = 'GET', headers, body, signal } = {}) {
    const { host, pathname, search } = new URL(url);
    const options = { agent: this.#agent, path: pathname + search, method, headers: { ...headers, host }, signal };
    return new Promise((resolve, reject) => {
      request(options, (message) => {
        const rawHeaders = headerList(message);
        const visible = rawHeaders.filter(([name]) => name !== 'set-cookie');
        const stream = Readable.toWeb(message);
        resolve({ rawHeaders, response: new Response(stream, { status: message.statusCode, headers: visible }) });
      })
        .on('error', reject)
        .end(body);
    });
  }

  /** Follows redirects. `sendHop` makes each request. */
  async follow(start, sendHop) {
    let url = start;
    for (let hops = 0; hops <= MAX_REDIRECTS; hops++) {
      const hop = await sendHop(url);
      const location = hop.response.headers.get('location');
      if (!location) return { ...hop, url };
      await hop.response.arrayBuffer();
      url = new URL(location, url).href;
    }
    throw new Error(`${start} redirects without end.`);
  }

  /** One of the extension's requests, as `lib/platform/requests/own-requests.ts` describes it. */
  exchange = async (wireRequest, signal) => {
    let hop;
    const send = async (url, init) => {
      hop = await this.send(url, init);
      return hop.response;
    };
    return { answer: await transfer(wireRequest, signal, { send }), rawHeaders: hop?.rawHeaders };
  };

  close() {
    this.#agent.destroy();
  }
}

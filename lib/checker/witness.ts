/** Remembers the requests that other checks make, for the checks of the session and the token. */
import { type Answer, readAnswer } from '../protocol/responses.ts';
import type { WireRequest } from '../protocol/wire.ts';
import type { RawSend } from './raw-send.ts';

export class Witness {
  readonly #seen: { request: WireRequest; answer: Answer }[] = [];

  around(send: RawSend): RawSend {
    return async (request, signal) => {
      const answer = await send(request, signal);
      if (request.resource === 'accounts' || request.resource === 'assertion') this.#seen.push({ request, answer });
      return answer;
    };
  }

  /** The first answer of the accounts endpoint to a request with cookies. */
  get accounts(): Answer | undefined {
    return this.#seen.find(({ request }) => request.resource === 'accounts' && request.cookies !== 'none')?.answer;
  }

  /** The form of the last request that got this token, which is given as JSON text. */
  formOf(token: string): URLSearchParams {
    const seen = this.#seen.findLast(({ answer }) => {
      const read = readAnswer(answer);
      return 'json' in read && Object.values(read.json).some((value) => JSON.stringify(value) === token);
    });
    return new URLSearchParams(seen?.request.body);
  }
}

/** Remembers the site's own requests, which other checks make, for the checks of the session and the token. */
import type { Answer } from '../../shared/protocol/responses.ts';
import type { Resource, WireRequest } from '../../shared/protocol/wire.ts';
import type { RawSend } from './raw-send.ts';

export interface Seen {
  request: WireRequest;
  answer: Answer;
  answeredAt: number;
}

export class Witness {
  /** The first request to an endpoint is the site's own. The probes of its guards come later. */
  readonly first: Partial<Record<Resource, Seen>> = {};

  around(send: RawSend): RawSend {
    return async (request, signal) => {
      const answer = await send(request, signal);
      this.first[request.resource] ??= { request, answer, answeredAt: Date.now() };
      return answer;
    };
  }
}

import type { Answer } from '../../shared/protocol/responses.ts';
import type { HeaderList, WireRequest } from '../../shared/protocol/wire.ts';

/**
 * A `Send` for a caller that keeps its own cookies. It sends the `Cookie` in a request's headers, and stores nothing.
 * It gives the headers as they came, with `Set-Cookie`, even of a redirect.
 */
export type RawSend = (request: WireRequest, signal: AbortSignal) => Promise<Answer & { rawHeaders?: HeaderList }>;

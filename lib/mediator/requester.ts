import { standingTo } from '../shared/policy/sites.ts';
import type { Requester } from '../shared/protocol/wire.ts';
import type { Caller } from './environment.ts';

/** In whose name a credentialed request to `idpUrl` is made. */
export const requester = ({ origin }: Caller, idpUrl: string): Requester => ({
  origin,
  ...standingTo(new URL(idpUrl).origin, origin),
});

/** The site's own disconnect, and then the probes of the disconnect endpoint's guards. */
import type { Account } from '../../shared/protocol/accounts.ts';
import type { Config } from '../../shared/protocol/config.ts';
import { disconnectBody, readDisconnect } from '../../shared/protocol/disconnect.ts';
import { isObject } from '../../shared/protocol/members.ts';
import type { Answer } from '../../shared/protocol/responses.ts';
import { accountsRequest, isOk, postRequest } from '../../shared/protocol/wire.ts';
import type { Connect } from './assertion.ts';
import type { Check } from './check.ts';
import { type Checks, guardsOf } from './checks.ts';
import { type Listing, postGuards } from './guards/probes.ts';
import { bodyOf, type Target, tryGuards } from './guards/try-guards.ts';

/** `unknown` is for an account without `approved_clients`, and `gone` for one that is not listed. */
type Standing = 'connected' | 'disconnected' | 'unknown' | 'gone';

/** The id that an answer says was disconnected. */
function namedIn(answer: Answer): string | undefined {
  const id = 'status' in answer && isOk(answer) && bodyOf(answer).account_id;
  return typeof id === 'string' && id ? id : undefined;
}

async function readStanding(check: Check, url: string, { id }: Account): Promise<Standing> {
  const { accounts } = bodyOf(await check.fetch(accountsRequest(url, check.requester(url)), 'for approved_clients'));
  const listed =
    Array.isArray(accounts) && accounts.filter(isObject).find((other) => (other.id ?? other.account_id) === id);
  if (!listed) return 'gone';
  if (!Array.isArray(listed.approved_clients)) return 'unknown';
  return listed.approved_clients.includes(check.options.clientId) ? 'connected' : 'disconnected';
}

interface Situation {
  /** What the provider names when it has disconnected the account. */
  names: string[];
  connect?: Connect;
  /** Given only if `approved_clients` has shown the site's own disconnect. */
  watch?(check: Check): Promise<Standing>;
}

/**
 * An answer may be a polite no-op, and a refusal may come after the deed. So where `approved_clients` shows what has
 * happened, it decides. The account is connected again after each disconnect, or a probe might be refused only
 * because there is nothing left to disconnect.
 */
function judgeByEffect({ names, connect, watch }: Situation): Omit<Target, 'request'> & { prepare: Connect } {
  let standing: Standing = 'disconnected';
  return {
    async prepare(check) {
      if (!connect || standing !== 'disconnected') return;
      await connect(check);
      standing = (await watch?.(check)) === 'connected' ? 'connected' : 'unknown';
    },
    async misdeed({ check, probe, answer }) {
      const named = namedIn(answer);
      const now = standing === 'connected' ? await watch?.(check) : undefined;
      const isSeen = now === 'connected' || now === 'disconnected';
      if (isSeen ? now === 'disconnected' : named) standing = 'disconnected';
      const claim = 'answered that it had disconnected the account';
      // To ignore the hint, and disconnect the session's own account, harms nobody else.
      if (probe.otherAccount) return named === probe.otherAccount ? claim : undefined;
      if (now === 'disconnected') return `disconnected the account${named ? '' : ', though its answer is a refusal'}`;
      // An unknown client has no connection to lose, so only the answer can show that it was accepted.
      const isNoOp = isSeen && probe.code !== 'disconnect-accepts-unknown-client';
      return !isNoOp && named && names.includes(named) ? claim : undefined;
    },
    accepts(answer) {
      standing = 'disconnected';
      return namedIn(answer) !== undefined;
    },
    whyStopped: connect
      ? undefined
      : 'if it refuses an account that is no longer connected, ask for a token too (--assertion), which connects it again',
  };
}

export async function checkDisconnect(
  checks: Checks,
  { accountsEndpoint, disconnectEndpoint: url = '' }: Config,
  account: Account,
  listing: Listing,
  connect?: Connect,
): Promise<void> {
  const own = checks.disconnect;
  const { clientId, rpOrigin } = own.options;
  const skipGuards = (reason: string) => {
    for (const check of guardsOf(checks, 'disconnect')) check.notChecked(reason);
  };
  const watch = (check: Check) => readStanding(check, accountsEndpoint, account);
  const before = await watch(own);
  if (before === 'gone') {
    const reason = 'the accounts endpoint no longer lists the account';
    return own.notChecked(reason) ?? skipGuards(reason);
  }

  const request = postRequest('disconnect', url, own.requester(url), disconnectBody(clientId, account.id));
  const answer = await own.fetch(request);
  readDisconnect(url, answer, rpOrigin, own.validation().problems);
  const named = namedIn(answer);
  const after = named && before === 'connected' ? await watch(own) : undefined;
  if (after === 'connected')
    own.find('warning', 'disconnect-without-effect', `${accountsEndpoint} still lists "${clientId}".`);
  own.done(after === 'disconnected' ? 'the client has left approved_clients' : 'judged by its answer alone');
  if (!named) return skipGuards("the site's own disconnect failed, so a refusal proves nothing");

  const { prepare, ...judges } = judgeByEffect({
    names: [named, account.id],
    connect,
    watch: after === 'disconnected' ? watch : undefined,
  });
  await tryGuards(postGuards(checks, 'disconnect', listing), {
    ...judges,
    request: (check) => prepare(check).then(() => request),
  });
}

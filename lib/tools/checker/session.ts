/** Whether the cookies of the session URL make a session for FedCM's requests, and if not, why. */
import type { Config } from '../../shared/protocol/config.ts';
import { type Answer, readAnswer } from '../../shared/protocol/responses.ts';
import { accountsRequest } from '../../shared/protocol/wire.ts';
import type { Check } from './check.ts';
import type { Checks } from './checks.ts';
import type { Login } from './log-in.ts';
import { reword } from './reword.ts';
import type { LeftOut, ThrowawayJar } from './throwaway-jar.ts';

/** Valid or not, and whether or not a hint rules it out. */
function listsAccount(answer: Answer | undefined): boolean {
  const read = answer && readAnswer(answer);
  return read !== undefined && 'json' in read && Array.isArray(read.json.accounts) && read.json.accounts.length > 0;
}

/** Such an endpoint would list nobody with a session either. */
const isOutOfOrder = (answer: Answer) =>
  'fault' in answer ? answer.fault !== 'redirected' : answer.status >= 500 || [404, 405, 429].includes(answer.status);

function warnOf(check: Check, code: 'cookie-withheld' | 'set-cookie-ignored', cookies: LeftOut[], more = ''): void {
  for (const { name, reason } of cookies) check.find('warning', code, `"${name}": ${reason}.${more}`);
}

/** A session that reaches the accounts endpoint from this site may still miss another endpoint, or other sites. */
async function checkReach(check: Check, jar: ThrowawayJar, config: Config): Promise<void> {
  const { accountsEndpoint: url, idAssertionEndpoint, disconnectEndpoint } = config;
  const { cookies: context } = check.requester(url);
  const unused = new Set(jar.leftOut(new URL(url), context).map(({ name }) => name));
  for (const endpoint of [idAssertionEndpoint, disconnectEndpoint]) {
    const lost = endpoint ? jar.leftOut(new URL(endpoint), context).filter(({ name }) => !unused.has(name)) : [];
    warnOf(check, 'cookie-withheld', lost, ' The accounts endpoint does get it.');
  }

  const { withheld } = jar.select(new URL(url), 'cross-site');
  if (context === 'cross-site' || withheld.length === 0) return;
  const stranger = { origin: check.options.rpOrigin, relation: 'cross-site', cookies: 'cross-site' } as const;
  if (!listsAccount(await check.fetch(accountsRequest(url, stranger))))
    warnOf(check, 'cookie-withheld', withheld, ' This RP is same-site with the provider. No other gets a session.');
}

/** `accounts` is the answer to the first request after the login. Resolves to whether the login gave a session. */
export async function checkSession(
  checks: Checks,
  { end }: Login,
  jar: ThrowawayJar,
  config: Config,
  accounts: Answer | undefined,
): Promise<boolean> {
  const { session: check } = checks;
  const { accountsEndpoint: url } = config;
  check.done();
  if (!jar.hasCookieOfResponse) {
    check.find('error', 'session-url-failed', `${end} It left no cookie.`);
    warnOf(check, 'set-cookie-ignored', jar.refused);
  } else if (listsAccount(accounts)) {
    await checkReach(check, jar, config);
    return true;
  } else if (!accounts || isOutOfOrder(accounts)) {
    check.notChecked('it set a cookie, but the accounts endpoint does not work');
  } else {
    check.find('error', 'session-url-failed', `${end} After that, ${url} lists no account.`);
    // Cookies are named only now. Beside a session that works, a Lax one is usual and does no harm.
    warnOf(check, 'set-cookie-ignored', jar.refused);
    warnOf(check, 'cookie-withheld', jar.leftOut(new URL(url), check.requester(url).cookies));
    // The usual fix points to the log, which has nothing of a check.
    reword(checks.accounts, 'accounts-cookies-withheld', { fix: 'Set the login cookie with SameSite=None; Secure.' });
  }
  return false;
}

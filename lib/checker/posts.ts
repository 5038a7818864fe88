/** The two endpoints that change something, and so are called only when asked for. */
import { redactQuery } from '../diagnostics/redact.ts';
import type { Account } from '../protocol/accounts.ts';
import { type Assertion, assertionBody, disclosureFields, readAssertion } from '../protocol/assertion.ts';
import type { Config } from '../protocol/config.ts';
import { disconnectBody, readDisconnect } from '../protocol/disconnect.ts';
import type { Validation } from '../protocol/problems.ts';
import type { Answer } from '../protocol/responses.ts';
import { postRequest } from '../protocol/wire.ts';
import { chooseAccount, type Session } from './accounts.ts';
import type { Check } from './check.ts';
import type { Checks } from './checks.ts';

/** Never registered with any provider; it appears only in an `Origin` header. */
const STRANGER = 'https://not-your-client.invalid';
const SILENT: Validation = { problems: { fail() {}, warn() {} }, strict: false, earlierDrafts: true };

function askForToken(check: Check, url: string, account: Account, origin: string): Promise<Answer> {
  const { clientId, nonce = crypto.randomUUID(), params } = check.options;
  const body = assertionBody({
    clientId,
    nonce,
    params,
    accountId: account.id,
    disclosureShownFor: account.approvedClients?.includes(clientId) ? [] : disclosureFields(),
    isAutoSelected: false,
    mode: 'passive',
  });
  return check.fetch(postRequest('assertion', url, check.requester(url, origin), body));
}

/** These answers come from a rate limit, a gateway or the network, and do not show that the Origin was checked. */
const saysNothing = (answer: Answer) =>
  'fault' in answer ? answer.fault !== 'redirected' : [429, 502, 503, 504].includes(answer.status);

function judgeStranger(check: Check, url: string, answer: Answer, isOwnAccepted: boolean): void {
  // Read first without the CORS check. A token that was issued for a foreign origin is a finding even if CORS hides it.
  if (readAssertion(url, answer, new URL(url).origin, SILENT)) {
    const isReadable = readAssertion(url, answer, STRANGER, SILENT) !== undefined;
    const detail = `${url} accepted Origin: ${STRANGER}${isReadable ? '' : ', though CORS hides the answer from that site'}.`;
    check.find(isReadable ? 'error' : 'warning', 'assertion-accepts-any-origin', detail);
    check.done();
  } else if (!isOwnAccepted) check.notChecked("the RP's own assertion failed, so a refusal proves nothing");
  else if (saysNothing(answer)) check.notChecked('the provider gave no answer of its own');
  else check.done();
}

async function checkAssertion(own: Check, stranger: Check, url: string, account: Account) {
  const { rpOrigin } = own.options;
  // The request from the foreign origin goes first. If it came second, it might be refused only for reusing the nonce.
  const toStranger = await askForToken(stranger, url, account, STRANGER);
  const answer = await askForToken(own, url, account, rpOrigin);
  const assertion: Assertion | undefined = readAssertion(url, answer, rpOrigin, own.validation());
  if (assertion && 'continueOn' in assertion && new URL(assertion.continueOn).origin !== new URL(url).origin) {
    const evidence = { member: 'continue_on', value: redactQuery(assertion.continueOn) };
    own.find('error', 'continuation-cross-origin', `It is not a page on ${new URL(url).origin}.`, evidence);
  }
  own.done();
  judgeStranger(stranger, url, toStranger, assertion !== undefined);
  return assertion;
}

async function checkDisconnect(check: Check, url: string, account: Account): Promise<void> {
  const { clientId, rpOrigin } = check.options;
  const request = postRequest('disconnect', url, check.requester(url), disconnectBody(clientId, account.id));
  readDisconnect(url, await check.fetch(request), rpOrigin, check.validation().problems);
  check.done();
}

/** Returns the provider's answer to the site's own request for a token. */
export async function checkPosts({ assertion, stranger, disconnect }: Checks, config: Config, session: Session) {
  const { options } = assertion;
  const account = chooseAccount(session, options.account);
  const { idAssertionEndpoint, disconnectEndpoint } = config;
  const obstacle = typeof account === 'string' ? account : 'the config names no usable endpoint';
  for (const check of [assertion, stranger, disconnect]) check.notChecked(obstacle);
  if (options.disconnect && !disconnectEndpoint) disconnect.find('error', 'disconnect-no-endpoint', config.url);
  if (typeof account === 'string') return undefined;
  let answer: Assertion | undefined;
  if (options.assertion && idAssertionEndpoint)
    answer = await checkAssertion(assertion, stranger, idAssertionEndpoint, account);
  if (options.disconnect && disconnectEndpoint) await checkDisconnect(disconnect, disconnectEndpoint, account);
  return answer;
}

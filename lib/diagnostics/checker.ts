import type { CheckReport } from '../messages/log.ts';
import { isSameSite, isWebOrigin, standingTo } from '../policy/sites.ts';
import { readAccounts } from '../protocol/accounts.ts';
import { assertionBody, readAssertion } from '../protocol/assertion.ts';
import { clientMetadataUrl, readClientMetadata } from '../protocol/client-metadata.ts';
import { type Config, readConfig } from '../protocol/config.ts';
import { renamed } from '../protocol/earlier-drafts.ts';
import { readLoginHeader } from '../protocol/login-headers.ts';
import type { Validation } from '../protocol/problems.ts';
import { type Answer, asksForHttpAuthentication, readAnswer } from '../protocol/responses.ts';
import { isPotentiallyTrustworthy, withoutFragment } from '../protocol/urls.ts';
import { checkAgainstWellKnown, readWellKnown, wellKnownUrl } from '../protocol/well-known.ts';
import * as wire from '../protocol/wire.ts';
import { type Code, explain } from './failures.ts';

export interface CheckOptions {
  configUrl: string;
  clientId: string;
  rpOrigin: string;
  /** Asks the provider for a real token, which is thrown away. */
  assertion: boolean;
  strict: boolean;
  earlierDrafts: boolean;
}

/** Never registered with any provider; it appears only in an `Origin` header. */
const STRANGER = 'https://not-your-client.invalid';
const SILENT: Validation = { problems: { fail() {}, warn() {} }, strict: false, earlierDrafts: true };

class Check {
  readonly report: CheckReport = { findings: [], steps: [] };
  readonly options: CheckOptions;
  readonly #send: wire.Send;

  constructor(options: CheckOptions, send: wire.Send) {
    this.options = options;
    this.#send = send;
  }

  find(level: 'error' | 'warning', code: Code, detail: string) {
    const finding = { level, ...explain(code, detail) };
    const known = this.report.findings.some((other) => other.code === code && other.detail === finding.detail);
    if (!known) this.report.findings.push(finding);
  }

  validation(failLevel: 'error' | 'warning' = 'error'): Validation {
    const { strict, earlierDrafts } = this.options;
    const at = (level: 'error' | 'warning') => (code: Code, detail: string) => this.find(level, code, detail);
    return { strict, earlierDrafts, problems: { fail: at(failLevel), warn: at('warning') } };
  }

  requester(url: string, origin = this.options.rpOrigin): wire.Requester {
    return { origin, ...standingTo(new URL(url).origin, this.options.rpOrigin) };
  }

  skip(name: string, reason: string) {
    this.report.steps.push({ name, result: `skipped: ${reason}` });
  }

  async fetch(name: string, request: wire.WireRequest): Promise<Answer> {
    const answer = await this.#send(request, new AbortController().signal);
    const result = 'fault' in answer ? answer.fault : answer.status;
    this.report.steps.push({ name, result: `${result} from ${request.url}` });
    const login = 'fault' in answer ? undefined : readLoginHeader(answer.headers);
    if (login?.earlier) this.find('warning', 'earlier-name', renamed(login.text, `Set-Login: ${login.status}`));
    return answer;
  }
}

async function checkFiles(check: Check, configUrl: string): Promise<Config | undefined> {
  // A same-site RP works without the well-known file, but no other does.
  const ofWellKnown = check.validation(isSameSite(configUrl, check.options.rpOrigin) ? 'warning' : 'error');
  const answer = await check.fetch('well-known', wire.wellKnownRequest(wellKnownUrl(configUrl)));
  const wellKnown = readWellKnown(configUrl, answer, ofWellKnown);
  const config = readConfig(configUrl, await check.fetch('config', wire.configRequest(configUrl)), check.validation());
  if (config && wellKnown) checkAgainstWellKnown(config, wellKnown, ofWellKnown);
  return config;
}

async function checkAccounts(check: Check, url: string) {
  const request = wire.accountsRequest(url, check.requester(url));
  const answer = await check.fetch('accounts', request);
  // With no session there is nothing to list, and saying so is correct.
  const read = readAnswer(answer);
  const empty = 'json' in read && Array.isArray(read.json.accounts) && read.json.accounts.length === 0;
  const isRefused = 'status' in answer && answer.status === 401 && !asksForHttpAuthentication(answer);
  const loggedOut = 'status' in answer && !answer.allCookiesWithheld && (isRefused || empty);
  const accounts = readAccounts(url, answer, check.validation(loggedOut ? 'warning' : 'error'));
  if ('json' in read) {
    const headers = { ...request.headers, 'Sec-Fetch-Dest': 'empty' };
    const unguarded = readAnswer(await check.fetch('accounts, not as FedCM', { ...request, headers }));
    if ('json' in unguarded && Array.isArray(unguarded.json.accounts)) {
      check.find('warning', 'accounts-without-fetch-dest', `${url} answered with Sec-Fetch-Dest: empty.`);
    }
  }
  return accounts;
}

async function checkAssertion(check: Check, url: string, accountId: string) {
  const { clientId, rpOrigin } = check.options;
  const body = assertionBody({ clientId, accountId, disclosureShownFor: [], isAutoSelected: false, mode: 'passive' });
  const post = (name: string, origin: string) =>
    check.fetch(name, wire.postRequest('assertion', url, check.requester(url, origin), body));
  readAssertion(url, await post('assertion', rpOrigin), rpOrigin, check.validation());
  const answer = await post('assertion, from another origin', STRANGER);
  // Read as if same-origin: a token issued to a stranger is worth knowing of, with or without CORS.
  if (readAssertion(url, answer, new URL(url).origin, SILENT)) {
    const readable = readAssertion(url, answer, STRANGER, SILENT) !== undefined;
    check.find(readable ? 'error' : 'warning', 'assertion-accepts-any-origin', `${url} accepted Origin: ${STRANGER}.`);
  }
}

/** Walks a provider's endpoints with the mediator's own requests and validation. Throws on bad input. */
export async function checkProvider(input: CheckOptions, send: wire.Send): Promise<CheckReport> {
  const url = URL.parse(input.configUrl.trim());
  if (!url || !isWebOrigin(url.href)) throw new Error('The config URL must be an absolute http(s) URL.');
  if (!isWebOrigin(input.rpOrigin.trim())) throw new Error('The RP origin must look like https://rp.example.');
  if (!input.clientId) throw new Error('The client id must not be empty.');
  const rpOrigin = new URL(input.rpOrigin).origin;
  const check = new Check({ ...input, rpOrigin }, send);
  if (!isPotentiallyTrustworthy(url)) {
    check.find('error', 'idp-not-trustworthy', url.href);
    return check.report;
  }

  const config = await checkFiles(check, withoutFragment(url.href));
  if (!config?.accountsEndpoint) check.skip('accounts', 'the config names no usable endpoint');
  const [account] = config?.accountsEndpoint ? await checkAccounts(check, config.accountsEndpoint) : [];
  if (config?.clientMetadataEndpoint) {
    const metadataUrl = clientMetadataUrl(config.clientMetadataEndpoint, input.clientId, rpOrigin, rpOrigin);
    const answer = await check.fetch('client metadata', wire.clientMetadataRequest(metadataUrl, rpOrigin));
    readClientMetadata(metadataUrl, answer, check.validation().problems);
  }
  if (!input.assertion) check.skip('assertion', 'not asked for');
  else if (!config?.idAssertionEndpoint) check.skip('assertion', 'the config names no usable endpoint');
  else if (!account) check.skip('assertion', 'no account is signed in');
  else await checkAssertion(check, config.idAssertionEndpoint, account.id);
  return check.report;
}

/** Walks a provider's endpoints with the mediator's own requests and validation. */
import type { CheckReport } from '../messages/check.ts';
import { isWebOrigin } from '../policy/sites.ts';
import type { Account } from '../protocol/accounts.ts';
import type { Assertion } from '../protocol/assertion.ts';
import type { Config } from '../protocol/config.ts';
import { exceededLimit } from '../protocol/json.ts';
import { isPotentiallyTrustworthy, withoutFragment } from '../protocol/urls.ts';
import type { Send } from '../protocol/wire.ts';
import { checkAccounts, checkAccountsGuard, chooseAccount, type Session } from './accounts.ts';
import { Check, type CheckOptions } from './check.ts';
import { checkClientMetadata, checkFiles } from './files.ts';
import { checkIcons, checkPictures } from './images.ts';
import { checkLoginStatus, type KnownStatus } from './login-status.ts';
import { checkPage } from './pages.ts';
import { checkAssertion, checkDisconnect } from './posts.ts';
import { toReport } from './report.ts';

/** In the order of the report. The names are public. */
const NAMES = {
  wellKnown: 'well-known',
  config: 'config',
  accounts: 'accounts',
  guard: 'accounts, not as FedCM',
  metadata: 'client metadata',
  assertion: 'assertion',
  stranger: 'assertion, from another origin',
  disconnect: 'disconnect',
  loginPage: 'login page',
  loginStatus: 'login status',
  icons: 'icons',
  pictures: 'pictures',
  privacy: 'privacy policy',
  terms: 'terms of service',
};

type Checks = Record<keyof typeof NAMES, Check>;

/** As `JSON.stringify` in a page would send it. Throws on bad input. */
export function normalizeParams(text: string): string {
  const limit = exceededLimit(text);
  if (limit) throw new Error(`The text of the params ${limit}.`);
  try {
    return JSON.stringify(JSON.parse(text));
  } catch {
    throw new Error('The params must be JSON, such as {"scope": "openid"}.');
  }
}

function normalize(input: CheckOptions): CheckOptions {
  const url = URL.parse(input.configUrl.trim());
  if (!url || !isWebOrigin(url.href)) throw new Error('The config URL must be an absolute http(s) URL.');
  if (!isWebOrigin(input.rpOrigin.trim())) throw new Error('The RP origin must look like https://rp.example.');
  if (!input.clientId) throw new Error('The client id must not be empty.');
  const params = input.params === undefined ? undefined : normalizeParams(input.params);
  return { ...input, configUrl: withoutFragment(url.href), rpOrigin: new URL(input.rpOrigin).origin, params };
}

async function checkWithSession({ guard, pictures }: Checks, config: Config, session: Session): Promise<void> {
  if (typeof session === 'string') for (const check of [guard, pictures]) check.notChecked(session);
  else {
    await checkAccountsGuard(guard, config);
    await checkPictures(
      pictures,
      session.flatMap(({ picture }) => picture ?? []),
    );
  }
}

async function checkLinks(checks: Checks, config: Config): Promise<void> {
  const metadata = await checkClientMetadata(checks.metadata, config);
  const noLink = metadata ? 'the client metadata has no usable link' : 'there is no client metadata';
  const visit = (check: Check, url: string | undefined, kind: 'login' | 'policy', otherwise: string) =>
    url ? checkPage(check, url, kind) : check.notChecked(otherwise);
  await Promise.all([
    visit(checks.loginPage, config.loginUrl, 'login', 'the config names no usable login_url'),
    visit(checks.privacy, metadata?.privacyPolicyUrl, 'policy', noLink),
    visit(checks.terms, metadata?.termsOfServiceUrl, 'policy', noLink),
    checkIcons(checks.icons, config.icons),
  ]);
}

async function checkPosts({ assertion, stranger, disconnect }: Checks, config: Config, account: Account | string) {
  const { options } = assertion;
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

/** A check that was asked for and did not run is an error, unless another error has said why already. */
function settleOptional(checks: Checks, options: CheckOptions): void {
  const optional = [
    [checks.assertion, options.assertion],
    [checks.stranger, options.assertion],
    [checks.disconnect, options.disconnect],
  ] as const;
  for (const [check, isAsked] of optional) {
    if (!isAsked) check.notChecked('not asked for');
    else if (check.gap && !Object.values(checks).some(({ hasErrors }) => hasErrors)) {
      check.find('error', 'check-not-run', `${check.name}: ${check.gap}.`);
    }
  }
}

/** `findStatus` gives the stored login status, and is absent on the command line. Throws on bad input. */
export async function checkProvider(
  input: CheckOptions,
  send: Send,
  findStatus?: (origin: string) => Promise<KnownStatus>,
): Promise<CheckReport> {
  const options = normalize(input);
  const entries = Object.entries(NAMES).map(([key, name]) => [key, new Check(name, options, send)]);
  const checks = Object.fromEntries(entries) as Checks;
  const all = Object.values(checks);
  for (const check of all) check.notChecked('there is no usable config');

  const url = new URL(options.configUrl);
  let config: Config | undefined;
  if (isPotentiallyTrustworthy(url)) config = await checkFiles(checks.wellKnown, checks.config);
  else {
    checks.config.find('error', 'idp-not-trustworthy', url.href);
    checks.config.done();
  }

  let assertion: Assertion | undefined;
  if (config) {
    const session = await checkAccounts(checks.accounts, config);
    checkLoginStatus(checks.loginStatus, await findStatus?.(url.origin), typeof session !== 'string');
    await checkWithSession(checks, config, session);
    await checkLinks(checks, config);
    assertion = await checkPosts(checks, config, chooseAccount(session, options.account));
  }
  settleOptional(checks, options);
  return toReport(all, !checks.assertion.gap, assertion);
}

/** Walks a provider's endpoints with the mediator's own requests and validation. */
import type { CheckReport } from '../messages/check.ts';
import type { Assertion } from '../protocol/assertion.ts';
import type { Config } from '../protocol/config.ts';
import { isPotentiallyTrustworthy } from '../protocol/urls.ts';
import type { Send } from '../protocol/wire.ts';
import { checkAccounts, checkWithSession } from './accounts.ts';
import type { Check, CheckOptions } from './check.ts';
import { type Checks, createChecks, settleOptional } from './checks.ts';
import { checkClientMetadata, checkFiles } from './files.ts';
import { checkIcons } from './images.ts';
import { normalize } from './input.ts';
import { checkLoginStatus, type KnownStatus } from './login-status.ts';
import { checkPage } from './pages.ts';
import { checkPosts } from './posts.ts';
import { toReport } from './report.ts';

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

/** `findStatus` gives the stored login status, and is absent on the command line. Throws on bad input. */
export async function checkProvider(
  input: CheckOptions,
  send: Send,
  findStatus?: (origin: string) => Promise<KnownStatus>,
): Promise<CheckReport> {
  const options = normalize(input);
  const checks = createChecks(options, send);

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
    assertion = await checkPosts(checks, config, session);
  }
  settleOptional(checks, options);
  return toReport(checks, assertion);
}

/** Walks a provider's endpoints with the mediator's own requests and validation. */
import type { CheckReport } from '../../shared/messages/check.ts';
import type { Assertion } from '../../shared/protocol/assertion.ts';
import type { Config } from '../../shared/protocol/config.ts';
import { isPotentiallyTrustworthy } from '../../shared/protocol/urls.ts';
import { checkAccounts } from './accounts.ts';
import type { Check, CheckOptions } from './check.ts';
import { type Checks, createChecks, settleOptional } from './checks.ts';
import { checkClientMetadata, checkFiles } from './files.ts';
import { checkIcons, checkPictures } from './images.ts';
import { normalize } from './input.ts';
import { logIn } from './log-in.ts';
import { checkAnnouncement, checkLoginStatus, type KnownStatus } from './login-status.ts';
import { checkPage } from './pages.ts';
import { checkPosts } from './posts.ts';
import type { RawSend } from './raw-send.ts';
import { toReport } from './report.ts';
import { ReportSecrets } from './report-secrets.ts';
import { checkSession } from './session.ts';
import { ThrowawayJar } from './throwaway-jar.ts';
import { noteUnverified, refusePlaceholder, verifyToken } from './token.ts';
import { Witness } from './witness.ts';

interface CheckInput extends CheckOptions {
  /** A `Cookie` header: what the provider's host has set before the session URL is opened. */
  cookiesBeforeLogin?: string;
}

/** What the extension has, and the command line does not. */
interface Browser {
  findStatus(origin: string): Promise<KnownStatus>;
  /** Sends without the browser's cookies, and stores none. */
  sendRaw: RawSend;
}

async function checkLinks(checks: Checks, config: Config, send: RawSend): Promise<void> {
  const metadata = await checkClientMetadata(checks.metadata, config);
  const noLink = metadata ? 'the client metadata has no usable link' : 'there is no client metadata';
  const visit = (check: Check, url: string | undefined, kind: 'login' | 'policy', otherwise: string) =>
    url ? checkPage(check, send, url, kind) : check.notChecked(otherwise);
  await Promise.all([
    visit(checks.loginPage, config.loginUrl, 'login', 'the config names no usable login_url'),
    visit(checks.privacy, metadata?.privacyPolicyUrl, 'policy', noLink),
    visit(checks.terms, metadata?.termsOfServiceUrl, 'policy', noLink),
    checkIcons(checks.icons, config.icons),
  ]);
}

/** With a session URL, `send` must add no cookies of its own, and must give raw headers. Throws on bad input. */
export async function checkProvider(
  { cookiesBeforeLogin, ...input }: CheckInput,
  send: RawSend,
  browser?: Browser,
): Promise<CheckReport> {
  const options = normalize(input);
  const { sessionUrl, jwks } = options;
  const url = new URL(options.configUrl);
  const jar = new ThrowawayJar(url.hostname, cookiesBeforeLogin);
  const witness = new Witness();
  const secrets = new ReportSecrets(options);
  const sendWithCookies = secrets.around(sessionUrl ? jar.around(send) : send);
  const checks = createChecks(options, witness.around(sendWithCookies));

  let config: Config | undefined;
  if (isPotentiallyTrustworthy(url)) config = await checkFiles(checks.wellKnown, checks.config);
  else {
    checks.config.find('error', 'idp-not-trustworthy', url.href);
    checks.config.done();
  }

  let assertion: Assertion | undefined;
  if (config) {
    // Not before there is a config, since a session URL may work only once.
    const login = sessionUrl && (await logIn(checks.session, sendWithCookies, sessionUrl));
    const session = await checkAccounts(checks.accounts, config);
    if (login) {
      const hasSession = await checkSession(checks, login, jar, config, witness.first.accounts?.answer);
      checkAnnouncement(checks.loginStatus, login, hasSession);
    } else checkLoginStatus(checks.loginStatus, await browser?.findStatus(url.origin), typeof session !== 'string');
    if (typeof session === 'string') checks.pictures.notChecked(session);
    else await checkPictures(checks.pictures, session.accounts);
    await checkLinks(
      checks,
      config,
      browser?.sendRaw ?? ((page, signal) => send({ ...page, cookies: 'none' }, signal)),
    );
    assertion = await checkPosts(checks, config, session);
    const accountIds = typeof session === 'string' ? [] : session.accounts.map(({ id }) => id);
    if (jwks) await verifyToken(checks.token, jwks, assertion, witness.first.assertion, accountIds);
    else refusePlaceholder(checks.token, assertion);
  }
  settleOptional(checks, options);
  if (!jwks) noteUnverified(checks.token, assertion);
  return secrets.hideIn(toReport(checks, assertion));
}

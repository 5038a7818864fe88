// The checker against one defect at a time: from Node, as on the command line, and in each browser.
import { describe, expect, onTestFinished, test } from 'vitest';
import { createNodeSend } from '../../dist/kit/cli/node-send.js';
import { checkProvider } from '../../dist/lib/tools/checker/check-provider.js';
import { formatExplanation } from '../../lib/shared/messages/log.ts';
import { inEachBrowser } from '../harness/browsers.js';
import { reached } from '../harness/reached-codes.js';
import { FULL_ONLY } from '../harness/suite.js';
import { DEFECTS, QUIRKS } from './defects.js';
import { startProvider } from './provider.js';

async function start() {
  const provider = await startProvider();
  onTestFinished(provider.close);
  return provider;
}

const gist = ({ findings }) => findings.map(({ level, code }) => `${level} ${code}`);
const namesWith = ({ checks }, status) => checks.filter((check) => check.status === status).map(({ name }) => name);

async function expectOnlyThatDefect(provider, check, [defect, finding, says, where, how]) {
  provider.plant(where, how);
  if (typeof where === 'function') where(provider.pages);
  const report = await check();
  for (const path in provider.pages) delete provider.pages[path];
  expect.soft(gist(report), defect).toEqual([finding]);
  expect.soft(report.findings.map(formatExplanation).join('\n'), defect).toMatch(says);
  expect.soft(JSON.stringify(report), defect).not.toMatch(/S3CRET|eyJ|session-\d+=/);
  expect.soft(namesWith(report, 'passed'), defect).not.toContain(report.findings[0]?.check);
  if (finding.startsWith('error'))
    expect.soft(namesWith(report, 'failed'), defect).toEqual([report.findings[0]?.check]);
  const { passed, failed, notChecked } = report.summary;
  expect.soft(passed + failed + notChecked, defect).toBe(report.checks.length);
  reached(...report.findings.map(({ code }) => code));
}

async function expectNoFinding(provider, check, [quirk, where, how]) {
  provider.plant(where, how);
  expect.soft((await check()).findings, quirk).toEqual([]);
}

/** A whole check is some 100 requests, so most tests take a row only as far as its subject. */
const STAGES = {
  reading: { assertion: false, disconnect: false },
  assertion: { assertion: true, disconnect: false },
  disconnect: { assertion: true, disconnect: true },
};
const stageOf = (row) => ['disconnect', 'assertion'].find((name) => row.join().includes(name)) ?? 'reading';

describe('from Node', () => {
  const check = ({ request, cookie }, change) => checkProvider({ ...request, ...change }, createNodeSend(cookie));

  test('a sound provider passes all that a command line can see', async () => {
    const report = await check(await start(), { otherAccount: 'carol' });
    expect(report.findings).toEqual([]);
    expect(namesWith(report, 'not-checked')).toEqual(['session', 'token', 'login status']);
    expect(report.summary).toEqual({ passed: 24, failed: 0, notChecked: 3, verdict: 'The provider issued a token.' });
  });

  test('the test provider passes every guard when it asks for consent, and when a client id is a URL', async () => {
    const provider = await start();
    provider.idp.configure({ continuation: true, urlClients: true });
    for (const clientId of ['shop', `${provider.request.rpOrigin}/`]) {
      const { findings, summary } = await check(provider, { clientId, otherAccount: 'carol' });
      expect([gist({ findings }), summary.verdict]).toEqual([[], expect.stringContaining('asked to continue')]);
    }
  });

  test.for(DEFECTS)('%s is %s', async (row) => {
    const provider = await start();
    await expectOnlyThatDefect(provider, () => check(provider, STAGES[stageOf(row)]), row);
  });

  test.for(DEFECTS)('in a whole check too, %s is only %s', FULL_ONLY, async (row) => {
    const provider = await start();
    await expectOnlyThatDefect(provider, () => check(provider), row);
  });

  test.for(QUIRKS)('%s is no defect', async (row) => {
    const provider = await start();
    await expectNoFinding(provider, () => check(provider), row);
  });

  test('nothing that changes state is sent unless it is asked for, and the verdict says so', async () => {
    const provider = await start();
    const report = await check(provider, { assertion: false, disconnect: false });
    expect(provider.idp.requests.filter(({ method }) => method === 'POST')).toEqual([]);
    expect(report.checks).toContainEqual({ name: 'assertion', status: 'not-checked', reason: 'not asked for' });
    expect(report.summary.verdict).toContain('does not show that signing in works');
  });

  test('a login page that never stops redirecting is not checked', async () => {
    const provider = await start();
    provider.plant('/login', { status: 302, headers: { Location: '/login' } });
    const report = await check(provider);
    expect([gist(report), namesWith(report, 'not-checked')]).toEqual([
      [],
      ['session', 'token', 'login page', 'login status'],
    ]);
  });

  test('an icon too small for Chromium is named', async () => {
    const provider = await start();
    provider.plant('/fedcm/config.json', (json) => ({
      json: { ...json, branding: { icons: [{ url: '/icon.png', size: 32 }] } },
    }));
    expect(gist(await check(provider))).toEqual(['warning image-mismatch', 'warning chromium-differs']);
  });

  test('so is one whose URL has no file ending, which Chromium does not fetch', async () => {
    const provider = await start();
    const icon = Buffer.from(await (await fetch(`${provider.idp.origin}/icon.png`)).arrayBuffer());
    const tamper = (response, { url }) =>
      url.pathname === '/logo'
        ? { headers: { 'Content-Type': 'image/png' }, body: icon }
        : {
            ...response,
            body: url.pathname.endsWith('.json') ? response.body.replace('icon.png', 'logo') : response.body,
          };
    provider.idp.configure({ tamper });
    expect((await check(provider)).findings).toMatchObject([
      { code: 'chromium-differs', detail: expect.stringContaining('/logo') },
    ]);
  });

  test('failures that follow from the made-up client id say so first, and no others do', async () => {
    const provider = await start();
    provider.plant('/login', { status: 404 });
    const { findings } = await check(provider, { clientId: 'fedcm-mediator-check' });
    expect(findings.map(({ code, cause }) => [code, cause.startsWith('The checker made up the client id')])).toEqual([
      ['client-metadata-failed', true],
      ['assertion-error', true],
      ['disconnect-http-error', true],
      ['login-url-failed', false],
    ]);
  });
});

/** What the guards go by, without the random values. */
const guardedParts = (requests) =>
  requests
    .filter(({ path }) => /accounts|assertion|disconnect/.test(path))
    .map(({ method, path, headers: { cookie, origin, 'sec-fetch-dest': dest }, form }) =>
      JSON.stringify([
        method,
        path,
        cookie?.split('=').at(-1),
        origin,
        dest,
        form.client_id,
        form.account_id,
        form.account_hint,
      ]).replace(/[\da-f]{8}-[\da-f-]{27}/g, 'random'),
    );

inEachBrowser((it) => {
  async function logIn(t, s) {
    const provider = await start();
    await t.page.goto(provider.idp.sessionURL(['alice', 'bob']));
    return [provider, (change) => s.command('checkProvider', { ...provider.request, ...change })];
  }

  it.chromium('a sound provider passes every check, and each probe arrives as it was meant', async (t, _, s) => {
    const [provider, check] = await logIn(t, s);
    expect(await check()).toMatchObject({ findings: [], summary: { passed: 25, failed: 0, notChecked: 2 } });
    const inBrowser = provider.idp.requests.splice(0);
    await checkProvider(provider.request, createNodeSend(provider.cookie));
    expect(guardedParts(inBrowser)).toEqual(guardedParts(provider.idp.requests));
    for (const row of QUIRKS.filter((row) => stageOf(row) === 'reading'))
      await expectNoFinding(provider, () => check(STAGES.reading), row);
  });

  for (const [stage, asked] of Object.entries(STAGES))
    it.slow(`each planted defect is reported, and nothing else: ${stage}`, async (t, _, s) => {
      const [provider, check] = await logIn(t, s);
      const isOfStage = (row) => stageOf(row) === stage;
      for (const row of DEFECTS.filter(isOfStage)) await expectOnlyThatDefect(provider, () => check(asked), row);
      for (const row of QUIRKS.filter(isOfStage)) await expectNoFinding(provider, () => check(asked), row);
    });

  it.firefox('a provider that has never set a login status is told that it locks users out', async (t, _, s) => {
    const provider = await start();
    const { idp, request } = provider;
    const check = () => s.command('checkProvider', { ...request, assertion: false, disconnect: false });
    expect(namesWith(await check(), 'not-checked')).toContain('login status');

    // A visit to a site before the login, and then a login without Set-Login.
    await t.page.goto(request.rpOrigin);
    const options = JSON.stringify({ identity: { providers: [{ configURL: idp.configURL, clientId: 'shop' }] } });
    await t.page.evaluate(`navigator.credentials.get(${options}).catch(() => {})`);
    provider.plant('/session', { headers: { 'Set-Login': null } });
    await t.page.goto(idp.sessionURL(['alice']));
    expect((await check()).findings).toMatchObject([
      { code: 'login-status-never-set', detail: expect.stringContaining('locked out now') },
    ]);
    reached('login-status-never-set');

    provider.plant('/nowhere');
    await t.page.evaluate(`fetch('/session?account=alice').then(() => {})`);
    expect(gist(await check())).toEqual(['warning chromium-differs']);
    // The status is the same, and only the way that it was set is new.
    await t.page.goto(idp.sessionURL(['alice']));
    expect(gist(await check())).toEqual([]);
  });
});

import { setImmediate as settle } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { rejectionDelay } from '../../lib/mediator/rejection-delay.ts';
import { withConnection } from '../../lib/state/site.ts';
import { check } from '../harness/property.js';
import { createBrowser, document, IDP, RP } from './slow-browser.js';

const [ACCOUNTS, FORMER] = [`${IDP}/a`, `${IDP}/former`];
/** No connection, or one that remembers no accounts URL, the right one, or one that the config no longer names. */
const connection = fc.constantFrom(undefined, {}, { accountsUrl: ACCOUNTS }, { accountsUrl: FORMER });

/** Without silent access, which would let the page learn of a login by signing in. */
const connect = (profile, remembered) =>
  remembered &&
  profile.updateSite(RP, (site) =>
    withConnection(site, { rp: RP, idp: IDP, accountId: 'a', lastUsed: 1, ...remembered }),
  );

const event = fc.oneof(
  { weight: 14, arbitrary: fc.record({ finish: fc.nat(3), pick: fc.nat(11) }) },
  {
    weight: 2,
    arbitrary: fc.record({
      mode: fc.constantFrom('active', 'passive'),
      mediation: fc.constantFrom('optional', 'required', 'silent'),
      isInPress: fc.boolean(),
    }),
  },
  { weight: 1, arbitrary: fc.constantFrom({ abort: 0 }, { abort: 1 }, { dismiss: true }, { gone: true }) },
);

test('under any order of events each call settles exactly once, and leaves no window', async () => {
  const seen = new Set();
  await check(
    fc.asyncProperty(
      fc.array(event, { minLength: 10, maxLength: 60, size: 'max' }),
      connection,
      fc.boolean(),
      async (events, remembered, isAutomated) => {
        const { session, profile, replies, uis, finishOne } = createBrowser({}, { isHidden: true, isAutomated });
        await connect(profile, remembered);
        let calls = 0;
        for (const next of [{ mode: 'passive', mediation: 'optional' }, ...events]) {
          const call = {
            method: 'get',
            providers: [{ configURL: `${IDP}/config`, clientId: 'c' }],
            context: 'signin',
            notes: [],
            ...next,
          };
          if (next.mode) void session.receive({ id: ++calls, call, document, isInPress: next.isInPress });
          if ('finish' in next) finishOne(next.finish, next.pick);
          if ('abort' in next) void session.receive({ id: calls - next.abort, abort: true });
          if (next.dismiss) uis.at(-1)?.dismiss();
          if (next.gone) session.end();
          await settle();
          expect(uis.filter(({ closed }) => !closed.aborted).length).toBeLessThanOrEqual(1);
        }
        for (let steps = 0; steps < 500 && finishOne(0, 0); steps++) {
          // A dialog that is never given a valid choice waits for the user to close it.
          if (steps % 20 === 19) uis.at(-1)?.dismiss();
          await settle();
        }
        expect(replies.map(({ id }) => id).sort((a, b) => a - b)).toEqual(
          Array.from({ length: calls }, (_, index) => index + 1),
        );
        expect(uis.every(({ closed, isReleased }) => closed.aborted && isReleased)).toBe(true);
        for (const { outcome } of replies) seen.add(outcome.error?.name ?? 'credential');
      },
    ),
  );
  expect([...seen].sort()).toEqual([
    'AbortError',
    'IdentityCredentialError',
    'NetworkError',
    'NotAllowedError',
    'credential',
    'postponed',
  ]);
});

test('an abort is answered though the caller cannot be identified, and later calls keep their order', async () => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => vi.useRealTimers());
  const { session, profile, replies, finishOne } = createBrowser({});
  const providers = [{ configURL: `${IDP}/config`, clientId: 'c' }];
  const get = { method: 'get', providers, context: 'signin', mode: 'passive', mediation: 'optional', notes: [] };
  const calls = [{ method: 'setStatus', status: 'logged-in' }, get, { method: 'setStatus', status: 'logged-out' }];
  for (const [id, call] of calls.entries()) void session.receive({ id, call, document });
  void session.receive({ id: 1, abort: true });
  await vi.advanceTimersByTimeAsync(2000);
  expect(replies).toMatchObject([{ id: 1, outcome: { error: { name: 'AbortError' } } }]);
  for (const which of [2, 0]) {
    finishOne(which);
    await settle();
  }
  expect(replies.map(({ id }) => id)).toEqual([1, 0, 2]);
  expect(await profile.getLoginStatus(RP)).toMatchObject({ status: 'logged-out' });
});

test('an abort comes too late for a call that fails at once, even if it arrives before that call has started', async () => {
  const { session, replies, finishAll } = createBrowser({ rejectionDelay: false });
  const providers = [{ configURL: `${IDP}/config`, clientId: 'c' }];
  for (const [id, mediation] of ['silent', 'optional'].entries()) {
    const call = { method: 'get', providers, context: 'signin', mode: 'passive', mediation, notes: [] };
    void session.receive({ id, call, document });
    void session.receive({ id, abort: true });
    await settle();
    finishAll('start');
    await settle();
  }
  expect(replies.map(({ outcome }) => outcome.error.name)).toEqual(['NetworkError', 'AbortError']);
});

const OWN = 'https://own.example';

/** A page that also names a provider of its own, and so decides when and how that one answers. */
const move = fc.oneof(
  { weight: 4, arbitrary: fc.record({ answer: fc.constantFrom(OWN, IDP), pick: fc.nat(12) }) },
  { weight: 2, arbitrary: fc.constantFrom({ answer: 'start' }, { answer: 'timer' }) },
  fc.record({
    idps: fc.constantFrom([IDP], [IDP, OWN], [OWN, IDP]),
    mediation: fc.constantFrom('optional', 'required', 'silent'),
  }),
  fc.constant({ abort: true }),
);

/** All that the page and its own server see after each move, while the user does nothing. */
async function observe(status, moves, registered, remembered, isAutomated) {
  const { session, profile, replies, uis, printed, sent, finishAll } = createBrowser(
    { proposals: Boolean(registered) },
    { isHidden: true, isAutomated },
  );
  await profile.updateRegistrations(() => (registered ?? []).map((configUrl) => ({ configUrl, at: 1 })));
  await profile.setLoginStatus(IDP, status, 'header');
  await connect(profile, remembered);
  const seen = [];
  let calls = 0;
  for (const { idps, mediation, abort, answer, pick } of moves) {
    const providers = idps?.map((idp) => ({
      configURL: registered && idp === IDP ? 'any' : `${idp}/config`,
      clientId: 'c',
    }));
    const call = { method: 'get', providers, context: 'signin', mode: 'passive', mediation, notes: [] };
    if (idps) void session.receive({ id: ++calls, call, document });
    if (abort) for (let id = 1; id <= calls; id++) void session.receive({ id, abort });
    if (answer) finishAll(answer, pick);
    await settle();
    const abandoned = uis.filter((ui) => ui.isAdmitted && ui.isAbandoned).length;
    const boxes = uis.map(({ isReleased }) => isReleased);
    seen.push(structuredClone({ replies, printed, abandoned, boxes, own: sent.filter((url) => url.startsWith(OWN)) }));
  }
  return seen;
}

test('until the user acts, nothing that a page can see depends on a login status', async () => {
  const names = new Set();
  await check(
    fc.asyncProperty(
      fc.array(move, { minLength: 10, maxLength: 40, size: 'max' }),
      connection,
      fc.boolean(),
      async (moves, remembered, isAutomated) => {
        const observeWith = (status) => observe(status, moves, undefined, remembered, isAutomated);
        const loggedOut = await observeWith('logged-out');
        for (const status of ['logged-in', 'unknown']) expect(await observeWith(status)).toEqual(loggedOut);
        for (const { outcome } of loggedOut.at(-1).replies) names.add(outcome.error.name);
        if (loggedOut.at(-1).own.some((url) => url.endsWith('.png')))
          names.add(`a picture for a script: ${isAutomated}`);
      },
    ),
  );
  expect([...names].sort()).toEqual(['AbortError', 'NotAllowedError', 'a picture for a script: true']);
});

test('nor on which providers are registered', async () => {
  const seen = new Set();
  await check(
    fc.asyncProperty(
      fc.array(move, { minLength: 10, maxLength: 40, size: 'max' }),
      fc.boolean(),
      async (moves, isAutomated) => {
        const withNone = await observe('logged-in', moves, [], undefined, isAutomated);
        for (const status of ['logged-in', 'logged-out'])
          expect(await observe(status, moves, [`${IDP}/config`, `${IDP}/second`], undefined, isAutomated)).toEqual(
            withNone,
          );
        for (const { outcome } of withNone.at(-1).replies) seen.add(outcome.error.name);
      },
    ),
  );
  expect([...seen].sort()).toEqual(['AbortError', 'NotAllowedError']);
});

const answer = fc.record({
  to: fc.constantFrom('https://idp.example/.well-known/web-identity', `${IDP}/config`, ACCOUNTS, FORMER),
  pick: fc.oneof({ weight: 4, arbitrary: fc.nat(2) }, fc.nat(12)),
});

/** One call whose requests are answered in this order. The accounts URL answers the same whenever it is asked. */
async function visit({ status, remembered, strict, answers }) {
  const { session, profile, replies, uis, requests, finishAll } = createBrowser({ strict }, { isAutomated: true });
  await profile.setLoginStatus(IDP, status, 'header');
  await connect(profile, remembered);
  const providers = [{ configURL: `${IDP}/config`, clientId: 'c' }];
  const call = { method: 'get', providers, context: 'signin', mode: 'passive', mediation: 'required', notes: [] };
  void session.receive({ id: 1, call, document });
  await settle();
  finishAll('start');
  await settle();
  const first = requests.map(({ url, cookies }) => ({ url, hasCookies: cookies !== 'none' }));
  const pickFor = (url) => answers.find(({ to }) => to === url)?.pick ?? 0;
  for (const url of [...answers.map(({ to }) => to), ...first.map(({ url }) => url), ACCOUNTS, 'user']) {
    finishAll(url, pickFor(url));
    await settle();
  }
  const login = await profile.getLoginStatus(IDP);
  return {
    first,
    end: { replies, status: login?.status, views: uis[0].views.filter(({ type }) => type !== 'Loading') },
  };
}

test('an early accounts request goes only to a connected provider, and changes no outcome or login status', async () => {
  const seen = new Set();
  const status = fc.constantFrom('logged-in', 'logged-in', 'unknown', 'logged-out');
  const strict = fc.constantFrom(false, false, true);
  await check(
    fc.asyncProperty(
      fc.record({ status, remembered: connection, strict, answers: fc.array(answer) }),
      async (input) => {
        const { first, end } = await visit(input);
        const mayKnow = input.remembered !== undefined && !input.strict && input.status !== 'logged-out';
        const early = first.filter(({ hasCookies }) => hasCookies).map(({ url }) => url);
        expect(early).toEqual(mayKnow ? Object.values(input.remembered) : []);
        expect(end).toEqual((await visit({ ...input, remembered: input.remembered && {} })).end);
        for (const url of early) seen.add(`${url} ${end.views.length > 0 ? 'shown' : 'failed'}`);
      },
    ),
  );
  expect([...seen].sort()).toEqual([`${ACCOUNTS} failed`, `${ACCOUNTS} shown`, `${FORMER} failed`, `${FORMER} shown`]);
});

test('the rejection delay is log-normal with mu 8.6 and sigma 1.4, up to a minute', () => {
  const grid = Array.from({ length: 200 }, (_, index) => (index + 0.5) / 200);
  const delays = grid.flatMap((a) => grid.map((b) => rejectionDelay([b, a].pop.bind([b, a])))).sort((a, b) => a - b);
  expect(Math.log(delays[delays.length / 2])).toBeCloseTo(8.6, 1);
  expect(Math.log(delays[Math.round(delays.length * 0.1587)])).toBeCloseTo(8.6 - 1.4, 1);
  expect(delays.at(-1)).toBe(60_000);
});

import { setImmediate as settle } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { abortable } from '../../lib/async/abortable.ts';
import { Trace } from '../../lib/diagnostics/trace.ts';
import { DocumentSession } from '../../lib/mediator/document-session.ts';
import { rejectionDelay } from '../../lib/mediator/rejection-delay.ts';
import { DEFAULT_SETTINGS } from '../../lib/messages/settings.ts';
import { check } from '../harness/property.js';
import { memoryProfile, response } from './fixtures.js';

const [RP, IDP] = ['https://rp.example', 'https://idp.example'];
const CORS = {
  headers: [
    ['access-control-allow-origin', RP],
    ['access-control-allow-credentials', 'true'],
  ],
};
const document = { origin: RP, url: RP, activation: true, metaCsp: [] };
const ANSWERS = {
  'well-known': [{ provider_urls: ['/config'] }],
  config: [{ accounts_endpoint: '/a', id_assertion_endpoint: '/t', login_url: '/l', supports_use_other_account: true }],
  accounts: [
    { accounts: [{ id: 'a', name: 'A' }] },
    { accounts: ['a', 'b'].map((id) => ({ id, name: id })) },
    { accounts: [] },
  ],
  assertion: [{ token: 't' }, { continue_on: '/c' }, { error: {} }],
};
const CHOICES = [
  { action: 'account', account: 0 },
  { action: 'account', account: 0 },
  { action: 'login', provider: 0 },
  { action: 'account', account: 9 },
  { action: 'back' },
];

/** A browser in which nothing happens until the test lets one waiting thing finish. */
function createBrowser() {
  const { profile } = memoryProfile();
  const [waiting, replies, uis] = [[], [], []];
  const wait = (outcome, signal) => {
    const promise = new Promise((resolve) => waiting.push({ signal, finish: (pick) => resolve(outcome(pick)) }));
    return signal ? abortable(promise, signal) : promise;
  };
  const trace = () => new Trace({ api: 'get', origin: RP, topOrigin: RP, revealSecrets: false });
  const send = ({ resource }, signal) =>
    wait(
      (pick) =>
        pick === 11
          ? { fault: 'unreachable', detail: '' }
          : response(ANSWERS[resource][pick % ANSWERS[resource].length], CORS),
      signal,
    );
  const clock = { now: () => 1, random: () => 0.5, sleep: (_, signal) => wait(() => {}, signal) };
  const caller = { origin: RP, topOrigin: RP, ancestors: [], activation: true, connectDirectives: [] };

  function createUi(_, __, dismiss) {
    const closed = new AbortController();
    const ui = {
      dismiss,
      closed: closed.signal,
      show: () => Object.assign(ui, { wasShown: true }),
      ask: () => ui.show() && wait((pick) => CHOICES[pick % CHOICES.length], closed.signal),
      openProviderPage: () =>
        wait(async (pick) => {
          if (pick % 4 > 0) await profile.setLoginStatus(IDP, 'logged-in', 'script');
          return [{ by: 'user' }, { by: 'close' }, { by: 'close' }, { by: 'resolve', token: '1' }][pick % 4];
        }, closed.signal),
      openLink() {},
      close: () => queueMicrotask(() => closed.abort()),
    };
    uis.push(ui);
    return ui;
  }

  const session = new DocumentSession({
    slot: {},
    environment: () => wait(() => ({ caller, settings: DEFAULT_SETTINGS, profile, send, clock, trace: trace() })),
    trace,
    createUi,
    endProviderPage: async () => false,
    reply: (id, outcome) => replies.push({ id, outcome }),
  });
  const finishOne = (which, pick) => {
    const live = waiting.filter(({ signal }) => !signal?.aborted);
    const one = live[which % live.length];
    if (one) waiting.splice(waiting.indexOf(one), 1)[0].finish(pick);
    return one;
  };
  return { session, replies, uis, finishOne };
}

const event = fc.oneof(
  { weight: 14, arbitrary: fc.record({ finish: fc.nat(3), pick: fc.nat(11) }) },
  {
    weight: 2,
    arbitrary: fc.record({
      mode: fc.constantFrom('active', 'passive'),
      mediation: fc.constantFrom('optional', 'required', 'silent'),
    }),
  },
  { weight: 1, arbitrary: fc.constantFrom({ abort: 0 }, { abort: 1 }, { dismiss: true }, { gone: true }) },
);

test('under any order of events each call settles exactly once, and leaves no window', async () => {
  const seen = new Set();
  await check(
    fc.asyncProperty(fc.array(event, { minLength: 10, maxLength: 60, size: 'max' }), async (events) => {
      const { session, replies, uis, finishOne } = createBrowser();
      let calls = 0;
      for (const next of [{ mode: 'passive', mediation: 'optional' }, ...events]) {
        const call = {
          method: 'get',
          providers: [{ configURL: `${IDP}/config`, clientId: 'c' }],
          context: 'signin',
          notes: [],
          ...next,
        };
        if (next.mode) void session.receive({ id: ++calls, call, document });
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
      expect(uis.every(({ closed }) => closed.aborted)).toBe(true);
      for (const { outcome } of replies) seen.add(outcome.error?.name ?? 'credential');
    }),
  );
  expect([...seen].sort()).toEqual([
    'AbortError',
    'IdentityCredentialError',
    'NetworkError',
    'NotAllowedError',
    'credential',
  ]);
});

test('the rejection delay is log-normal with mu 8.6 and sigma 1.4, up to a minute', () => {
  const grid = Array.from({ length: 200 }, (_, index) => (index + 0.5) / 200);
  const delays = grid.flatMap((a) => grid.map((b) => rejectionDelay([b, a].pop.bind([b, a])))).sort((a, b) => a - b);
  expect(Math.log(delays[delays.length / 2])).toBeCloseTo(8.6, 1);
  expect(Math.log(delays[Math.round(delays.length * 0.1587)])).toBeCloseTo(8.6 - 1.4, 1);
  expect(delays.at(-1)).toBe(60_000);
});

import { DocumentSession } from '../../lib/mediator/document-session.ts';
import { PendingDisconnects } from '../../lib/mediator/pending-disconnects.ts';
import { MAX_REJECTION_DELAY_MS } from '../../lib/mediator/rejection-delay.ts';
import { abortable } from '../../lib/shared/async/abortable.ts';
import { Trace } from '../../lib/shared/diagnostics/trace.ts';
import { DEFAULT_SETTINGS } from '../../lib/shared/settings.ts';
import { createStatusTries } from '../../lib/state/status-tries.ts';
import { memoryArea, memoryProfile, response } from './fixtures.js';

export const [RP, IDP] = ['https://rp.example', 'https://idp.example'];
const CORS = {
  headers: [
    ['access-control-allow-origin', RP],
    ['access-control-allow-credentials', 'true'],
  ],
};
export const document = { origin: RP, url: RP, activation: true, metaCsp: [] };
const ANSWERS = {
  'well-known': [{ provider_urls: ['/config'] }],
  config: [{ accounts_endpoint: '/a', id_assertion_endpoint: '/t', login_url: '/l', supports_use_other_account: true }],
  accounts: [
    { accounts: [{ id: 'a', name: 'A', picture: 'ORIGIN/a.png' }] },
    { accounts: ['a', 'b'].map((id) => ({ id, name: id })) },
    { accounts: [] },
  ],
  picture: [{}],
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
export function createBrowser(variations, settings, { isHidden = false, isAutomated = false } = {}) {
  const { profile } = memoryProfile();
  const statusTries = createStatusTries(memoryArea(), 'default');
  const [waiting, replies, uis, printed, sent, requests] = [[], [], [], [], [], []];
  const wait = (outcome, signal, kind, url) => {
    const promise = new Promise((resolve, reject) => {
      const finish = (pick) => Promise.resolve(pick).then(outcome).then(resolve, reject);
      waiting.push({ signal, kind, url, finish });
    });
    return signal ? abortable(promise, signal) : promise;
  };
  const print = (level, text) => printed.push([level, text]);
  const trace = () => new Trace({ api: 'get', origin: RP, topOrigin: RP, revealSecrets: false, print });
  function send(request, signal) {
    const { resource, url } = request;
    requests.push(request);
    const { origin } = new URL(url);
    sent.push(url);
    function answer(pick) {
      if (pick === 12) throw new Error('A browser API failed.');
      if (pick === 11) return { fault: 'unreachable', detail: '' };
      const json = ANSWERS[resource][pick % ANSWERS[resource].length];
      return response(JSON.stringify(json).replace('ORIGIN', origin), CORS);
    }
    return wait(answer, signal, origin, url);
  }
  // The rejection delay stands for the time that a user takes, and is the only wait of a fractional length. A call
  // rests only after the longest such delay.
  const sleep = (ms, signal) =>
    wait(() => {}, signal, Number.isInteger(ms) && ms <= MAX_REJECTION_DELAY_MS ? 'timer' : 'user');
  const clock = { now: () => 1, random: () => 0.5, sleep };
  const caller = {
    origin: RP,
    topOrigin: RP,
    ancestors: [],
    activation: true,
    isAutomated,
    connectDirectives: [],
    connectionAllowlists: [],
  };

  function createUi(_, __, dismiss) {
    const closed = new AbortController();
    const ui = {
      dismiss,
      views: [],
      isOnlyAnnounced: true,
      closed: closed.signal,
      admit: async () => Object.assign(ui, { isAdmitted: true }).isAdmitted,
      abandon: () => Object.assign(ui, { isAbandoned: true }),
      addPicture() {},
      show: (view) => ui.views.push(view) && Object.assign(ui, { wasShown: true }),
      ask: (view) => ui.show(view) && wait((pick) => CHOICES[pick % CHOICES.length], closed.signal),
      offer: (view) => ui.show(view) && wait(() => {}, closed.signal, 'user'),
      withdraw: () => Object.assign(ui, { wasShown: false }),
      openProviderPage: () =>
        wait(async (pick) => {
          if (pick % 4 > 0) await profile.setLoginStatus(IDP, 'logged-in', 'script');
          return [{ by: 'user' }, { by: 'close' }, { by: 'close' }, { by: 'resolve', token: '1' }][pick % 4];
        }, closed.signal),
      openLink() {},
      raise() {},
      release: () => Object.assign(ui, { isReleased: true }),
      closeWith: () => ui.close(),
      close: () => queueMicrotask(() => closed.abort()),
    };
    uis.push(ui);
    return ui;
  }

  const disconnects = new PendingDisconnects();
  const slot = {};
  const session = new DocumentSession({
    slot,
    allSlots: () => [slot],
    environment: () =>
      wait(
        () => ({
          caller,
          settings: { ...DEFAULT_SETTINGS, ...settings },
          profile,
          accountNames: { note() {} },
          disconnects,
          send,
          checkUrl: async () => undefined,
          checkProxy: async () => {},
          hasCookies: async () => true,
          statusTries,
          isHidden: async () => isHidden,
          clock,
          variations,
          trace: trace(),
        }),
        undefined,
        'start',
      ),
    earlierChanges: async () => {},
    addChange() {},
    trace,
    createUi,
    endProviderPage: async () => false,
    reply: (id, outcome) => replies.push({ id, outcome }),
    postpone: (id) => replies.push({ id, outcome: { error: { name: 'postponed' } } }),
  });
  const finishOne = (which, pick) => {
    const live = waiting.filter(({ signal }) => !signal?.aborted);
    const one = live[which % live.length];
    if (one) waiting.splice(waiting.indexOf(one), 1)[0].finish(pick);
    return one;
  };
  /** Of one kind: the fetches from an origin or a URL, the starts of calls, or the timers. */
  function finishAll(kind, pick) {
    for (const one of waiting.filter((other) => other.kind === kind || other.url === kind))
      waiting.splice(waiting.indexOf(one), 1)[0].finish(pick);
  }
  return { session, profile, replies, uis, printed, sent, requests, finishOne, finishAll };
}

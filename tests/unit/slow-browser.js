import { MAX_REJECTION_DELAY_MS } from '../../lib/mediator/rejection-delay.ts';
import { servePage } from '../../lib/platform/core/serve-page.ts';
import { createTurns } from '../../lib/platform/core/turns.ts';
import { abortable } from '../../lib/shared/async/abortable.ts';
import { Failure } from '../../lib/shared/diagnostics/failures.ts';
import { Trace } from '../../lib/shared/diagnostics/trace.ts';
import { DEFAULT_SETTINGS } from '../../lib/shared/settings.ts';
import { memoryProfile, response } from './fixtures.js';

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
export function createBrowser(settings, { isHidden = false, isAutomated = false } = {}) {
  const { profile } = memoryProfile();
  const [waiting, replies, uis, printed, sent, requests] = [[], [], [], [], [], []];
  const wait = (outcome, signal, kind, url) => {
    const promise = new Promise((resolve, reject) => {
      const finish = (pick) => Promise.resolve(pick).then(outcome).then(resolve, reject);
      waiting.push({ signal, kind, url, finish });
    });
    return signal ? abortable(promise, signal) : promise;
  };
  function sendThrough(_, request, signal) {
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
    connectDirectives: [],
    connectionAllowlists: [],
  };

  function createUi({ end }) {
    const closed = new AbortController();
    const ui = {
      dismiss: () => end('user', new Failure('dismissed')),
      views: [],
      stage: 'announced',
      closed: closed.signal,
      admit: async () => Object.assign(ui, { isAdmitted: true }).isAdmitted,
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
      release: ({ isAbandoned }) => Object.assign(ui, { isReleased: true, isAbandoned }),
      close() {
        queueMicrotask(() => closed.abort());
        return ui;
      },
    };
    uis.push(ui);
    return ui;
  }

  const services = {
    kind: 'normal',
    clock,
    keepAwake: (work) => work,
    isScripted: async () => isAutomated,
    callers: {
      identify: () => wait(() => caller, undefined, 'start'),
      isHidden: async () => isHidden,
      watchDocument() {},
    },
    settings: { read: async () => ({ ...DEFAULT_SETTINGS, ...settings }) },
    profiles: { get: () => profile },
    log: { startTrace: (_, options) => new Trace(options) },
    network: { forProfile: () => ({ sendThrough, hasCookies: async () => true }) },
    watcher: { sharesProxy: async () => true },
    uis: { create: createUi },
    turns: createTurns(),
    requests: new Map(),
    disconnects: new Map(),
  };
  const session = servePage(services, {
    sender: { tab: { id: 1 }, frameId: 0, origin: RP },
    postMessage({ id, level, print, outcome = { error: { name: 'postponed' } } }) {
      if (print) printed.push([level, print]);
      else replies.push({ id, outcome });
    },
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

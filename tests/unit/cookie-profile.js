// A profile whose markers are real cookies in a store that behaves as Chromium's, under a clock that the test sets.
import { onTestFinished, vi } from 'vitest';
import { CookieJar, createMarkerJar, MARKER_NAME } from '../../lib/platform/cookies/index.ts';
import { Profile } from '../../lib/state/profile.ts';
import { emptySite, withConnection } from '../../lib/state/site.ts';
import { CookieStore } from '../node-browser/cookie-store.js';
import { memoryArea } from './fixtures.js';

export const [RP, IDP] = ['https://rp.example', 'https://accounts.idp.example'];
export const HOUR = 3600_000;
export const DAY = 24 * HOUR;

export const moveClock = (ms) => vi.setSystemTime(Date.now() + ms);

/** Lets what has been started run to its end, and then the clock and the timers. */
export const wait = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

/** Setting a cookie is no use of it, and only a new value makes it a new cookie. */
class ChromiumStore extends CookieStore {
  listeners = new Set();
  mayBeSaved = async () => true;

  onRemoved(_, listener) {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  async set(cookie) {
    const same = (await this.getAll({ url: cookie.url, name: cookie.name })).find(
      ({ value }) => value === cookie.value,
    );
    return super.set({ usedAt: 0, createdAt: same?.createdAt ?? Date.now(), ...cookie });
  }

  countAsUsed = async (url) => {
    for (const cookie of await this.getAll({ url })) cookie.usedAt = Date.now();
  };

  remove(isGone) {
    super.remove(isGone);
    for (const listener of this.listeners) listener();
  }
}

export class CookieProfile {
  data = {};
  cookies = new ChromiumStore();
  /** What `onCleared` was told. */
  clearings = [];

  constructor() {
    vi.useRealTimers();
    vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'], now: new Date('2030-01-01') });
    onTestFinished(() => vi.useRealTimers());
    this.restart();
  }

  /** Only storage and cookies outlast it. */
  restart() {
    vi.clearAllTimers();
    this.cookies.listeners.clear();
    const now = () => Date.now();
    const jar = createMarkerJar(new CookieJar(this.cookies, 'default'), {
      cookieApi: this.cookies,
      siteAccess: { hasAllSites: async () => true },
      session: memoryArea(),
      keepAwake: (work) => work,
      clock: { now },
    });
    const onCleared = async (isCleared) => void this.clearings.push(isCleared);
    this.profile = new Profile('default', {
      area: memoryArea(this.data),
      session: memoryArea(),
      jar,
      now,
      isScripted: async () => this.isScripted,
      onWriteError() {},
      onCleared,
    });
  }

  /** Resolves to a function that restarts with the cookies of this moment, as if no later one had reached the disk. */
  async saveCookies() {
    const saved = structuredClone(await this.cookies.getAll({}));
    return async () => {
      this.restart();
      this.cookies.clear();
      for (const { domain, ...cookie } of saved) await this.cookies.set({ ...cookie, url: `https://${domain}` });
      await this.profile.tend();
    };
  }

  /** As a full store does. */
  evict() {
    this.cookies.remove(({ usedAt }) => usedAt < Date.now() - 30 * DAY);
  }

  setOwnCookie(url) {
    return this.cookies.set({ url, name: 'session', value: '1', path: '/', usedAt: Date.now() });
  }

  async connect(rp = RP, { idp = IDP, accountId = 'a' } = {}) {
    await this.profile.refresh();
    const connection = { rp, idp, accountId, lastUsed: Date.now() };
    await this.profile.updateSite(rp, (site) => withConnection(site, connection), [rp, idp]);
  }

  async import(rps, idp = IDP) {
    await this.profile.refresh();
    await this.profile.rewrite(({ sites }) => ({
      sites: [
        ...sites.filter(({ origin }) => !rps.includes(origin)),
        ...rps.map((rp) => {
          const site = sites.find(({ origin }) => origin === rp) ?? emptySite(rp);
          return withConnection(site, { rp, idp, accountId: 'a', lastUsed: 1 });
        }),
      ],
    }));
    await this.profile.tend();
  }

  /** Once cleared cookies have been noticed. */
  async state() {
    await this.profile.refresh();
    await wait();
    return this.profile.list();
  }

  /** The sites that have a connection. */
  async connected() {
    return (await this.state()).sites.filter((site) => site.connections.length > 0).map(({ origin }) => origin);
  }

  async markedHosts() {
    return (await this.cookies.getAll({ name: MARKER_NAME })).map(({ domain }) => domain).sort();
  }
}

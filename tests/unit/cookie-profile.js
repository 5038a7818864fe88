// A profile whose markers are cookies with values and expiry dates, under a clock that the test sets.
import { onTestFinished, vi } from 'vitest';
import { CookieJar, createMarkerJar } from '../../lib/platform/cookies/index.ts';
import { Profile } from '../../lib/state/profile.ts';
import { withConnection } from '../../lib/state/site.ts';
import { CookieStore } from '../node-browser/cookie-store.js';
import { memoryArea } from './fixtures.js';

export const [RP, IDP] = ['https://rp.example', 'https://accounts.idp.example'];
export const HOUR = 3600_000;
export const DAY = 24 * HOUR;

export const moveClock = (ms) => vi.setSystemTime(Date.now() + ms);

export class CookieProfile {
  data = {};
  cookies = new CookieStore();

  constructor() {
    vi.useFakeTimers({ toFake: ['Date'], now: new Date('2030-01-01') });
    onTestFinished(() => vi.useRealTimers());
    this.restart();
  }

  /** Only storage and cookies outlast it. */
  restart() {
    const now = () => Date.now();
    const jar = createMarkerJar(new CookieJar(this.cookies, 'default'), { hasAllSites: async () => true }, now);
    this.profile = new Profile('default', { area: memoryArea(this.data), jar, now, onWriteError() {} });
  }

  /** Resolves to a function that restarts with the cookies of this moment, as if no later one had reached the disk. */
  async saveCookies() {
    const saved = await this.cookies.getAll({});
    return async () => {
      this.cookies.clear();
      for (const { domain, ...cookie } of saved) await this.cookies.set({ ...cookie, url: `https://${domain}` });
      this.restart();
    };
  }

  async connect(rp = RP, { idp = IDP, accountId = 'a' } = {}) {
    await this.profile.refresh();
    const connection = { rp, idp, accountId, lastUsed: Date.now() };
    await this.profile.updateSite(rp, (site) => withConnection(site, connection), [rp, idp]);
  }

  /** The sites that have a connection, once cleared cookies have been noticed. */
  async connected() {
    await this.profile.refresh();
    return (await this.profile.list()).sites.filter((site) => site.connections.length > 0).map(({ origin }) => origin);
  }
}

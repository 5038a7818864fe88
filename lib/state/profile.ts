import { ignore } from '../shared/async/ignore.ts';
import { createQueue } from '../shared/async/queue.ts';
import { siteHost } from '../shared/policy/sites.ts';
import { createAccountNames } from './account-names.ts';
import {
  goesWithCookies,
  hostOf,
  hostsToMark,
  withoutCleared,
  withoutExpired,
  withoutScriptState,
} from './clearing.ts';
import { type Change, type Contents, changedRecords, parseContents } from './contents.ts';
import type { Kind } from './keys.ts';
import { createMarkers, type MarkerJar } from './markers.ts';
import { createRecords, type Records, type Save, type StorageArea } from './records.ts';
import type { Login, Registration, Site } from './schema.ts';
import { emptySite, withDismissal, withPossibleCooldowns } from './site.ts';
import { createStatusTries } from './status-tries.ts';

/** Any site can set a status on each of its subdomains; this keeps one from filling storage. */
const MAX_LOGINS_PER_SITE = 100;
/** Calls are served between such batches. */
const MARKERS_AT_ONCE = 100;

export interface ProfileParts {
  area: StorageArea;
  /** For what is kept only until the browser closes. */
  session: StorageArea;
  jar: MarkerJar;
  now(): number;
  /** Whether a test script drives the browser. */
  isScripted(): Promise<boolean>;
  onWriteError(error: unknown): void;
  onCleared(isCleared: (url: string) => boolean): Promise<void>;
}

type StatusListener = (origin: string, isLoggedIn: boolean) => void;

interface LoginOptions {
  announcedBy?: Login['announcedBy'];
  /** Asked after all earlier changes, and calls this one off. */
  isOutdated?(): boolean;
}

/** How the provider has itself set a status, if it has. Format 1 lacks `announcedBy`, so `source` is the fallback. */
export const announcementOf = ({ announcedBy, source }: Login) =>
  announcedBy ?? (source === 'header' || source === 'script' ? 'page' : undefined);

/** The state that goes with one cookie store. All access takes turns, so a read sees every earlier change. */
export class Profile {
  readonly id: string;
  readonly accountNames;
  readonly statusTries;
  readonly #parts: ProfileParts;
  readonly #records: Records;
  readonly #markers: ReturnType<typeof createMarkers>;
  readonly #queue = createQueue();
  readonly #tending = createQueue();
  readonly #listeners = new Set<StatusListener>();

  constructor(id: string, parts: ProfileParts) {
    this.id = id;
    this.accountNames = createAccountNames(parts.session, id);
    this.statusTries = createStatusTries(parts.session, id);
    this.#parts = parts;
    this.#records = createRecords(parts.area, id, parts.onWriteError);
    this.#markers = createMarkers(this.#records, parts.jar, parts.now, () => this.refresh());
  }

  async #change(
    change: Change,
    { only, save, isCleared }: { only?: [Kind, string]; save?: Save; isCleared?(url: string): boolean } = {},
  ): Promise<Contents> {
    const stored = only ? [await this.#records.read(...only)] : await this.#records.readAll();
    const before = parseContents(stored);
    const after = { ...before, ...(await change(before)) };
    await this.#records.write(changedRecords(stored, [before, after], isCleared), save);
    return after;
  }

  #checkMarkers = () =>
    this.#markers.check(async (hosts, { isTotal, isByScript }) => {
      const isCleared = (url: string) => hosts.has(hostOf(url));
      await this.#change((stored) => withoutCleared(stored, isCleared), { isCleared });
      if (isByScript) await this.#change(withoutScriptState);
      await this.#parts.onCleared(isTotal ? () => true : isCleared);
    });

  /** Drops the state of hosts whose cookies were cleared. Call it before a series of reads or changes. */
  async refresh(): Promise<void> {
    if (await this.#queue(this.#checkMarkers)) this.tend().catch(ignore);
  }

  /** Drops what has expired, and brings the markers into line with what is left. */
  tend(): Promise<void> {
    const afterCheck = <Result>(task: () => Promise<Result>) => this.#queue(() => this.#checkMarkers().then(task));
    return this.#tending(async () => {
      const { spare, due } = await afterCheck(async () => this.#markers.plan(hostsToMark(await this.#current())));
      await this.#parts.jar.remove(spare);
      while (due.length > 0) {
        const hosts = due.splice(0, MARKERS_AT_ONCE);
        await afterCheck(() => this.#markers.renew(hosts).then(() => this.#markers.add(hosts, 'upkeep')));
      }
    });
  }

  /** A test script that clears all cookies expects no cooldown and no status to be left. This lets us see it do so. */
  async #markForScript(origin: string): Promise<void> {
    if (await this.#parts.isScripted()) await this.#markers.add([hostOf(origin)], 'script');
  }

  /** A prompt that is closed during a cooldown was open before it began, and does not make it longer. */
  async countDismissal(origin: string): Promise<void> {
    const now = this.#parts.now();
    await this.updateSite(origin, (site) => (site.promptCooldownUntil > now ? site : withDismissal(site, now)));
    await this.#queue(() => this.#markForScript(origin));
  }

  /** Without the statuses of providers whose cookies have gone. */
  async #withCookiesNoted(logins: Login[]): Promise<Login[]> {
    const hosts = logins.length > 0 && (await this.#parts.jar.withCookies(logins.map(({ origin }) => hostOf(origin))));
    if (!hosts) return logins;
    const left: Login[] = [];
    for (const login of logins) {
      const host = hostOf(login.origin);
      if (hosts.has(host)) left.push({ ...login, hadCookies: true });
      else if (!login.hadCookies) left.push(login);
      // A marker that is still there shows that it was no clearing.
      else if (!(await this.#markers.has(host))) await this.#parts.onCleared((url) => hostOf(url) === host);
    }
    return left;
  }

  /** This is saved, or each read would start a cooldown anew. */
  #corrected = ({ sites }: Contents) => ({
    sites: sites.map((site) => withPossibleCooldowns(site, this.#parts.now())),
  });

  #current = () =>
    this.#change(async (stored) => {
      const logins = await this.#withCookiesNoted(stored.logins);
      return withoutExpired({ ...stored, ...this.#corrected(stored), logins }, this.#parts.now());
    });

  list = (): Promise<Contents> => this.#queue(this.#current);

  async getLoginStatus(origin: string): Promise<Login | undefined> {
    const note = async ({ logins }: Contents) => ({ logins: await this.#withCookiesNoted(logins) });
    const { logins } = await this.#queue(() => this.#change(note, { only: ['logins', siteHost(origin)] }));
    return logins.find((login) => login.origin === origin);
  }

  /** Resolves to whether the status changed. */
  setLoginStatus(
    origin: string,
    status: Login['status'] | 'unknown',
    source: Login['source'],
    { announcedBy, isOutdated }: LoginOptions = {},
  ): Promise<boolean> {
    const { jar, now } = this.#parts;
    let changed = false;
    const change = async ({ logins }: Contents) => {
      const before = logins.find((login) => login.origin === origin);
      const others = logins.filter((login) => login !== before).slice(1 - MAX_LOGINS_PER_SITE);
      changed = (before?.status ?? 'unknown') !== status;
      if (status === 'unknown') return changed ? { logins: others } : {};
      const earlier = before && announcementOf(before);
      const login: Login = {
        ...(before && !changed ? before : { origin, status, source, at: now() }),
        announcedBy: earlier === 'page' ? earlier : (announcedBy ?? earlier),
        hadCookies: (await jar.withCookies([hostOf(origin)]))?.has(hostOf(origin)),
      };
      if (!goesWithCookies(login)) await this.#markForScript(origin);
      return { logins: changed ? [...others, login] : logins.map((each) => (each === before ? login : each)) };
    };
    return this.#queue(async () => {
      if (isOutdated?.()) return false;
      await this.#change(change, { only: ['logins', siteHost(origin)] });
      if (source !== 'accounts-fetch') for (const listener of this.#listeners) listener(origin, status === 'logged-in');
      return changed;
    });
  }

  /** Hears each time that a provider or the user sets a status, repeats included. An accounts fetch does not count. */
  onLoginStatus(until: AbortSignal, listener: StatusListener): void {
    if (!until.aborted) this.#listeners.add(listener);
    until.addEventListener('abort', () => this.#listeners.delete(listener));
  }

  getSite = (origin: string): Promise<Site> => this.updateSite(origin, (site) => site);

  /** The hosts of `signedInAt` get their markers first. Resolves to the site as it is then. */
  updateSite(origin: string, change: (site: Site) => Site, signedInAt: string[] = []): Promise<Site> {
    const update: Change = (stored) => ({ sites: [change(this.#corrected(stored).sites[0] ?? emptySite(origin))] });
    return this.#queue(async () => {
      if (signedInAt.length > 0) await this.#markers.add(signedInAt.map(hostOf), 'sign-in');
      return (await this.#change(update, { only: ['site', origin] })).sites[0] ?? emptySite(origin);
    });
  }

  removeRegistration = (url: string) =>
    this.updateRegistrations((all) => all.filter(({ configUrl }) => configUrl !== url));

  getRegistrations = () => this.updateRegistrations((all) => all);

  /** Resolves to them as they are then. Call `tend` afterwards, for their markers. */
  async updateRegistrations(change: (registrations: Registration[]) => Registration[]): Promise<Registration[]> {
    const update: Change = (stored) => ({ registrations: change(stored.registrations) });
    return (await this.#queue(() => this.#change(update, { only: ['registrations', ''] }))).registrations;
  }

  /** Removes all that names the origin, in any role. */
  async forget(origin: string): Promise<void> {
    const isCleared = (url: string) => new URL(url).origin === origin;
    const forget: Change = (stored) =>
      withoutCleared({ ...stored, sites: stored.sites.filter((site) => site.origin !== origin) }, isCleared);
    await this.#queue(() => this.#change(forget, { isCleared }));
  }

  /** Leaves no record, and no marker: not even one that a damaged record has forgotten. */
  async reset(): Promise<void> {
    await Promise.all([this.accountNames.clear(), this.statusTries.clear()]);
    return this.#tending(async () => {
      const [cookies = []] = await this.#queue(() => Promise.all([this.#parts.jar.list(), this.#records.removeAll()]));
      await this.#parts.jar.remove(cookies);
    });
  }

  /** For changes to many records, which go to `save` in one call. If that throws, nothing has changed. */
  rewrite = (change: Change, save: Save = (items) => this.#parts.area.set(items)) =>
    this.#queue(() => this.#change(change, { save }));
}

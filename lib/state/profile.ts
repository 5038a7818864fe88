import { createQueue } from '../async/queue.ts';
import { siteHost } from '../policy/sites.ts';
import {
  type Change,
  type Contents,
  changedRecords,
  originOf,
  originsIn,
  parseContents,
  withoutCleared,
} from './contents.ts';
import { validItems } from './format.ts';
import { type MarkerJar, Markers } from './markers.ts';
import { Records, type Save, type StorageArea } from './records.ts';
import {
  type Login,
  LoginSchema,
  MAX_REGISTRATIONS,
  type ProfileState,
  type Registration,
  RegistrationSchema,
  type Site,
} from './schema.ts';
import { isEmptySite, parseSite, withoutAccountsUrls, withPossibleCooldowns } from './site.ts';

/** Any site can set a status on each of its subdomains; this keeps one from filling storage. */
const MAX_LOGINS_PER_SITE = 100;

export interface ProfileParts {
  area: StorageArea;
  jar: MarkerJar;
  now(): number;
  onWriteError(error: unknown): void;
}

/** How the provider has itself set a status, if it has. Format 1 lacks `announcedBy`, so `source` is the fallback. */
export const announcementOf = ({ announcedBy, source }: Login) =>
  announcedBy ?? (source === 'header' || source === 'script' ? 'page' : undefined);

/**
 * The state that goes with one cookie store. All access takes turns, so concurrent changes lose
 * nothing and a read sees every change that was asked for before it.
 */
export class Profile {
  readonly id: string;
  readonly #area: StorageArea;
  readonly #records: Records;
  readonly #markers: Markers;
  readonly #now: () => number;
  readonly #queue = createQueue();
  readonly #loginListeners = new Set<(origin: string) => void>();
  readonly #logoutListeners = new Set<(origin: string) => void>();

  constructor(id: string, { area, jar, now, onWriteError }: ProfileParts) {
    this.id = id;
    this.#area = area;
    this.#now = now;
    this.#records = new Records(area, id, onWriteError);
    this.#markers = new Markers(this.#records, jar, now);
  }

  /** Drops the state of sites whose cookies were cleared. Call it before a series of reads or changes. */
  refresh(): Promise<void> {
    return this.#queue(() =>
      this.#markers.check((clearing) => this.#rewrite((contents) => withoutCleared(contents, clearing))),
    );
  }

  /** For `Clear-Site-Data`. If true, `refresh` replaces the lost marker cookies (markers.ts) and keeps the state. */
  expectSiteToClearCookies(origin: string): Promise<boolean> {
    return this.#queue(() => this.#markers.excuse(origin));
  }

  async #logins(origin: string) {
    return validItems(LoginSchema, (await this.#records.read('logins', siteHost(origin)))?.logins);
  }

  getLoginStatus(origin: string): Promise<Login | undefined> {
    return this.#queue(async () => (await this.#logins(origin)).find((login) => login.origin === origin));
  }

  /** Resolves to whether the status changed. `isOutdated` is asked after all earlier changes, and calls this one off. */
  setLoginStatus(
    origin: string,
    status: Login['status'] | 'unknown',
    source: Login['source'],
    { announcedBy, isOutdated }: { announcedBy?: Login['announcedBy']; isOutdated?(): boolean } = {},
  ): Promise<boolean> {
    return this.#queue(async () => {
      if (isOutdated?.()) return false;
      const logins = await this.#logins(origin);
      const before = logins.find((login) => login.origin === origin);
      const changed = (before?.status ?? 'unknown') !== status;
      const earlier = before && announcementOf(before);
      const announcement = earlier === 'page' ? earlier : (announcedBy ?? earlier);
      if (status !== 'unknown') await this.#markers.cover([origin], source === 'user' ? 'user' : 'site');
      if (changed || (status !== 'unknown' && announcement !== earlier)) {
        const others = logins.filter((login) => login.origin !== origin).slice(1 - MAX_LOGINS_PER_SITE);
        const next =
          status === 'unknown'
            ? others
            : [
                ...others,
                {
                  origin,
                  status,
                  source,
                  at: this.#now(),
                  ...(!changed && before),
                  ...(announcement && { announcedBy: announcement }),
                },
              ];
        const value = next.length > 0 ? { logins: next } : undefined;
        await this.#records.write([{ kind: 'logins', name: siteHost(origin), value }]);
      }
      if (source !== 'accounts-fetch') {
        for (const listener of status === 'logged-in' ? this.#loginListeners : this.#logoutListeners) listener(origin);
      }
      return changed;
    });
  }

  /** Hears each time that a provider says it is logged in, repeats included. */
  onLoggedIn(listener: (origin: string) => void): () => void {
    this.#loginListeners.add(listener);
    return () => this.#loginListeners.delete(listener);
  }

  /** Hears each time that a provider or the user ends a login. An accounts fetch does not count. */
  onLoggedOut(listener: (origin: string) => void): () => void {
    this.#logoutListeners.add(listener);
    return () => this.#logoutListeners.delete(listener);
  }

  #writeSites = (sites: Site[]) =>
    this.#records.write(
      sites.map((site) => ({ kind: 'site', name: site.origin, value: isEmptySite(site) ? undefined : site })),
    );

  /** Cooldowns that a wrong clock made too long are shortened. That is saved, or each read would start them anew. */
  async #correct(stored: Site[]): Promise<Site[]> {
    const sites = stored.map((site) => withPossibleCooldowns(site, this.#now()));
    await this.#writeSites(sites.filter((site, index) => site !== stored[index]));
    return sites;
  }

  async #site(origin: string): Promise<Site> {
    const stored = parseSite(origin, await this.#records.read('site', origin));
    return (await this.#correct([stored]))[0] ?? stored;
  }

  getSite(origin: string): Promise<Site> {
    return this.#queue(() => this.#site(origin));
  }

  /** Clearing the cookies of an origin in `dependsOn` will undo the change. */
  updateSite(origin: string, change: (site: Site) => Site, dependsOn: string[] = []): Promise<void> {
    return this.#queue(async () => {
      const before = await this.#site(origin);
      const after = change(before);
      if (JSON.stringify(after) === JSON.stringify(before)) return;
      await this.#markers.cover(dependsOn, 'user');
      await this.#writeSites([after]);
    });
  }

  #registrations = async () =>
    validItems(RegistrationSchema, (await this.#records.read('registrations', ''))?.registrations);

  #writeRegistrations = (registrations: Registration[]) =>
    this.#records.write([
      { kind: 'registrations', name: '', value: registrations.length > 0 ? { registrations } : undefined },
    ]);

  getRegistrations(): Promise<Registration[]> {
    return this.#queue(this.#registrations);
  }

  /** False if there is no room. */
  addRegistration(added: Registration): Promise<boolean> {
    return this.#queue(async () => {
      const others = (await this.#registrations()).filter(({ configUrl }) => configUrl !== added.configUrl);
      if (others.length >= MAX_REGISTRATIONS) return false;
      await this.#markers.cover([originOf(added)], 'user');
      await this.#writeRegistrations([...others, added]);
      return true;
    });
  }

  removeRegistration(url: string): Promise<void> {
    return this.#queue(async () =>
      this.#writeRegistrations((await this.#registrations()).filter(({ configUrl }) => configUrl !== url)),
    );
  }

  async #rewrite(change: Change, save?: Save): Promise<Contents> {
    const stored = await this.#records.readAll();
    const before = parseContents(stored);
    const after = { ...before, ...change(before) };
    await this.#records.write(changedRecords(stored, after), save);
    return after;
  }

  /** Removes all that names one of the origins, in any role. */
  forget(isGone: (origin: string) => boolean): Promise<void> {
    return this.#queue(async () => {
      const left = await this.#rewrite((contents) => withoutCleared(contents, { covers: isGone, byUser: true }));
      await this.#markers.keepOnly(originsIn(left));
    });
  }

  /** Leaves no record and no marker cookie. */
  reset(): Promise<void> {
    return this.#queue(async () => {
      await this.#rewrite(() => ({ logins: [], sites: [], registrations: [] }));
      await this.#markers.removeAll();
    });
  }

  list(): Promise<ProfileState> {
    return this.#queue(async () => {
      const { logins, sites, registrations } = parseContents(await this.#records.readAll());
      return {
        profile: this.id,
        logins,
        sites: (await this.#correct(sites)).map(withoutAccountsUrls),
        ...(registrations.length > 0 && { registrations }),
      };
    });
  }

  /** All that is stored, and those of its origins that have marker cookies. */
  snapshot(): Promise<{ contents: Contents; marked: string[] }> {
    return this.#queue(async () => {
      const contents = parseContents(await this.#records.readAll());
      return { contents, marked: await this.#markers.coveredAmong([...new Set(originsIn(contents))]) };
    });
  }

  /**
   * For changes to many records, which go to `save` in one call. If that throws, nothing has changed. `dependsOn` is as
   * in `updateSite`.
   */
  rewrite(change: Change, save: Save = (items) => this.#area.set(items), dependsOn: string[] = []): Promise<void> {
    return this.#queue(async () => {
      const { registrations } = await this.#rewrite(change, save);
      await this.#markers.cover([...registrations.map(originOf), ...dependsOn], 'user');
    });
  }
}

import { createQueue } from '../async/queue.ts';
import { isWebOrigin, siteHost } from '../policy/sites.ts';
import { validItems } from './format.ts';
import { type Clearing, type MarkerJar, Markers } from './markers.ts';
import { Records, type StorageArea } from './records.ts';
import {
  type Login,
  LoginSchema,
  MAX_REGISTRATIONS,
  type ProfileState,
  type Registration,
  RegistrationSchema,
  type Site,
} from './schema.ts';
import { isEmptySite, onlyPromptCooldown, parseSite } from './site.ts';

/** Any site can set a status on each of its subdomains; this keeps one from filling storage. */
const MAX_LOGINS_PER_SITE = 100;

type Contents = Required<Omit<ProfileState, 'profile'>>;
/** Returns the lists to replace. Those that it leaves out stay as they are. */
type Change = (contents: Contents) => Partial<Contents>;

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
  readonly #records: Records;
  readonly #markers: Markers;
  readonly #now: () => number;
  readonly #queue = createQueue();
  readonly #loginListeners = new Set<(origin: string) => void>();

  constructor(id: string, { area, jar, now, onWriteError }: ProfileParts) {
    this.id = id;
    this.#now = now;
    this.#records = new Records(area, id, onWriteError);
    this.#markers = new Markers(this.#records, jar, now);
  }

  /** Drops the state of sites whose cookies were cleared. Call it before a series of reads or changes. */
  refresh(): Promise<void> {
    return this.#queue(() => this.#markers.check((clearing) => this.#forget(clearing)));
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

  /** Resolves to whether the status changed. */
  setLoginStatus(
    origin: string,
    status: Login['status'] | 'unknown',
    source: Login['source'],
    announcedBy?: Login['announcedBy'],
  ): Promise<boolean> {
    return this.#queue(async () => {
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
        await this.#records.write('logins', [[siteHost(origin), next.length > 0 ? { logins: next } : undefined]]);
      }
      if (status === 'logged-in' && source !== 'accounts-fetch') {
        for (const listener of this.#loginListeners) listener(origin);
      }
      return changed;
    });
  }

  /** Hears each time that a provider says it is logged in, repeats included. */
  onLoggedIn(listener: (origin: string) => void): () => void {
    this.#loginListeners.add(listener);
    return () => this.#loginListeners.delete(listener);
  }

  #site = async (origin: string) => parseSite(origin, await this.#records.read('site', origin));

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
      await this.#records.write('site', [[origin, isEmptySite(after) ? undefined : after]]);
    });
  }

  #registrations = async () =>
    validItems(RegistrationSchema, (await this.#records.read('registrations', ''))?.registrations);

  #writeRegistrations = (registrations: Registration[], mustSave = false) =>
    this.#records.write('registrations', [['', registrations.length > 0 ? { registrations } : undefined]], mustSave);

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

  async #contents(): Promise<Contents & { loginKeys: string[]; siteKeys: string[] }> {
    const records = await this.#records.readAll();
    const logins = records.filter(({ kind }) => kind === 'logins');
    const sites = records.filter(({ kind }) => kind === 'site');
    return {
      logins: logins.flatMap(({ value }) => validItems(LoginSchema, value?.logins)),
      sites: sites.flatMap(({ name, value }) => (value && isWebOrigin(name) ? parseSite(name, value) : [])),
      registrations: await this.#registrations(),
      loginKeys: logins.map(({ name }) => name),
      siteKeys: sites.map(({ name }) => name),
    };
  }

  async #rewrite(change: Change, mustSave: boolean): Promise<Contents> {
    const { loginKeys, siteKeys, ...before } = await this.#contents();
    const after = { ...before, ...change(before) };
    const gone = (names: string[]) => names.map((name): [string, object | undefined] => [name, undefined]);
    const logins = new Map(gone(loginKeys));
    for (const [site, group] of groupBySite(after.logins)) logins.set(site, { logins: group });
    const sites = new Map(gone(siteKeys));
    const untouched = new Set(before.sites);
    for (const site of after.sites) {
      if (untouched.has(site)) sites.delete(site.origin);
      else if (!isEmptySite(site)) sites.set(site.origin, site);
    }
    await this.#records.write('site', [...sites], mustSave);
    await this.#records.write('logins', [...logins], mustSave);
    if (after.registrations !== before.registrations) await this.#writeRegistrations(after.registrations, mustSave);
    return after;
  }

  #forget({ covers: isGone, byUser }: Clearing): Promise<Contents> {
    const prune = (site: Site) => {
      const connections = site.connections.filter(({ rp, idp }) => !isGone(rp) && !isGone(idp));
      return connections.length === site.connections.length ? site : { ...site, connections };
    };
    return this.#rewrite(
      ({ logins, sites, registrations }) => ({
        registrations: registrations.filter((registration) => !isGone(originOf(registration))),
        logins: logins.filter(({ origin }) => !isGone(origin)),
        sites: sites.flatMap((site) => (!isGone(site.origin) ? prune(site) : byUser ? [] : onlyPromptCooldown(site))),
      }),
      false,
    );
  }

  /** Removes all that names one of the origins, in any role. */
  forget(isGone: (origin: string) => boolean): Promise<void> {
    return this.#queue(async () =>
      this.#markers.keepOnly(originsIn(await this.#forget({ covers: isGone, byUser: true }))),
    );
  }

  list(): Promise<ProfileState> {
    return this.#queue(async () => {
      const { logins, sites, registrations } = await this.#contents();
      return { profile: this.id, logins, sites, ...(registrations.length > 0 && { registrations }) };
    });
  }

  /** For changes to many records at once. It throws if storage refuses them. */
  rewrite(change: Change): Promise<void> {
    return this.#queue(async () => {
      const { registrations } = await this.#rewrite(change, true);
      await this.#markers.cover(registrations.map(originOf), 'user');
    });
  }
}

const originOf = ({ configUrl }: Registration) => new URL(configUrl).origin;

function originsIn({ logins, sites, registrations }: Contents): string[] {
  const ofSite = ({ origin, connections }: Site) => [origin, ...connections.flatMap(({ rp, idp }) => [rp, idp])];
  return [
    ...registrations.map(originOf),
    ...logins.map(({ origin }) => origin),
    ...sites.filter((site) => !isEmptySite(site)).flatMap(ofSite),
  ];
}

function groupBySite(logins: Login[]): Map<string, Login[]> {
  const groups = new Map<string, Login[]>();
  for (const login of logins)
    groups.set(siteHost(login.origin), [...(groups.get(siteHost(login.origin)) ?? []), login]);
  return groups;
}

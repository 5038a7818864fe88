/** Builds the core's long-lived objects from its browser-facing parts. Nothing here touches `browser.*`. */
import type { Tabs } from 'webextension-polyfill';
import type { Caller, Clock, TabSlot } from '../../mediator/environment.ts';
import { PendingDisconnects } from '../../mediator/pending-disconnects.ts';
import { createQueue } from '../../shared/async/queue.ts';
import { Failure } from '../../shared/diagnostics/failures.ts';
import type { Trace } from '../../shared/diagnostics/trace.ts';
import type { Settings } from '../../shared/settings.ts';
import type { StorageArea } from '../../state/records.ts';
import { createSettingsStore } from '../../state/settings-store.ts';
import type { Callers } from '../callers/index.ts';
import { type CookieApi, CookieJar, createMarkerJar, createStoreCookies } from '../cookies/index.ts';
import { createSessionLog } from '../log/index.ts';
import { createLoginHeaders, createProfiles, storeOf } from '../profiles/index.ts';
import { createCookieCheck, createSend, type Network } from '../requests/index.ts';
import type { Watcher } from '../responses/index.ts';
import { type BackgroundKind, createTabLists, type KeepAwake, type SiteAccess } from '../runtime/index.ts';
import { createRequestUis, type Screen } from '../ui/index.ts';
import { createPendingChanges } from './pending-changes.ts';
import { createStartingCalls } from './starting-calls.ts';
import { createStateChanges } from './state-changes.ts';

/** All that the core needs from the browser. */
export interface CoreParts {
  kind: BackgroundKind;
  local: StorageArea;
  session: StorageArea;
  cookieApi: CookieApi;
  exchange: Network['exchange'];
  siteAccess: SiteAccess;
  watcher: Pick<Watcher, 'delivered' | 'noticingProviders' | 'sharesProxy'>;
  callers: Callers;
  screen: Screen;
  clock: Clock;
  keepAwake: KeepAwake;
  /** Whether a test script drives the browser, as far as can be told without a page's call. */
  isScripted(): Promise<boolean>;
  getTab(tabId: number): Promise<Pick<Tabs.Tab, 'url' | 'status' | 'incognito' | 'cookieStoreId'>>;
  mirrorSettings(settings: Settings): Promise<void>;
}

export function createServices(parts: CoreParts) {
  const { kind, local, session, cookieApi, exchange, siteAccess, watcher, callers, screen, clock } = parts;
  const now = () => clock.now();
  const jarOf = (profile: string) => new CookieJar(cookieApi, storeOf(kind, profile));
  const storeCookies = createStoreCookies(now);
  const tabLists = createTabLists(session);
  const settings = createSettingsStore(local);
  const settingsQueue = createQueue();
  const log = createSessionLog(session, now);
  const stateChanges = createStateChanges();
  const profiles = createProfiles({
    kind,
    engine: cookieApi.engine,
    local: stateChanges.noticing(watcher.noticingProviders(local)),
    session: stateChanges.noticing(watcher.noticingProviders(session)),
    markerJarOf: (store) => createMarkerJar(new CookieJar(cookieApi, store), { ...parts, now }),
    log,
    now,
    isScripted: parts.isScripted,
  });
  const loginHeaders = createLoginHeaders({
    kind,
    getProfile: profiles.get,
    readSettings: settings.read,
    findClients: callers.findClients,
    logOnce: log.logOnce,
    delivered: watcher.delivered,
  });

  return {
    ...parts,
    tabLists,
    settings,
    log,
    profiles,
    stateChanges,
    loginHeaders,
    /** By tab id. */
    slots: new Map<number, TabSlot>(),
    startingCalls: createStartingCalls(),
    pendingChanges: createPendingChanges(),
    disconnects: new PendingDisconnects(),
    uis: createRequestUis(screen, tabLists, now),
    applySettings: () => settingsQueue(async () => parts.mirrorSettings(await settings.read())),
    /** Follows no redirect. */
    sendFor(profile: string, trace: Trace) {
      const jar = jarOf(profile);
      // If the answer took the provider's last cookie and we saw that only later, its call would leave the log.
      const onNewCookies = (url: string) => profiles.get(profile).getLoginStatus(new URL(url).origin);
      return createSend({ jar, storeCookies, onNewCookies, exchange, mayReach: siteAccess.mayReach, now }, trace);
    },
    cookieCheckFor: (profile: string, trace: Trace) => createCookieCheck({ jar: jarOf(profile), now }, trace),
    async checkProxy(profile: string, page: Pick<Caller, 'origin' | 'proxy'>): Promise<void> {
      if (!(await watcher.sharesProxy(profile, page))) throw new Failure('proxy-out-of-reach');
    },
  };
}

export type Services = ReturnType<typeof createServices>;

/** Builds the core's long-lived objects from its browser-facing parts. Nothing here touches `browser.*`. */
import type { Tabs } from 'webextension-polyfill';
import type { Clock, Environment, Request } from '../../mediator/environment.ts';
import { createQueue } from '../../shared/async/queue.ts';
import type { Settings } from '../../shared/settings.ts';
import type { StorageArea } from '../../state/records.ts';
import { createSettingsStore } from '../../state/settings-store.ts';
import type { Callers } from '../callers/index.ts';
import { type CookieApi, CookieJar, createMarkerJar } from '../cookies/index.ts';
import { createSessionLog } from '../log/index.ts';
import { createProfiles, storeOf } from '../profiles/index.ts';
import { createNetwork, type Exchange } from '../requests/index.ts';
import type { Watcher } from '../responses/index.ts';
import { type BackgroundKind, createTabRecords, type KeepAwake, type SiteAccess } from '../runtime/index.ts';
import { createRequestUis, type Screen } from '../ui/index.ts';
import { createStateChanges } from './state-changes.ts';
import { createTurns } from './turns.ts';

/** All that the core needs from the browser. */
export interface CoreParts {
  kind: BackgroundKind;
  local: StorageArea;
  session: StorageArea;
  cookieApi: CookieApi;
  exchange: Exchange;
  siteAccess: SiteAccess;
  watcher: Pick<Watcher, 'delivered' | 'noticingProviders' | 'sharesProxy'>;
  callers: Callers;
  screen: Screen;
  clock: Clock;
  keepAwake: KeepAwake;
  isScripted(webdriver?: boolean): Promise<boolean>;
  getTab(tabId: number): Promise<Pick<Tabs.Tab, 'url' | 'status' | 'incognito' | 'cookieStoreId'>>;
  mirrorSettings(settings: Settings): Promise<void>;
}

export function createServices(parts: CoreParts) {
  const { kind, local, session, cookieApi, watcher, screen, clock, isScripted } = parts;
  const now = () => clock.now();
  const tabRecords = createTabRecords(session);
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
    isScripted,
  });

  return {
    ...parts,
    tabRecords,
    settings,
    log,
    profiles,
    stateChanges,
    turns: createTurns(),
    requests: new Map<number, Request>(),
    disconnects: new Map<Environment, string>(),
    network: createNetwork(parts, (profile) => new CookieJar(cookieApi, storeOf(kind, profile))),
    uis: createRequestUis(screen, tabRecords, now),
    applySettings: () => settingsQueue(async () => parts.mirrorSettings(await settings.read())),
  };
}

export type Services = ReturnType<typeof createServices>;

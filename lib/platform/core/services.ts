/** Builds the core's long-lived objects from its browser-facing parts. Nothing here touches `browser.*`. */
import type { Tabs } from 'webextension-polyfill';
import type { Environment, Request } from '../../mediator/environment.ts';
import { createQueue } from '../../shared/async/queue.ts';
import type { Settings } from '../../shared/settings.ts';
import { createSettingsStore } from '../../state/settings-store.ts';
import type { Callers } from '../callers/index.ts';
import { createSessionLog } from '../log/index.ts';
import { createProfiles, type ProfilesParts } from '../profiles/index.ts';
import { createNetwork, type Exchange } from '../requests/index.ts';
import type { Watcher } from '../responses/index.ts';
import { createTabRecords } from '../runtime/index.ts';
import { createRequestUis, type Screen } from '../ui/index.ts';
import { createTurns } from './turns.ts';

/** All that the core needs from the browser. */
export interface CoreParts extends ProfilesParts {
  exchange: Exchange;
  watcher: Pick<Watcher, 'delivered' | 'noteKeys' | 'sharesProxy'>;
  callers: Callers;
  screen: Screen;
  getTab(tabId: number): Promise<Pick<Tabs.Tab, 'url' | 'status' | 'incognito' | 'cookieStoreId'>>;
  mirrorSettings(settings: Settings): Promise<void>;
}

export function createServices(parts: CoreParts) {
  const { local, session, screen, clock } = parts;
  const tabRecords = createTabRecords(session);
  const settings = createSettingsStore(local);
  const settingsQueue = createQueue();
  const log = createSessionLog(session);
  const profiles = createProfiles(parts, log);

  return {
    ...parts,
    tabRecords,
    settings,
    log,
    profiles,
    turns: createTurns(),
    requests: new Map<number, Request>(),
    disconnects: new Map<Environment, string>(),
    network: createNetwork(parts, profiles.jarOf),
    uis: createRequestUis(screen, tabRecords, clock.now),
    applySettings: () => settingsQueue(async () => parts.mirrorSettings(await settings.read())),
  };
}

export type Services = ReturnType<typeof createServices>;

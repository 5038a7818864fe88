/** What the extension's own pages, and the test driver through them, may ask of the background. */
import * as v from 'valibot';
import { turnedOffFailure } from '../../mediator/gates.ts';
import { ignore } from '../../shared/async/ignore.ts';
import { delay } from '../../shared/async/timers.ts';
import {
  type CommandName,
  type CommandOf,
  CommandSchema,
  type ProviderTab,
  type Reply,
  type ResultOf,
} from '../../shared/messages/control.ts';
import { messageOf } from '../../shared/messages/errors.ts';
import { DEFAULT_SETTINGS, type Settings } from '../../shared/settings.ts';
import { findUnknownName } from '../../shared/text/unknown-name.ts';
import { type Change, toProfileState } from '../../state/contents.ts';
import type { Profile } from '../../state/profile.ts';
import type { Save } from '../../state/records.ts';
import type { Site } from '../../state/schema.ts';
import { withConnection, withoutConnections, withoutCooldowns } from '../../state/site.ts';
import { USE_A_NORMAL_WINDOW } from '../profiles/index.ts';
import { profileIdOf } from '../runtime/index.ts';
import { importState } from './import-state.ts';
import { runChecker } from './run-checker.ts';
import type { Services } from './services.ts';
import { readStateOf, readTabStatus } from './tab-status.ts';
import { removeUndoably, restore } from './undo.ts';

type Handlers = { [Name in CommandName]: (command: CommandOf<Name>) => Promise<ResultOf<Name>> };

const handle = <Name extends CommandName>(handlers: Handlers, name: Name, command: CommandOf<Name>) =>
  handlers[name](command);

/** Firefox parses all of `core.js` each time that it wakes. This keeps a JSON parser out of it. */
const loadBackup = () => import('../../state/backup.ts');

function createHandlers(services: Services): Handlers {
  const { kind, clock, log, profiles, settings: settingsStore, turns, uis } = services;

  async function refreshed(id: string): Promise<Profile> {
    const profile = profiles.get(id);
    await profile.refresh();
    return profile;
  }

  /** What the user adds or removes gets or loses its markers before the command is answered. */
  async function changeProfile(id: string, run: (profile: Profile) => Promise<unknown>): Promise<void> {
    const profile = await refreshed(id);
    await run(profile);
    await profile.tend();
  }

  const updateSite = (at: { profile: string; origin: string }, update: (site: Site) => Site) =>
    changeProfile(at.profile, (profile) => profile.updateSite(at.origin, update));

  async function setSettings(change: Partial<Settings>, save?: Save): Promise<Settings> {
    const before = await settingsStore.read();
    // Turning it off must also empty the log, which is the normal background's.
    if (before.revealSecrets && change.revealSecrets === false) requireNormalWindow();
    const settings = await settingsStore.update(change, save);
    for (const request of services.requests.values()) {
      const failure = turnedOffFailure(request.env.caller, settings);
      if (failure) request.end('browser', failure);
    }
    if (before.revealSecrets && !settings.revealSecrets) await log.clear();
    await services.applySettings();
    return settings;
  }

  async function getState() {
    const shown = await profiles.getShown();
    return Promise.all(shown.map(async ({ id }) => toProfileState(id, await (await refreshed(id)).list())));
  }

  function requireNormalWindow(): void {
    if (kind === 'incognito') throw new Error(USE_A_NORMAL_WINDOW);
  }

  async function withLoadedUrl(providerTab: ProviderTab): Promise<ProviderTab> {
    const tab = await services.getTab(providerTab.tabId).catch(ignore);
    return tab?.status === 'complete' && tab.url?.startsWith('http') ? { ...providerTab, url: tab.url } : providerTab;
  }

  const handlers: Handlers = {
    remove: ({ removal }) => removeUndoably(removal, () => handle(handlers, removal.command, removal), profiles),
    restore: ({ removed }) => restore(removed, profiles),
    getSettings: () => settingsStore.read(),
    setSettings: ({ change }) => setSettings(change),
    getState,
    getStateOf: async ({ profile, ...origins }) => readStateOf(await refreshed(profile), origins),
    async setLoginStatus({ profile, origin, status }) {
      await (await refreshed(profile)).setLoginStatus(origin, status, 'user');
    },
    addConnection: ({ profile: id, origin, connection }) =>
      changeProfile(id, async (profile) => {
        await profile.updateSite(origin, (site) => withConnection(site, { ...connection, lastUsed: clock.now() }));
        // It stands for a sign-in through the chooser, which allows silent access too.
        await profile.updateSite(connection.rp, (site) => ({ ...site, silentAccess: true }));
      }),
    removeConnection: ({ connection, ...at }) => updateSite(at, (site) => withoutConnections(site, connection)),
    setSilentAccess: ({ allowed, ...at }) => updateSite(at, (site) => ({ ...site, silentAccess: allowed })),
    removeRegistration: ({ profile: id, configUrl }) =>
      changeProfile(id, (profile) => profile.removeRegistration(configUrl)),
    liftCooldowns: (at) => updateSite(at, withoutCooldowns),
    async liftAllCooldowns() {
      const lift: Change = ({ sites }) => ({ sites: sites.map(withoutCooldowns) });
      await Promise.all((await profiles.getAll()).map((profile) => profile.rewrite(lift)));
    },
    resetOrigin: ({ profile: id, origin }) => changeProfile(id, (profile) => profile.forget(origin)),
    async resetState() {
      const all = [...(await profiles.getAll()), ...(await profiles.getAllDormant())];
      await Promise.all(all.map((profile) => profile.reset()));
    },
    async exportState() {
      requireNormalWindow();
      const { serializeBackup } = await loadBackup();
      return serializeBackup({ settings: await settingsStore.read(), profiles: await getState() });
    },
    async importState({ text }) {
      requireNormalWindow();
      const { parseBackup } = await loadBackup();
      await importState(parseBackup(text), profiles, setSettings);
    },
    async getLog() {
      await profiles.noticeClearings();
      return (await log.open()).entries;
    },
    clearLog: ({ tabId }) => log.clear(tabId),
    checkProvider: async ({ profile = profileIdOf(kind, {}), ...request }) =>
      runChecker(services, request, await refreshed(profile)),
    getTab: ({ tabId }) => readTabStatus(services, tabId),
    openPrompt: async ({ tabId }) => uis.ofTab(tabId)?.openPrompt(),
    answerDialog: async ({ tabId, serial, choice }) => uis.ofTab(tabId)?.onChoice(choice, serial),
    wasAnswered: async ({ serial }) => uis.wasAnswered(serial),
    // A dialog that a new call is about to replace is not listed.
    async getDialogs() {
      await turns.settled(({ kind }) => kind === 'call');
      return delay().then(uis.listDialogs);
    },
    getProviderTabs: async () => Promise.all((await uis.listProviderTabs()).map(withLoadedUrl)),
  };
  return handlers;
}

/** Whoever calls the returned function must have made sure that the message is from one of the extension's own pages. */
export function createRunCommand(services: Services) {
  const handlers = createHandlers(services);

  return async (message: unknown): Promise<Reply<CommandName>> => {
    const parsed = v.safeParse(CommandSchema, message);
    if (!parsed.success) return { error: `${v.getDotPath(parsed.issues[0])}: ${parsed.issues[0].message}` };
    const unknown =
      parsed.output.command === 'setSettings' &&
      findUnknownName((message as CommandOf<'setSettings'>).change, Object.keys(DEFAULT_SETTINGS), 'setting');
    if (unknown) return { error: unknown };
    try {
      // A command sees the effect of every earlier login header. `getDialogs` is polled and depends on none of them.
      if (parsed.output.command !== 'getDialogs')
        await services.watcher.delivered().then(() => services.turns.settled(({ kind }) => kind === 'header'));
      const result = await services.keepAwake<unknown>(handle(handlers, parsed.output.command, parsed.output));
      return { result: result ?? null };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
}

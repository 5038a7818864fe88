/** What the extension's own pages, and the automation driver through them, may ask of the background. */
import * as v from 'valibot';
import {
  ConnectionSchema,
  ProfileSchema,
  type ProfileState,
  ProfileStateSchema,
  RegistrationSchema,
  type Site,
} from '../../state/schema.ts';
import { OriginSchema, type Settings, SettingsSchema } from '../settings.ts';
import { type CheckReport, CheckRequestSchema } from './check.ts';
import { ChoiceSchema, type DialogView } from './dialog.ts';
import type { LogEntry } from './log.ts';

const command = <const Name extends string, const Entries extends v.ObjectEntries>(name: Name, entries: Entries) =>
  v.object({ command: v.literal(name), ...entries });

const place = { profile: ProfileSchema, origin: OriginSchema };
const connection = v.pick(ConnectionSchema, ['rp', 'idp', 'accountId']);

/** The commands that may take something away. */
const RemovalSchema = v.variant('command', [
  command('setLoginStatus', { ...place, status: v.picklist(['logged-in', 'logged-out', 'unknown']) }),
  command('removeConnection', { ...place, connection }),
  command('removeRegistration', { profile: ProfileSchema, configUrl: v.string() }),
  command('liftCooldowns', place),
  command('resetOrigin', place),
  command('resetState', {}),
]);

/** What a removal took from one profile. */
const RemovedSchema = v.object({
  ...ProfileStateSchema.entries,
  registrations: v.array(RegistrationSchema),
  /** It is from the disk, where Firefox's permanent private mode otherwise reads and writes no state. */
  isDormant: v.boolean(),
});

export type Removal = v.InferOutput<typeof RemovalSchema>;
export type Removed = v.InferOutput<typeof RemovedSchema>;

export const CommandSchema = v.variant('command', [
  ...RemovalSchema.options,
  command('remove', { removal: RemovalSchema }),
  command('restore', { removed: v.array(RemovedSchema) }),
  command('getSettings', {}),
  command('setSettings', { change: v.partial(SettingsSchema) }),
  command('getState', {}),
  command('getStateOf', { profile: ProfileSchema, sites: v.array(OriginSchema), providers: v.array(OriginSchema) }),
  command('addConnection', { ...place, connection }),
  command('setSilentAccess', { ...place, allowed: v.boolean() }),
  command('liftAllCooldowns', {}),
  command('exportState', {}),
  command('importState', { text: v.string() }),
  command('getLog', {}),
  command('clearLog', { tabId: v.optional(v.number()) }),
  command('checkProvider', { ...CheckRequestSchema.entries, profile: v.optional(ProfileSchema) }),
  command('getTab', { tabId: v.number() }),
  command('openPrompt', { tabId: v.number() }),
  command('answerDialog', { tabId: v.number(), serial: v.number(), choice: ChoiceSchema }),
  command('wasAnswered', { serial: v.number() }),
  command('getDialogs', {}),
  command('getProviderTabs', {}),
]);

export type Command = v.InferOutput<typeof CommandSchema>;
export type CommandName = Command['command'];
export type CommandOf<Name extends CommandName> = Extract<Command, { command: Name }>;

/** Who or what can put a failure right. The popup picks its advice by this. */
export type Blame =
  | 'provider'
  | 'site'
  | 'outage'
  | 'localNetwork'
  | 'proxy'
  | 'signedOut'
  | 'unanswered'
  | 'cookies'
  | 'paused'
  | 'turnedOff'
  | 'unfinished'
  | 'extension';

export interface TabStatus {
  profile: string;
  /** Absent where the tab shows no web page. */
  site?: Site;
  /** For each of the site's connections, what this browser session has seen of the account's name and address. */
  names: string[][];
  promptWaiting: boolean;
  /** A cooldown that holds something back. */
  pause?: { of: 'prompts' | 'autoReauthn'; until: number };
  /** `cause` is in English, and is given only for a fault that a developer has to mend. */
  lastFailure?: { entryId: string; blame: Blame; cause?: string; wasWanted: boolean };
}

export interface OpenDialog {
  tabId: number;
  /** Absent while the prompt waits for its tab to be shown, or for the user to open it. */
  windowId?: number;
  origin: string;
  topOrigin: string;
  serial: number;
  view: DialogView;
  awaitsProviders: boolean;
}

/** The tab of a provider's login or continuation page. The origins are those of the call that opened it. */
export interface ProviderTab extends Pick<OpenDialog, 'origin' | 'topOrigin'> {
  tabId: number;
  /** Absent until a web page has loaded in it. */
  url?: string;
}

interface Results {
  remove: Removed[];
  getSettings: Settings;
  setSettings: Settings;
  getState: ProfileState[];
  getStateOf: ProfileState;
  exportState: string;
  getLog: LogEntry[];
  checkProvider: CheckReport;
  getTab: TabStatus;
  wasAnswered: boolean;
  getDialogs: OpenDialog[];
  getProviderTabs: ProviderTab[];
}

export type ResultOf<Name extends CommandName> = Name extends keyof Results ? Results[Name] : unknown;
export type Reply<Name extends CommandName> = { result: ResultOf<Name> } | { error: string };

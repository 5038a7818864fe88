/** What the extension's own pages, and the automation driver through them, may ask of the background. */
import * as v from 'valibot';
import { OriginSchema, type Settings, SettingsSchema } from '../settings/settings.ts';
import { ConnectionSchema, ProfileSchema, type ProfileState, type Site } from '../state/schema.ts';
import { type CheckReport, CheckRequestSchema } from './check.ts';
import { ChoiceSchema, type DialogView } from './dialog.ts';
import type { LogEntry } from './log.ts';

const command = <const Name extends string, const Entries extends v.ObjectEntries>(name: Name, entries: Entries) =>
  v.object({ command: v.literal(name), ...entries });

const place = { profile: ProfileSchema, origin: OriginSchema };

export const CommandSchema = v.variant('command', [
  command('getSettings', {}),
  command('setSettings', { change: v.partial(SettingsSchema) }),
  command('getState', {}),
  command('setLoginStatus', { ...place, status: v.picklist(['logged-in', 'logged-out', 'unknown']) }),
  command('addConnection', { ...place, connection: v.omit(ConnectionSchema, ['lastUsed']) }),
  command('removeConnection', { ...place, connection: v.omit(ConnectionSchema, ['lastUsed']) }),
  command('setSilentAccess', { ...place, allowed: v.boolean() }),
  command('removeRegistration', { profile: ProfileSchema, configUrl: v.string() }),
  command('liftCooldowns', place),
  command('liftAllCooldowns', {}),
  command('resetOrigin', place),
  command('resetState', {}),
  command('exportState', {}),
  command('importState', { text: v.string() }),
  command('getLog', {}),
  command('clearLog', {}),
  command('checkProvider', { ...CheckRequestSchema.entries, profile: v.optional(ProfileSchema) }),
  command('getTab', { tabId: v.number() }),
  command('openPrompt', { tabId: v.number() }),
  command('answerDialog', { tabId: v.number(), serial: v.number(), choice: ChoiceSchema }),
  command('getDialogs', {}),
]);

export type Command = v.InferOutput<typeof CommandSchema>;
export type CommandName = Command['command'];
export type CommandOf<Name extends CommandName> = Extract<Command, { command: Name }>;

/** Who or what can put a failure right. The popup picks its advice by this. */
export type Blame =
  | 'provider'
  | 'site'
  | 'network'
  | 'localNetwork'
  | 'signedOut'
  | 'cookies'
  | 'paused'
  | 'turnedOff'
  | 'unfinished'
  | 'extension';

export interface TabStatus {
  profile: string;
  /** Absent where the tab shows no web page. */
  site?: Site;
  promptWaiting: boolean;
  lastFailure?: { entryId: string; blame: Blame; cause: string };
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

interface Results {
  getSettings: Settings;
  setSettings: Settings;
  getState: ProfileState[];
  exportState: string;
  getLog: LogEntry[];
  checkProvider: CheckReport;
  getTab: TabStatus;
  getDialogs: OpenDialog[];
}

export type ResultOf<Name extends CommandName> = Name extends keyof Results ? Results[Name] : unknown;
export type Reply<Name extends CommandName> = { result: ResultOf<Name> } | { error: string };

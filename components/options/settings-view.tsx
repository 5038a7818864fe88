import { saysChrome } from '../../lib/in-page/as-chrome.ts';
import type { Settings } from '../../lib/shared/settings.ts';
import { changeSettings, useSettings } from '../shared/settings-store.ts';
import { OriginList } from './origin-list.tsx';
import { OverrideList } from './override-list.tsx';
import { SettingSwitch } from './parts.tsx';

interface ChoiceProps<Name extends 'mediate' | 'passivePrompts'> {
  name: Name;
  legend: string;
  labels: Record<Settings[Name], string>;
  settings: Settings;
}

function Choice<Name extends 'mediate' | 'passivePrompts'>({ name, legend, labels, settings }: ChoiceProps<Name>) {
  return (
    <fieldset>
      <legend>{legend}</legend>
      {Object.entries<string>(labels).map(([value, label]) => (
        <label className="switch" key={value}>
          <input
            type="radio"
            name={name}
            value={value}
            checked={settings[name] === value}
            onChange={() => changeSettings({ [name]: value })}
          />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

export function SettingsView() {
  const settings = useSettings((state) => state.settings);
  if (!settings) return null;
  return (
    <div className="page stack">
      <h2>Signing in</h2>
      <Choice
        name="mediate"
        legend="Mediate (applies to pages loaded from now on)"
        settings={settings}
        labels={{ always: 'Always', fallback: 'Only where the browser has no FedCM of its own' }}
      />
      <Choice
        name="passivePrompts"
        legend="Prompts that you did not ask for"
        settings={settings}
        labels={{
          auto: 'Show a notice, or a window while a script drives the browser',
          notice: 'Always show a notice',
          window: 'Open a window, which takes the keyboard',
          badge: 'Only mark the toolbar button',
          never: 'Never',
        }}
      />
      <SettingSwitch
        name="autoReauthn"
        label="Auto re-authentication"
        help="Signs you in again without asking, where exactly one of your accounts is connected."
      />
      <OriginList name="disabledOrigins" legend="Sites where FedCM is off" />
      {(!saysChrome(navigator.userAgent) || settings.asChrome.length > 0) && (
        <OriginList name="asChrome" legend="Sites that are told that this is Chrome" />
      )}
      <OriginList name="localNetwork" legend="Sites that may use providers on this device or its network" />
      <SettingSwitch
        name="proposals"
        label="Proposals that no browser ships"
        help="Lets you register your own provider, for sites that take any. Also accepts a well-known file on a subdomain, and several providers in active mode. Reload the page afterwards."
      />
      <h2>For developers</h2>
      <SettingSwitch
        name="rejectionDelay"
        label="Rejection delay"
        help="Hides from sites whether you are signed in to a provider. Off, failures show at once."
      />
      <SettingSwitch
        name="cooldowns"
        label="Cooldowns"
        help="Pause prompts after a dismissal, and auto re-authentication for 10 minutes after each."
      />
      <SettingSwitch
        name="strict"
        label="Strict spec mode"
        help="Refuses what the drafts refuse and Chromium accepts. When off, each such case is a warning in the log."
      />
      <SettingSwitch
        name="earlierDrafts"
        label="Accept earlier drafts"
        help='Lets names such as id_token_endpoint, signin_url and mode: "button" work. Reload the page afterwards.'
      />
      <SettingSwitch
        name="revealSecrets"
        label="Reveal cookies and tokens"
        help="Keeps them in the log and its exports, and decodes JWTs. Turning it off clears the log."
      />
      <OriginList name="skipWellKnown" legend="Provider origins whose well-known file is not fetched" />
      <OverrideList />
    </div>
  );
}

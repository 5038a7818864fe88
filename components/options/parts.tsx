/** Small pieces that several views use. */
import type { ReactNode } from 'react';
import type { Explanation } from '../../lib/messages/log.ts';
import type { Settings } from '../../lib/messages/settings.ts';
import { changeSettings, useSettings } from '../shared/settings-store.ts';

export function Finding({ level, code, cause, detail, fix }: Explanation & { level: 'error' | 'warning' }) {
  return (
    <div className={`finding ${level}`} data-code={code} data-level={level}>
      <p>
        <strong>{cause}</strong>{' '}
        <code className={`tag ${level}`}>
          {level === 'warning' && 'warning: '}
          {code}
        </code>
      </p>
      {detail && <p className="mono">{detail}</p>}
      <p>
        <strong>Fix:</strong> {fix}
      </p>
    </div>
  );
}

export function Empty({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="empty">
      <h2>{title}</h2>
      <p className="muted">{children}</p>
    </div>
  );
}

type Switchable = { [Name in keyof Settings]: Settings[Name] extends boolean ? Name : never }[keyof Settings];

export function SettingSwitch({ name, label, help }: { name: Switchable; label: string; help?: string }) {
  const settings = useSettings((state) => state.settings);
  if (!settings) return null;
  return (
    <label className="switch">
      <input
        type="checkbox"
        name={name}
        checked={settings[name]}
        onChange={({ target }) => changeSettings({ [name]: target.checked })}
      />
      <span>
        {label}
        {help && <small className="muted">{help}</small>}
      </span>
    </label>
  );
}

/** Small pieces that several views use. */
import type { ReactNode } from 'react';
import type { Explanation } from '../../lib/shared/messages/log.ts';
import type { Settings } from '../../lib/shared/settings.ts';
import type { FoldedFinding } from '../../lib/tools/log-views/findings.ts';
import { changeSettings, useSettings } from '../shared/settings-store.ts';

const MAX_UNFOLDED = 4;

function Particulars({ detail, quote }: Pick<Explanation, 'detail' | 'quote'>) {
  return (
    <>
      {detail && <p className="mono">{detail}</p>}
      {quote && (
        <p className="quote">
          The provider sent: <samp className="mono">{quote}</samp>
        </p>
      )}
    </>
  );
}

export function Findings({ findings }: { findings: FoldedFinding[] }) {
  return findings.map((finding, index) => <Finding key={index} {...finding} />);
}

function Finding({ level, code, cause, fix, repeats, ...first }: FoldedFinding) {
  const shown = repeats.length < MAX_UNFOLDED ? repeats : [];
  const list = (items: typeof repeats) => items.map((item) => <Particulars key={item.detail} {...item} />);
  return (
    <div className={`finding ${level}`} data-code={code} data-level={level}>
      <p>
        <strong>{cause}</strong>{' '}
        <code className={`tag ${level}`}>
          {level === 'warning' && 'warning: '}
          {code}
        </code>
      </p>
      {list([first, ...shown])}
      {shown !== repeats && (
        <details>
          <summary>{repeats.length} more</summary>
          {list(repeats)}
        </details>
      )}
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

/** The editor of the setting `providerOverrides`. */
import { useId } from 'react';
import { saveSettings, useSettings } from '../shared/settings-store.ts';
import { singlePress } from '../shared/single-press.ts';
import { TextField, useForm } from './forms.tsx';
import { perform, type Undoable } from './status-store.ts';
import { parseOrigin, parseOverrideUrl } from './typed-values.ts';

const listed = () => useSettings.getState().settings?.providerOverrides ?? {};

/** Without a `configUrl`, it removes the override. */
function save(origin: string, configUrl: string | undefined): Promise<void> {
  const { [origin]: _, ...others } = listed();
  return saveSettings({ providerOverrides: configUrl ? { ...others, [origin]: configUrl } : others });
}

async function change(origin: string, configUrl?: string): Promise<Undoable | undefined> {
  const before = listed()[origin];
  if (before === configUrl) return undefined;
  await save(origin, configUrl);
  if (!before) return undefined;
  return {
    text: `${configUrl ? 'Replaced' : 'Removed'} the override of ${origin} by ${before}.`,
    undo() {
      const now = listed()[origin];
      if (now && now !== configUrl) throw new Error(`${origin} has another override by now. Remove that first.`);
      return save(origin, before);
    },
  };
}

export function OverrideList() {
  const overrides = useSettings(({ settings }) => settings?.providerOverrides);
  const helpId = useId();
  const { onSubmit, field } = useForm({ overridden: parseOrigin, answering: parseOverrideUrl }, (values, form) => {
    void perform(() => change(values.overridden, values.answering));
    form.reset();
  });
  const rows = Object.entries(overrides ?? {}).toSorted(([a], [b]) => a.localeCompare(b));
  return (
    <fieldset name="providerOverrides" className="overrides" aria-describedby={helpId}>
      <legend>Another provider in the place of one</legend>
      <small id={helpId} className="muted">
        On every site, a call that names a config URL on the origin is answered by the other provider, which may be on
        this device.
      </small>
      <ul>
        {rows.map(([origin, configUrl]) => (
          <li className="switch" key={origin}>
            <span className="origin">
              <span className="mono">{origin}</span> is answered by <span className="mono">{configUrl}</span>
            </span>
            <button
              type="button"
              aria-label={`Remove the override of ${origin}`}
              {...singlePress(() => perform(() => change(origin)))}
            >
              Remove
            </button>
          </li>
        ))}
      </ul>
      <form className="fields" onSubmit={onSubmit}>
        <TextField {...field('overridden')} label="Origin that sites name" placeholder="https://idp.example" />
        <TextField
          {...field('answering')}
          label="Config URL that answers"
          placeholder="http://localhost:4000/fedcm/config.json"
        />
        <button type="submit">Add override</button>
      </form>
    </fieldset>
  );
}

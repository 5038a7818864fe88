import { changeSettings, saveSettings, useSettings } from '../shared/settings-store.ts';
import { singlePress } from '../shared/single-press.ts';
import { TextField, useForm } from './forms.tsx';
import { perform } from './status-store.ts';
import { parseOrigin } from './typed-values.ts';

type ListName = 'disabledOrigins' | 'asChrome' | 'localNetwork' | 'skipWellKnown';

const listed = (name: ListName) => useSettings.getState().settings?.[name] ?? [];

const save = (name: ListName, origins: string[]) => saveSettings({ [name]: [...new Set(origins)] });

/** Its index may have changed since, so its place is found by the origins that were after it. */
function putBack(name: ListName, origin: string, followers: string[]): Promise<void> {
  const origins = listed(name);
  const index = origins.findIndex((other) => followers.includes(other));
  return save(name, origins.toSpliced(index < 0 ? origins.length : index, 0, origin));
}

const remove = (name: ListName, legend: string, origin: string) =>
  perform(async () => {
    const origins = listed(name);
    const index = origins.indexOf(origin);
    if (index < 0) return undefined;
    await save(
      name,
      origins.filter((other) => other !== origin),
    );
    return { text: `Removed ${origin} from "${legend}".`, undo: () => putBack(name, origin, origins.slice(index + 1)) };
  });

export function OriginList({ name, legend }: { name: ListName; legend: string }) {
  const origins = useSettings(({ settings }) => settings?.[name]);
  const { onSubmit, field } = useForm({ [name]: parseOrigin }, (values, form) => {
    void changeSettings({ [name]: [...new Set([...listed(name), ...Object.values(values)])] });
    form.reset();
  });
  return (
    <fieldset>
      <legend>{legend}</legend>
      <ul>
        {origins?.map((origin) => (
          <li className="switch" key={origin}>
            <span className="mono origin">{origin}</span>
            <button type="button" aria-label={`Remove ${origin}`} {...singlePress(() => remove(name, legend, origin))}>
              Remove
            </button>
          </li>
        ))}
      </ul>
      <form className="switch" onSubmit={onSubmit}>
        <TextField {...field(name)} aria-label={legend} placeholder="https://example.com" />
        <button type="submit">Add</button>
      </form>
    </fieldset>
  );
}

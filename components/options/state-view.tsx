import { useEffect, useRef, useState } from 'react';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { isInChromiumIncognito } from '../shared/chromium-incognito.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { singlePress } from '../shared/single-press.ts';
import { ProfilePicker } from './profile-picker.tsx';
import { AddForms } from './state-add-forms.tsx';
import { changeState, followState, load, remove, useStoredState } from './state-store.ts';
import { StateTables } from './state-tables.tsx';
import { download, readTextFile } from './text-files.ts';

function ResetAll() {
  const [asking, setAsking] = useState(false);
  const press = () => {
    setAsking(!asking);
    if (asking) void remove({ command: 'resetState' });
  };
  return (
    <button
      type="button"
      name="reset-all"
      className={asking ? 'error' : ''}
      {...singlePress(press)}
      onBlur={() => setAsking(false)}
    >
      {asking ? 'Click again to reset everything' : 'Reset all'}
    </button>
  );
}

export function StateView() {
  const { profiles = [], error } = useStoredState();
  // It stays until the next import, since the rows below would move if a change to them took it away.
  const [imported, setImported] = useState<{ done?: string; error?: string }>({});
  const [search, setSearch] = useState('');
  const [profile, setProfile] = useState('default');
  const picker = useRef<HTMLInputElement>(null);
  useEffect(() => followState(), []);
  const state = profiles.find((candidate) => candidate.profile === profile) ?? profiles[0];

  async function importFile(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (!file) return;
    setImported({});
    try {
      await sendCommand('importState', { text: await readTextFile(file) });
      await load();
      setImported({ done: `Imported ${file.name}.` });
    } catch (reason) {
      setImported({ error: messageOf(reason) });
    }
    input.value = '';
  }

  return (
    <>
      <div className="toolbar">
        <input
          type="search"
          name="search"
          aria-label="Search by origin or account"
          placeholder="Search by origin or account"
          value={search}
          onChange={({ target }) => setSearch(target.value)}
        />
        {profiles.length > 1 && (
          <ProfilePicker
            profiles={profiles.map(({ profile }) => profile)}
            value={state?.profile}
            onChange={setProfile}
          />
        )}
        <button
          type="button"
          name="export"
          onClick={() => changeState(async () => download('fedcm-mediator.json', await sendCommand('exportState')))}
        >
          Export
        </button>
        <button type="button" onClick={() => picker.current?.click()}>
          Import…
        </button>
        <input
          ref={picker}
          type="file"
          accept=".json,application/json"
          hidden
          onChange={({ target }) => importFile(target)}
        />
        <ResetAll />
      </div>
      <div className="page stack">
        {isInChromiumIncognito() && (
          <p className="notice">
            This is the state of incognito windows, which goes when the last one closes. To see the rest, or to export
            or import, use a normal window.
          </p>
        )}
        <ErrorNotice>{error}</ErrorNotice>
        <ErrorNotice>{imported.error}</ErrorNotice>
        {imported.done && (
          <p className="success" role="status">
            {imported.done}
          </p>
        )}
        {state && <StateTables state={state} search={search.trim().toLowerCase()} />}
        {state && <AddForms profile={state.profile} />}
      </div>
    </>
  );
}

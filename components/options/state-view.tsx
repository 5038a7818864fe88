import { type SyntheticEvent, useEffect, useRef, useState } from 'react';
import type { Login } from '../../lib/state/schema.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { parseOrigin } from './parse-origin.ts';
import { changeState, followState, useStoredState } from './state-store.ts';
import { StateTables } from './state-tables.tsx';
import { download, readTextFile } from './text-files.ts';

function onSubmit(change: (field: (name: string) => string) => Promise<unknown>) {
  return (event: SyntheticEvent<HTMLFormElement>) => {
    event.preventDefault();
    const data = new FormData(event.currentTarget);
    void changeState(() => change((name) => String(data.get(name))));
  };
}

function AddForms({ profile }: { profile: string }) {
  const setStatus = onSubmit((field) =>
    sendCommand('setLoginStatus', {
      profile,
      origin: parseOrigin(field('origin')),
      status: field('newStatus') as Login['status'],
    }),
  );
  const connect = onSubmit((field) => {
    const connection = { rp: parseOrigin(field('rp')), idp: parseOrigin(field('idp')), accountId: field('accountId') };
    return sendCommand('addConnection', { profile, origin: connection.rp, connection });
  });
  return (
    <section className="stack" aria-label="Add">
      <h2>Add</h2>
      <form className="fields" onSubmit={setStatus}>
        <label>
          Provider origin
          <input name="origin" required placeholder="https://idp.example" />
        </label>
        <label>
          Status
          <select name="newStatus">
            <option>logged-in</option>
            <option>logged-out</option>
          </select>
        </label>
        <button type="submit" name="set-status">
          Set login status
        </button>
      </form>
      <form className="fields" onSubmit={connect}>
        <label>
          RP origin
          <input name="rp" required placeholder="https://rp.example" />
        </label>
        <label>
          Provider origin
          <input name="idp" required placeholder="https://idp.example" />
        </label>
        <label>
          Account id
          <input name="accountId" required />
        </label>
        <button type="submit" name="connect">
          Connect account
        </button>
      </form>
    </section>
  );
}

function ResetAll() {
  const [asking, setAsking] = useState(false);
  const onClick = () => {
    setAsking(!asking);
    if (asking)
      void changeState(() => sendCommand('resetState'), 'All state was reset. The settings are as they were.');
  };
  return (
    <button
      type="button"
      name="reset-all"
      className={asking ? 'error' : ''}
      onClick={onClick}
      onBlur={() => setAsking(false)}
    >
      {asking ? 'Click again to reset everything' : 'Reset all'}
    </button>
  );
}

export function StateView() {
  const { profiles = [], error, done } = useStoredState();
  const [search, setSearch] = useState('');
  const [profile, setProfile] = useState('default');
  const picker = useRef<HTMLInputElement>(null);
  useEffect(followState, []);
  const state = profiles.find((candidate) => candidate.profile === profile) ?? profiles[0];

  async function importFile(input: HTMLInputElement) {
    const file = input.files?.[0];
    if (file)
      await changeState(
        async () => sendCommand('importState', { text: await readTextFile(file) }),
        `Imported ${file.name}.`,
      );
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
          <select
            name="profile"
            aria-label="Container"
            value={state?.profile}
            onChange={({ target }) => setProfile(target.value)}
          >
            {profiles.map((option) => (
              <option key={option.profile}>{option.profile}</option>
            ))}
          </select>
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
        <ErrorNotice>{error}</ErrorNotice>
        {done && (
          <p className="success" role="status">
            {done}
          </p>
        )}
        {state && <StateTables state={state} search={search.trim().toLowerCase()} />}
        {state && <AddForms profile={state.profile} />}
      </div>
    </>
  );
}

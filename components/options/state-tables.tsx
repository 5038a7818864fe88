import { type ReactNode, useState } from 'react';
import type { Removal } from '../../lib/messages/control.ts';
import type { Login, ProfileState } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';
import { singlePress } from '../shared/single-press.ts';
import { changeState, remove } from './state-store.ts';

const PAGE_SIZE = 100;
const SOURCES = { header: 'Set-Login header', script: 'setStatus()', 'accounts-fetch': 'Accounts fetch', user: 'You' };
const when = (time: number) => new Date(time).toLocaleString();
const until = (time: number) => (time > Date.now() ? when(time) : '–');

interface TableProps<Row> {
  title: string;
  columns: string[];
  rows: Row[];
  search: string;
  /** What is searched; also the row's key. */
  text(row: Row): string;
  cells(row: Row): ReactNode;
}

/** Draws one page of rows, however many thousands are stored. */
function Table<Row>({ title, columns, rows, search, text, cells }: TableProps<Row>) {
  const [limit, setLimit] = useState(PAGE_SIZE);
  const found = rows.filter((row) => text(row).toLowerCase().includes(search));
  return (
    <section className="stack" aria-label={title}>
      <h2>
        {title} <span className="muted">({found.length})</span>
      </h2>
      {found.length === 0 ? (
        <p className="muted">{rows.length > 0 ? 'Nothing matches the search.' : 'Nothing is stored.'}</p>
      ) : (
        <table>
          <thead>
            <tr>
              {[...columns, 'Actions'].map((column) => (
                <th key={column}>{column}</th>
              ))}
            </tr>
          </thead>
          <tbody>
            {found.slice(0, limit).map((row) => (
              <tr key={text(row)}>{cells(row)}</tr>
            ))}
          </tbody>
        </table>
      )}
      {found.length > limit && (
        <p>
          <button type="button" onClick={() => setLimit(limit + PAGE_SIZE)}>
            Show more
          </button>
        </p>
      )}
    </section>
  );
}

function Action({ name, removal, children }: { name: string; removal: Removal; children: string }) {
  return (
    <button type="button" name={name} {...singlePress(() => remove(removal))}>
      {children}
    </button>
  );
}

export function StateTables({
  state: { profile, logins, sites, registrations },
  search,
}: {
  state: ProfileState;
  search: string;
}) {
  const setStatus = (origin: string, status: Login['status'] | 'unknown') =>
    status === 'unknown'
      ? remove({ command: 'setLoginStatus', profile, origin, status })
      : changeState(() => sendCommand('setLoginStatus', { profile, origin, status }));
  const reset = (origin: string) => (
    <Action name="reset-origin" removal={{ command: 'resetOrigin', profile, origin }}>
      Reset origin
    </Action>
  );
  return (
    <>
      <Table
        title="Login status"
        columns={['Provider', 'Status', 'Set by', 'Since']}
        rows={logins}
        search={search}
        text={({ origin }) => origin}
        cells={({ origin, status, source, at }) => (
          <>
            <td>{origin}</td>
            <td>
              <select
                name="status"
                aria-label={`Login status of ${origin}`}
                value={status}
                onChange={({ target }) => setStatus(origin, target.value as Login['status'] | 'unknown')}
              >
                <option>logged-in</option>
                <option>logged-out</option>
                <option>unknown</option>
              </select>
            </td>
            <td>{SOURCES[source]}</td>
            <td>{when(at)}</td>
            <td>{reset(origin)}</td>
          </>
        )}
      />
      <Table
        title="Connected accounts"
        columns={['Top-level page', 'RP', 'Provider', 'Account', 'Last used']}
        rows={sites.flatMap(({ origin, connections }) => connections.map((connection) => ({ origin, connection })))}
        search={search}
        text={({ origin, connection: { rp, idp, accountId } }) => `${origin} ${rp} ${idp} ${accountId}`}
        cells={({ origin, connection }) => (
          <>
            <td>{origin}</td>
            <td>{connection.rp}</td>
            <td>{connection.idp}</td>
            <td>
              <bdi>{connection.accountId}</bdi>
            </td>
            <td>{when(connection.lastUsed)}</td>
            <td>
              <Action name="remove" removal={{ command: 'removeConnection', profile, origin, connection }}>
                Remove
              </Action>
            </td>
          </>
        )}
      />
      {registrations && (
        <Table
          title="Registered providers"
          columns={['Config URL', 'Since']}
          rows={registrations}
          search={search}
          text={({ configUrl }) => configUrl}
          cells={({ configUrl, at }) => (
            <>
              <td>{configUrl}</td>
              <td>{when(at)}</td>
              <td>
                <Action name="unregister" removal={{ command: 'removeRegistration', profile, configUrl }}>
                  Remove
                </Action>
              </td>
            </>
          )}
        />
      )}
      <Table
        title="Cooldowns and silent access"
        columns={['Site', 'Dismissals', 'No prompt until', 'No auto sign-in until', 'Silent access']}
        rows={sites}
        search={search}
        text={({ origin }) => origin}
        cells={({ origin, dismissals, promptCooldownUntil, autoReauthnCooldownUntil, silentAccess }) => (
          <>
            <td>{origin}</td>
            <td>{dismissals}</td>
            <td>{until(promptCooldownUntil)}</td>
            <td>{until(autoReauthnCooldownUntil)}</td>
            <td>
              <input
                type="checkbox"
                name="silentAccess"
                aria-label={`Allow silent access on ${origin}`}
                checked={silentAccess}
                onChange={({ target: { checked } }) =>
                  changeState(() => sendCommand('setSilentAccess', { profile, origin, allowed: checked }))
                }
              />
            </td>
            <td>
              {(dismissals > 0 || autoReauthnCooldownUntil > Date.now()) && (
                <Action name="lift" removal={{ command: 'liftCooldowns', profile, origin }}>
                  Lift cooldowns
                </Action>
              )}{' '}
              {reset(origin)}
            </td>
          </>
        )}
      />
    </>
  );
}

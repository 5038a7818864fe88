import type { Removal } from '../../lib/shared/messages/control.ts';
import type { Login, ProfileState } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';
import { singlePress } from '../shared/single-press.ts';
import { changeState, remove } from './state-store.ts';
import { Table } from './table.tsx';

const SOURCES = { header: 'Set-Login header', script: 'setStatus()', 'accounts-fetch': 'Accounts fetch', user: 'You' };
const when = (time: number) => new Date(time).toLocaleString();
const until = (time: number) => (time > Date.now() ? when(time) : '–');

function Action({ name, removal, children }: { name: string; removal: Removal; children: string }) {
  return (
    <button type="button" name={name} {...singlePress(() => remove(removal))}>
      {children}
    </button>
  );
}

interface Props {
  state: ProfileState;
  search?: string;
  /** Origins that get a row even if they have no login status. */
  alsoProviders?: string[];
}

export function StateTables({ state, search = '', alsoProviders = [] }: Props) {
  const { profile, logins, sites, registrations } = state;
  const providers = [...new Set([...alsoProviders, ...logins.map(({ origin }) => origin)])];
  const loginOf = new Map(logins.map((login) => [login.origin, login]));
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
        rows={providers.map((origin) => ({ origin, login: loginOf.get(origin) }))}
        search={search}
        text={({ origin }) => origin}
        columns={{
          Provider: ({ origin }) => origin,
          Status: ({ origin, login }) => (
            <select
              name="status"
              aria-label={`Login status of ${origin}`}
              value={login?.status ?? 'unknown'}
              onChange={({ target }) => setStatus(origin, target.value as Login['status'] | 'unknown')}
            >
              <option>logged-in</option>
              <option>logged-out</option>
              <option>unknown</option>
            </select>
          ),
          'Set by': ({ login }) => (login ? SOURCES[login.source] : '–'),
          Since: ({ login }) => (login ? when(login.at) : '–'),
          Actions: ({ origin }) => reset(origin),
        }}
      />
      <Table
        title="Connected accounts"
        rows={sites.flatMap(({ origin, connections }) => connections.map((connection) => ({ origin, connection })))}
        search={search}
        text={({ origin, connection: { rp, idp, accountId } }) => `${origin} ${rp} ${idp} ${accountId}`}
        columns={{
          'Top-level page': ({ origin }) => origin,
          RP: ({ connection }) => connection.rp,
          Provider: ({ connection }) => connection.idp,
          Account: ({ connection }) => <bdi>{connection.accountId}</bdi>,
          'Last used': ({ connection }) => when(connection.lastUsed),
          Actions: ({ origin, connection }) => (
            <Action name="remove" removal={{ command: 'removeConnection', profile, origin, connection }}>
              Remove
            </Action>
          ),
        }}
      />
      {registrations && (
        <Table
          title="Registered providers"
          rows={registrations}
          search={search}
          text={({ configUrl }) => configUrl}
          columns={{
            'Config URL': ({ configUrl }) => configUrl,
            Since: ({ at }) => when(at),
            Actions: ({ configUrl }) => (
              <Action name="unregister" removal={{ command: 'removeRegistration', profile, configUrl }}>
                Remove
              </Action>
            ),
          }}
        />
      )}
      <Table
        title="Cooldowns and silent access"
        rows={sites}
        search={search}
        text={({ origin }) => origin}
        columns={{
          Site: ({ origin }) => origin,
          Dismissals: ({ dismissals }) => dismissals,
          'No prompt until': ({ promptCooldownUntil }) => until(promptCooldownUntil),
          'No auto sign-in until': ({ autoReauthnCooldownUntil }) => until(autoReauthnCooldownUntil),
          'Silent access': ({ origin, silentAccess }) => (
            <input
              type="checkbox"
              name="silentAccess"
              aria-label={`Allow silent access on ${origin}`}
              checked={silentAccess}
              onChange={({ target: { checked } }) =>
                changeState(() => sendCommand('setSilentAccess', { profile, origin, allowed: checked }))
              }
            />
          ),
          Actions: ({ origin, dismissals, autoReauthnCooldownUntil }) => (
            <span>
              {(dismissals > 0 || autoReauthnCooldownUntil > Date.now()) && (
                <Action name="lift" removal={{ command: 'liftCooldowns', profile, origin }}>
                  Lift cooldowns
                </Action>
              )}{' '}
              {reset(origin)}
            </span>
          ),
        }}
      />
    </>
  );
}

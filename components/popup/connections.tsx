import { useState } from 'react';
import { i18n } from '#i18n';
import type { Removed } from '../../lib/shared/messages/control.ts';
import type { Connection, Site } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';
import { singlePress } from '../shared/single-press.ts';
import { formatTime } from './format-time.ts';
import { loadTab } from './tab-store.ts';

interface Row {
  connection: Connection;
  /** Empty if this browser session has not seen the account. */
  names: string[];
  /** Set from its removal until that is undone. */
  removed?: Removed[];
}

const keyOf = ({ rp, idp, accountId }: Connection) => `${rp} ${idp} ${accountId}`;

const latestFirst = ({ connection: a }: Row, { connection: b }: Row) =>
  b.lastUsed - a.lastUsed || keyOf(a).localeCompare(keyOf(b));

function ConnectionRow({ row, topOrigin, toggle }: { row: Row; topOrigin: string; toggle(): void }) {
  const { connection, names, removed } = row;
  const lines = [...names, new URL(connection.idp).host];
  if (connection.rp !== topOrigin) lines.push(i18n.t('popup.inFrame', [new URL(connection.rp).host]));
  const lastUsed = i18n.t('popup.lastUsed', [formatTime(connection.lastUsed)]);
  const label = [...lines, lastUsed].join(', ');
  return (
    <li className="line" data-account-id={connection.accountId}>
      <span className={removed ? 'connection removed' : 'connection'}>
        {lines.map((line, index) => (
          <span key={index} className={index > 0 ? 'muted' : undefined}>
            <bdi>{line}</bdi>
          </span>
        ))}
      </span>
      <button
        type="button"
        className="button"
        name={removed ? 'undo' : 'remove'}
        aria-label={i18n.t(removed ? 'popup.undoRemoval' : 'popup.removeAccount', [label])}
        {...singlePress(toggle)}
      >
        {i18n.t(removed ? 'popup.undo' : 'popup.remove')}
      </button>
      <small className="muted" aria-live="polite">
        {removed ? i18n.t('popup.removed') : lastUsed}
      </small>
    </li>
  );
}

/** A removed account keeps its row, with a button that undoes the removal, so no other row moves under the pointer. */
export function Connections({ site, profile, names }: { site: Site; profile: string; names: string[][] }) {
  const [changed, setChanged] = useState<Record<string, Row | undefined>>({});
  const stored = site.connections.map((connection, index): Row => ({ connection, names: names[index] ?? [] }));
  const rows = [
    ...stored.filter(({ connection }) => !changed[keyOf(connection)]),
    ...Object.values(changed).flatMap((row) => row ?? []),
  ].sort(latestFirst);

  async function toggle(row: Row): Promise<void> {
    const { connection, removed } = row;
    const set = (next?: Row) => setChanged((before) => ({ ...before, [keyOf(connection)]: next }));
    if (removed) {
      if (await loadTab(sendCommand('restore', { removed }))) set(undefined);
      return;
    }
    if (changed[keyOf(connection)]) return;
    // Held from now on, since the stored row may go before the answer is in.
    set(row);
    const removal = { command: 'removeConnection' as const, profile, origin: site.origin, connection };
    const removing = sendCommand('remove', { removal }).then(
      (taken) => set({ ...row, removed: taken }),
      (error) => {
        set(undefined);
        throw error;
      },
    );
    await loadTab(removing);
  }

  return (
    <section>
      <h2>{i18n.t('popup.connected')}</h2>
      <ul>
        {rows.map((row) => (
          <ConnectionRow key={keyOf(row.connection)} row={row} topOrigin={site.origin} toggle={() => toggle(row)} />
        ))}
      </ul>
      {stored.length === 0 && <p className="muted">{i18n.t('popup.noneConnected')}</p>}
    </section>
  );
}

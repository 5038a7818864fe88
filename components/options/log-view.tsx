import { type KeyboardEvent, type ReactNode, useLayoutEffect, useState } from 'react';
import { browser } from 'wxt/browser';
import { type LogEntry, RESTING } from '../../lib/shared/messages/log.ts';
import { findingsOf } from '../../lib/tools/log-views/findings.ts';
import { toHar } from '../../lib/tools/log-views/har.ts';
import { isInChromiumIncognito } from '../shared/chromium-incognito.ts';
import { ErrorBoundary } from '../shared/error-boundary.tsx';
import { singlePress } from '../shared/single-press.ts';
import { EntryDetail } from './entry-detail.tsx';
import { allEntries, clearLog, select, useLog } from './log-store.ts';
import { Empty, SettingSwitch } from './parts.tsx';
import { download } from './text-files.ts';
import './log.css';

/** Whether the filter text occurs in the RP's origin, the top-level origin, the options or a provider that answers. */
const mentions = ({ origin, topOrigin, options = '', providers = [] }: LogEntry, site: string) =>
  [origin, topOrigin, options, ...providers.map(({ configURL }) => configURL)]
    .join(' ')
    .toLowerCase()
    .includes(site.trim().toLowerCase());

function summary(entry: LogEntry): [level: string, text: string] {
  const { failure, result } = entry;
  if (failure) return ['error', failure.code];
  const [warning] = findingsOf(entry).leading;
  if (warning && !result?.startsWith('IdentityCredential')) return ['warning', warning.code];
  if (result === RESTING) return ['pending', result];
  return result ? ['success', result] : ['pending', 'Pending…'];
}

function onArrowKey(event: KeyboardEvent<HTMLButtonElement>): void {
  const item = event.currentTarget.parentElement;
  const next = { ArrowDown: item?.nextElementSibling, ArrowUp: item?.previousElementSibling }[event.key]?.querySelector(
    'button',
  );
  if (!next) return;
  event.preventDefault();
  next.focus();
  next.click();
}

function EntryRow({ entry, selected }: { entry: LogEntry; selected: boolean }) {
  const [level, text] = summary(entry);
  return (
    <li>
      <button
        type="button"
        className="entry"
        aria-current={selected}
        tabIndex={selected ? 0 : -1}
        onClick={() => select(entry.id)}
        onKeyDown={onArrowKey}
      >
        <span className={`dot ${level}`} />
        <span className="clip">
          <strong>{entry.api}</strong> {entry.origin.replace('https://', '')}
        </span>
        <time className="muted">{new Date(entry.startedAt).toLocaleTimeString()}</time>
        <span className={`clip outcome ${level}`}>{text}</span>
      </button>
    </li>
  );
}

const NO_CALLS = (
  <Empty title="No FedCM calls yet">
    Sign in on a site in another tab, and each call appears here as it happens. Private windows are left out. To test a
    provider without a site, use the <a href="#checker">provider checker</a>.
  </Empty>
);

interface Props {
  /** The id of the entry that a link has named. */
  item?: string;
  /** Set if the log is that of one tab. */
  tabId?: number;
  empty?: ReactNode;
}

export function LogView({ item, tabId, empty = NO_CALLS }: Props) {
  const log = useLog();
  const { selectedId } = log;
  const all = allEntries(log);
  const [site, setSite] = useState('');
  useLayoutEffect(() => {
    if (item) select(item);
  }, [item]);
  const entries = all.filter((entry) => mentions(entry, site));
  const selected = entries.find(({ id }) => id === selectedId) ?? entries[0];
  const exportHar = () =>
    download('fedcm.har', JSON.stringify(toHar(entries.toReversed(), browser.runtime.getManifest().version), null, 2));
  return (
    <>
      <div className="toolbar">
        <input
          type="search"
          name="filter"
          aria-label="Filter by site"
          placeholder="Filter by site"
          value={site}
          onChange={({ target }) => setSite(target.value)}
        />
        <button type="button" name="clear" {...singlePress(() => clearLog(tabId))}>
          Clear
        </button>
        <button type="button" name="har" disabled={!selected} onClick={exportHar}>
          Export HAR
        </button>
        <label className="switch">
          <input
            type="checkbox"
            name="follow"
            checked={selectedId === undefined}
            onChange={({ target }) => select(target.checked ? undefined : selected?.id)}
          />
          Follow the newest
        </label>
        <SettingSwitch name="rejectionDelay" label="Rejection delay" />
        {/* Turning it off must clear the whole log. */}
        {!isInChromiumIncognito() && (
          <SettingSwitch name="revealSecrets" label="Reveal cookies and tokens from now on" />
        )}
      </div>
      {selectedId && selected && !all.some(({ id }) => id === selectedId) && (
        <p className="notice">That entry is no longer in the log. This is the latest.</p>
      )}
      {selected ? (
        <div className="split">
          <ul className="entries" aria-label="Calls, newest first">
            {entries.map((entry) => (
              <EntryRow key={entry.id} entry={entry} selected={entry === selected} />
            ))}
          </ul>
          <ErrorBoundary key={selected.id} words={{ title: 'This entry could not be shown.' }}>
            <EntryDetail entry={selected} onUse={() => select(selected.id)} />
          </ErrorBoundary>
        </div>
      ) : all.length > 0 ? (
        <Empty title="No call matches the filter">
          It looks at the calling site, the page around it and the providers.
        </Empty>
      ) : (
        empty
      )}
    </>
  );
}

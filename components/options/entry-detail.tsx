import type { FetchEvent, LogEntry } from '../../lib/shared/messages/log.ts';
import { findingsOf } from '../../lib/tools/log-views/findings.ts';
import { EntryActions } from './entry-actions.tsx';
import { Findings } from './parts.tsx';

function pretty(text: string): string {
  try {
    return JSON.stringify(JSON.parse(text), null, 2);
  } catch {
    return text;
  }
}

/** The header and claims. The signature is not checked. */
function decodeJwt(tokenJson: string): string | undefined {
  const parts = /^"([\w-]+)\.([\w-]+)\.[\w-]*"$/.exec(tokenJson)?.slice(1);
  try {
    const bytes = parts?.map((part) =>
      Uint8Array.from(atob(part.replaceAll('-', '+').replaceAll('_', '/')), (char) => char.charCodeAt(0)),
    );
    const [header, claims] = bytes?.map((part) => JSON.parse(new TextDecoder().decode(part))) ?? [];
    return claims && JSON.stringify({ header, claims }, null, 2);
  } catch {
    return undefined;
  }
}

function Block({ title, text }: { title: string; text?: string }) {
  return text ? (
    <div className="block">
      <h3>{title}</h3>
      <pre>{text}</pre>
    </div>
  ) : null;
}

const lines = (pairs: Iterable<[string, string]> = []) =>
  [...pairs].map(([name, value]) => `${name}: ${value}`).join('\n');

function Fetch({ fetch, span }: { fetch: FetchEvent & { at: number }; span: number }) {
  const { at, duration, status, fault, redirectsTo, requestBody } = fetch;
  const level = fault || (status ?? 0) >= 400 ? 'error' : duration === undefined ? 'pending' : 'success';
  const bar = { marginLeft: `${(100 * at) / span}%`, width: `${(100 * (duration ?? span - at)) / span}%` };
  return (
    <details className="fetch" data-resource={fetch.resource}>
      <summary>
        <span className="clip">
          <strong>{fetch.resource}</strong> <span className="muted">{fetch.url}</span>
        </span>
        <span className={level}>{status ?? (fault ? 'failed' : redirectsTo ? 'redirect' : '…')}</span>
        <span className="waterfall">
          <span className={`bar ${level}`} style={bar} />
        </span>
        <span className="muted number">{duration === undefined ? '' : `${duration} ms`}</span>
      </summary>
      <Block title="Request" text={`${fetch.method} ${fetch.url}\n${lines(fetch.requestHeaders)}`} />
      <Block title="Request body" text={requestBody && lines(new URLSearchParams(requestBody))} />
      <Block title="Response" text={fault ?? (status ? `${status}\n${lines(fetch.responseHeaders)}` : undefined)} />
      <Block title="Redirects to" text={redirectsTo} />
      <Block title="Response body" text={fetch.responseBody && pretty(fetch.responseBody)} />
    </details>
  );
}

/** `onUse` tells of each sign that somebody is reading it. */
export function EntryDetail({ entry, onUse }: { entry: LogEntry; onUse(): void }) {
  const { events, failure, token } = entry;
  const span = Math.max(1, ...events.map((event) => (event.kind === 'fetch' ? event.at + (event.duration ?? 0) : 0)));
  const { leading, remarks } = findingsOf(entry);
  const remarkCount = remarks.reduce((sum, { repeats }) => sum + 1 + repeats.length, 0);
  return (
    <section
      className="detail"
      aria-label="Selected call"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it
      tabIndex={0}
      onFocus={onUse}
      onWheel={onUse}
    >
      <h2>
        {entry.api} on {entry.origin}
        {entry.topOrigin !== entry.origin && <span className="muted"> in {entry.topOrigin}</span>}
      </h2>
      <Findings findings={leading} />
      {(failure || leading.length > 0) && <EntryActions entry={entry} />}
      <ol className="timeline">
        {entry.options && (
          <li>
            <span className="muted number">0 ms</span>
            <span className="muted">call</span>
            <details>
              <summary>Options</summary>
              <pre>{pretty(entry.options)}</pre>
            </details>
          </li>
        )}
        {events.map((event, index) =>
          event.kind === 'warning' ? null : (
            <li key={index}>
              <span className="muted number">{event.at} ms</span>
              <span className="muted">{event.kind}</span>
              {event.kind === 'fetch' ? <Fetch fetch={event} span={span} /> : <span>{event.text}</span>}
            </li>
          ),
        )}
        <li>
          <span className="muted number">{entry.duration === undefined ? '' : `${entry.duration} ms`}</span>
          <span className="muted">result</span>
          <strong className="result">{entry.result ?? 'Pending…'}</strong>
        </li>
      </ol>
      {remarkCount > 0 && (
        <details className="remarks">
          <summary className="muted">Cookies that were not sent or not stored: {remarkCount}</summary>
          <Findings findings={remarks} />
        </details>
      )}
      <Block title="Token" text={token && pretty(token)} />
      <Block title="Decoded JWT (signature not checked)" text={token && decodeJwt(token)} />
    </section>
  );
}

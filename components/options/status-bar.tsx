import { useEffect } from 'react';
import { useSettings } from '../shared/settings-store.ts';
import { singlePress } from '../shared/single-press.ts';
import { type Offer, undo, useStatus } from './status-store.ts';
import './status-bar.css';

const IS_MAC = navigator.userAgent.includes('Mac');
const SHORTCUT = IS_MAC ? '⌘Z' : 'Ctrl+Z';

/** The bar may be hundreds of tab stops away. A text field keeps the keys for its own undo. */
function onKeyDown(event: KeyboardEvent): void {
  const { key, code, ctrlKey, metaKey, shiftKey, altKey, repeat, target } = event;
  // A layout without Latin letters has no "z", and uses the key in its usual place.
  const isZ = /^[ -~]$/.test(key) ? key.toLowerCase() === 'z' : code === 'KeyZ';
  if (!isZ || !(ctrlKey || metaKey) || shiftKey || altKey) return;
  if (target instanceof Element && target.matches(':read-write')) return;
  event.preventDefault();
  if (!repeat) void undo();
}

function Earlier({ offers }: { offers: Offer[] }) {
  return (
    <details>
      <summary>{offers.length} earlier</summary>
      <ul>
        {offers.map(({ id, text }) => (
          <li key={id}>
            <button type="button" name="undo-earlier" aria-label={`Undo: ${text}`} {...singlePress(() => undo(id))}>
              Undo
            </button>
            <span>{text}</span>
          </li>
        ))}
      </ul>
    </details>
  );
}

/** It is outside the part of the page that scrolls, and below it, so it is always in sight and moves no row. */
export function StatusBar() {
  const { offers, note, error, serial } = useStatus();
  const settingsError = useSettings((state) => state.error);
  const [latest, ...earlier] = offers;
  const problems = [
    settingsError && `The settings could not be read or saved: ${settingsError}`,
    error !== settingsError && error,
  ].filter(Boolean);
  const isShown = Boolean(latest || note || problems.length > 0);
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);
  return (
    <footer className={isShown ? 'status-bar' : undefined}>
      {isShown && (
        // Not `disabled`, which would take the focus from it after the last undo.
        <button
          type="button"
          name="undo"
          aria-disabled={!latest}
          aria-describedby={latest && 'latest-removal'}
          aria-keyshortcuts={IS_MAC ? 'Meta+Z' : 'Control+Z'}
          {...singlePress(() => undo())}
        >
          Undo
        </button>
      )}
      <div className="messages">
        {problems.map((problem) => (
          <p key={`${serial} ${problem}`} className="error" role="alert">
            {problem}
          </p>
        ))}
        {/* A screen reader announces changes only in a region that was there before them. */}
        <div role="status">
          {note && (
            <p key={`note ${serial}`} className="success">
              {note}
            </p>
          )}
          {latest && (
            <p key={latest.id} id="latest-removal">
              {latest.text} <span className="muted">{SHORTCUT} undoes it.</span>
            </p>
          )}
        </div>
      </div>
      {earlier.length > 0 && <Earlier offers={earlier} />}
    </footer>
  );
}

/** Copies an entry's bug report, and shows it with the choices of what else goes in. */
import { useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { browser } from 'wxt/browser';
import type { LogEntry } from '../../lib/shared/messages/log.ts';
import { type Extras, toBugReport } from '../../lib/tools/log-views/bug-report.ts';
import './report-actions.css';

const CHOICES: { extra: keyof Extras; name: string; label: string; help: string }[] = [
  {
    extra: 'providerWords',
    name: 'report-provider-words',
    label: "Include the provider's words",
    help: 'Its error messages, URLs and header values. They may name you, so read them before you post the report.',
  },
  {
    extra: 'addresses',
    name: 'report-addresses',
    label: 'Name the site and the provider',
    help: "The site's origin, the config URL and the client id.",
  },
];

/** Chromium refuses `navigator.clipboard` in a DevTools panel, and allows the older command there. */
async function copyFrom(field: HTMLTextAreaElement): Promise<void> {
  const { activeElement } = document;
  field.select();
  if (!document.execCommand('copy')) await navigator.clipboard.writeText(field.value);
  field.setSelectionRange(0, 0);
  if (activeElement instanceof HTMLElement) activeElement.focus();
}

export function ReportActions({ entry }: { entry: LogEntry }) {
  /** Absent while the preview is closed, so that nothing can be copied that is both ticked and out of sight. */
  const [extras, setExtras] = useState<Extras>();
  const [attempt, setAttempt] = useState<{ text: string; outcome: string }>();
  const field = useRef<HTMLTextAreaElement>(null);
  const report = extras && toBugReport(entry, browser.runtime.getManifest().version, navigator.userAgent, extras);

  async function copy() {
    flushSync(() => setExtras(extras ?? {}));
    if (!field.current) return;
    const text = field.current.value;
    const outcome = await copyFrom(field.current).then(
      () => 'Copied as Markdown.',
      () => 'The browser refused to copy it. Copy the selected text yourself.',
    );
    setAttempt({ text, outcome });
  }

  return (
    <>
      <button type="button" name="copy-report" onClick={copy}>
        {extras?.providerWords || extras?.addresses ? 'Copy the report as shown' : 'Copy a redacted report'}
      </button>
      <button
        type="button"
        name="preview-report"
        aria-expanded={extras !== undefined}
        onClick={() => setExtras(extras ? undefined : {})}
      >
        {extras ? 'Close the preview' : 'Preview the report'}
      </button>
      <span className="muted" role="status">
        {attempt?.text === report && attempt?.outcome}
      </span>
      {extras && (
        <fieldset className="report-preview" aria-label="Preview of the report">
          {CHOICES.map(({ extra, name, label, help }) => (
            <label key={name} className="switch">
              <input
                type="checkbox"
                name={name}
                checked={extras[extra] === true}
                onChange={({ target }) => setExtras({ ...extras, [extra]: target.checked })}
              />
              <span>
                {label}
                <small className="muted">{help}</small>
              </span>
            </label>
          ))}
          <textarea ref={field} name="report" className="mono" aria-label="The report" readOnly value={report} />
        </fieldset>
      )}
    </>
  );
}

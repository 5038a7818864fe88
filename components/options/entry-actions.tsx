import { useState } from 'react';
import { browser } from 'wxt/browser';
import { toBugReport } from '../../lib/log-views/bug-report.ts';
import { checkRequestsOf } from '../../lib/log-views/check-request.ts';
import { messageOf } from '../../lib/messages/errors.ts';
import type { LogEntry } from '../../lib/messages/log.ts';
import { checkCall } from './checker-store.ts';

export function EntryActions({ entry }: { entry: LogEntry }) {
  const [outcome, setOutcome] = useState('');
  const requests = checkRequestsOf(entry);
  const copy = () =>
    navigator.clipboard.writeText(toBugReport(entry, browser.runtime.getManifest().version, navigator.userAgent)).then(
      () => setOutcome('Copied as Markdown. Read it before you post it.'),
      (error) => setOutcome(`It could not be copied: ${messageOf(error)}`),
    );
  return (
    <p className="actions">
      {requests.map((request, index) => (
        <button key={index} type="button" name="check" onClick={() => checkCall(request, entry.profile)}>
          Check {new URL(request.configUrl).host}
          {request.assertion && ', and ask for a token again'}
        </button>
      ))}
      <button type="button" name="copy-report" onClick={copy}>
        Copy a redacted report
      </button>
      <span className="muted" role="status">
        {outcome}
      </span>
    </p>
  );
}

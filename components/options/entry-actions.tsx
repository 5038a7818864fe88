import type { LogEntry } from '../../lib/shared/messages/log.ts';
import { checkRequestsOf } from '../../lib/tools/log-views/check-request.ts';
import { checkCall } from './checker-store.ts';
import { ReportActions } from './report-actions.tsx';

export function EntryActions({ entry }: { entry: LogEntry }) {
  const tooLong = new Set(entry.providers?.flatMap((provider) => provider.tooLong ?? []));
  return (
    <div className="actions">
      {checkRequestsOf(entry).map((request, index) => (
        <button
          key={index}
          type="button"
          name="check"
          title={
            request.assertion
              ? 'If it gets one, it also sends forged requests, which the provider must refuse.'
              : undefined
          }
          onClick={() => checkCall(request, entry.profile)}
        >
          Check {new URL(request.configUrl).host}
          {request.assertion && ', and ask for a token again'}
        </button>
      ))}
      {tooLong.size > 0 && (
        <span className="muted">The check leaves out what was too long for the log: {[...tooLong].join(', ')}.</span>
      )}
      {/* The key keeps what was ticked for one entry from applying to the next. */}
      <ReportActions key={entry.id} entry={entry} />
    </div>
  );
}

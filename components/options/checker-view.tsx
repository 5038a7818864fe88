import type { SyntheticEvent } from 'react';
import { create } from 'zustand';
import { messageOf } from '../../lib/messages/errors.ts';
import type { CheckReport } from '../../lib/messages/log.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { parseOrigin } from './parse-origin.ts';
import { Empty, Finding } from './parts.tsx';

/** Outside the view, so that it outlasts a look at another one. */
const useChecker = create<{ values: Record<string, string>; running?: boolean; report?: CheckReport; error?: string }>(
  () => ({ values: {} }),
);

const FIELDS = [
  ['configUrl', 'Config URL', 'https://idp.example/fedcm.json'],
  ['clientId', 'Client id', 'my-client'],
  ['rpOrigin', 'RP origin', 'https://rp.example'],
] as const;

async function run(event: SyntheticEvent<HTMLFormElement>): Promise<void> {
  event.preventDefault();
  const values = Object.fromEntries(new FormData(event.currentTarget)) as Record<string, string>;
  const { configUrl = '', clientId = '', rpOrigin = '' } = values;
  useChecker.setState({ values, running: true }, true);
  try {
    const options = {
      configUrl,
      clientId: clientId.trim(),
      rpOrigin: parseOrigin(rpOrigin),
      assertion: 'assertion' in values,
    };
    useChecker.setState({ report: await sendCommand('checkProvider', options), running: false });
  } catch (error) {
    useChecker.setState({ error: messageOf(error), running: false });
  }
}

function Report({ findings, steps }: CheckReport) {
  const [errors, warnings] = ['error', 'warning'].map((wanted) => findings.filter(({ level }) => level === wanted));
  return (
    <section className="stack" aria-label="Report">
      <h2 role="status">
        Errors: {errors?.length}. Warnings: {warnings?.length}.
      </h2>
      {[errors, warnings]
        .flat()
        .map((finding) => finding && <Finding key={finding.code + finding.detail} {...finding} />)}
      <table>
        <thead>
          <tr>
            <th>Step</th>
            <th>Result</th>
          </tr>
        </thead>
        <tbody>
          {steps.map(({ name, result }) => (
            <tr key={name}>
              <td>{name}</td>
              <td className="mono">{result}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

export function CheckerView() {
  const { values, running, report, error } = useChecker();
  return (
    <div className="page stack">
      <form className="stack" onSubmit={run}>
        <div className="fields">
          {FIELDS.map(([name, label, placeholder]) => (
            <label key={name}>
              {label}
              <input name={name} required spellCheck={false} placeholder={placeholder} defaultValue={values[name]} />
            </label>
          ))}
        </div>
        <label className="switch">
          <input type="checkbox" name="assertion" defaultChecked={'assertion' in values} />
          <span>
            Also call the assertion endpoint
            <small className="muted">
              Checks CORS and the refusal of a wrong Origin. The provider issues a real token for your first account,
              and may record a sign-in.
            </small>
          </span>
        </label>
        <p>
          <button type="submit" className="button primary" disabled={running}>
            {running ? 'Checking…' : 'Check'}
          </button>
        </p>
      </form>
      <ErrorNotice>{error}</ErrorNotice>
      {report && <Report {...report} />}
      {!report && !running && !error && (
        <Empty title="Every problem at once">
          The checker walks a provider's endpoints with the same code as a real sign-in. It uses this browser's cookies,
          so log in to the provider first.
        </Empty>
      )}
    </div>
  );
}

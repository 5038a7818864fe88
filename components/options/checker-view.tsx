import type { SyntheticEvent } from 'react';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { useSettings } from '../shared/settings-store.ts';
import { Report } from './checker-report.tsx';
import { edit, runCheck, type Switch, type Text, useChecker } from './checker-store.ts';
import { TextField } from './forms.tsx';
import { Empty } from './parts.tsx';

function Field({ name, label, hint, disabled }: { name: Text; label: string; hint: string; disabled?: boolean }) {
  const value = useChecker(({ form }) => form[name] ?? '');
  const error = useChecker(({ fieldErrors }) => fieldErrors?.[name]);
  return (
    <TextField
      name={name}
      label={label}
      error={error}
      required={name === 'configUrl'}
      disabled={disabled}
      placeholder={hint}
      value={value}
      onChange={({ target }) => edit({ [name]: target.value })}
    />
  );
}

function Tick({ name, label, help }: { name: Switch; label: string; help?: string }) {
  const checked = useChecker(({ form }) => form[name] === true);
  return (
    <label className="switch">
      <input
        type="checkbox"
        name={name}
        checked={checked}
        onChange={({ target }) => edit({ [name]: target.checked })}
      />
      <span>
        {label}
        {help && <small className="muted">{help}</small>}
      </span>
    </label>
  );
}

function onSubmit(event: SyntheticEvent): void {
  event.preventDefault();
  void runCheck();
}

export function CheckerView() {
  const { form, profile, running, report, error } = useChecker();
  const proposals = useSettings(({ settings }) => settings?.proposals);
  return (
    <div className="page stack">
      <form className="stack" onSubmit={onSubmit}>
        <div className="fields">
          <Field name="configUrl" label="Config URL" hint="https://idp.example/fedcm.json" />
          <Field name="clientId" label="Client id" hint="A made-up one" />
          <Field name="rpOrigin" label="RP origin" hint="https://rp.example" />
        </div>
        <Tick
          name="assertion"
          label="Also call the assertion endpoint"
          help="Checks CORS and the refusal of a wrong Origin. The provider issues a real token, and may record a sign-in."
        />
        <Tick
          name="disconnect"
          label="Also call the disconnect endpoint"
          help="The provider really disconnects the account from this client."
        />
        {(proposals || form.registered) && (
          <Tick
            name="registered"
            label='Sites reach it as a registered provider, through "any"'
            help="It then needs types, and no well-known file."
          />
        )}
        {(form.assertion || form.disconnect) && (
          <div className="fields">
            <Field name="account" label="Account id" hint="The first account" />
            <Field name="params" label="Params, as JSON" hint="None" disabled={!form.assertion} />
            <Field
              name="nonce"
              label="Nonce"
              hint={form.withoutNonce ? 'None' : 'A random one'}
              disabled={!form.assertion || form.withoutNonce}
            />
          </div>
        )}
        {form.assertion && <Tick name="withoutNonce" label="Send no nonce" />}
        <p className="actions">
          <button type="submit" className="button primary" disabled={running}>
            {running ? 'Checking…' : 'Check'}
          </button>
          {profile?.includes('container') && (
            <span className="muted">With the cookies of the call's container, until you reload this page.</span>
          )}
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

import { type SyntheticEvent, useEffect, useId, useRef } from 'react';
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
      // The browser's form history would keep the session URL, which may be a secret.
      autoComplete={name === 'sessionUrl' ? 'off' : undefined}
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

function Mode() {
  const id = useId();
  const mode = useChecker(({ form }) => form.mode ?? 'passive');
  return (
    <div className="field">
      <label htmlFor={id}>Mode</label>
      <select
        id={id}
        name="mode"
        value={mode}
        onChange={({ target }) => edit({ mode: target.value === 'active' ? 'active' : 'passive' })}
      >
        <option value="passive">Passive</option>
        <option value="active">Active</option>
      </select>
    </div>
  );
}

/** What goes into the assertion and the disconnect. A logged call's values show even if neither is asked for. */
function PostFields() {
  const { assertion, disconnect, withoutNonce, withoutFields, ...texts } = useChecker(({ form }) => form);
  const isPosting = assertion || disconnect;
  const hasValues = texts.account || texts.params || texts.nonce || texts.fields || withoutFields;
  if (!isPosting && !hasValues) return null;
  return (
    <>
      <div className="fields">
        <Field name="account" label="Account id" hint="The first account" disabled={!isPosting} />
        <Field name="otherAccount" label="Another user's account id" hint="A made-up one" disabled={!isPosting} />
        <Field name="jwks" label="Key set (JWKS) URL" hint="None: the token is not verified" disabled={!assertion} />
      </div>
      <div className="fields">
        <Field name="params" label="Params, as JSON" hint="None" disabled={!assertion} />
        <Field
          name="nonce"
          label="Nonce"
          hint={withoutNonce ? 'None' : 'A random one'}
          disabled={!assertion || withoutNonce}
        />
        <Field
          name="fields"
          label="Fields"
          hint={withoutFields ? 'None' : 'name, email, picture'}
          disabled={withoutFields}
        />
      </div>
      <div className="fields">
        {assertion && <Tick name="withoutNonce" label="Send no nonce" />}
        <Tick name="withoutFields" label="Ask for no fields" />
        {assertion && <Tick name="isAutoSelected" label="Ask as an auto re-authentication" />}
      </div>
    </>
  );
}

function onSubmit(event: SyntheticEvent): void {
  event.preventDefault();
  void runCheck();
}

export function CheckerView() {
  const { form, call, profile, running, report, error } = useChecker();
  const proposals = useSettings(({ settings }) => settings?.proposals);
  const page = useRef<HTMLDivElement>(null);
  // In a narrow or low window the form fills the screen, and the report would arrive unseen.
  useEffect(() => {
    if (report) page.current?.querySelector('[role="status"]')?.scrollIntoView({ block: 'nearest' });
  }, [report]);
  return (
    <div ref={page} className="page stack">
      <form className="stack" onSubmit={onSubmit}>
        <div className="fields">
          <Field name="configUrl" label="Config URL" hint="https://idp.example/fedcm.json" />
          <Field name="clientId" label="Client id" hint="A made-up one" />
          <Field name="rpOrigin" label="RP origin" hint="https://rp.example" />
        </div>
        <div className="fields">
          <Field name="loginHint" label="Login hint" hint="None" />
          <Field name="domainHint" label="Domain hint" hint="None" />
          <Mode />
        </div>
        <div>
          <Field name="sessionUrl" label="Session URL" hint="None: use this browser's cookies" />
          <small className="muted">
            A URL that logs a test user in. The check then keeps its own cookies, and leaves this browser's alone.
          </small>
        </div>
        <Tick
          name="assertion"
          label="Also call the assertion endpoint"
          help="Checks CORS, and sends some 30 requests that must get no token. The provider issues real tokens, and may record sign-ins."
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
        <PostFields />
        <p className="actions">
          <button type="submit" className="button primary" disabled={running}>
            {running ? 'Checking…' : 'Check'}
          </button>
          {profile?.includes('container') && !form.sessionUrl && (
            <span className="muted">
              With the cookies of {call ? "the call's container, until you reload this page" : "the tab's container"}.
            </span>
          )}
        </p>
      </form>
      <ErrorNotice>{error}</ErrorNotice>
      {report && <Report {...report} />}
      {!report && !running && !error && (
        <Empty title="Every problem at once">
          The checker walks a provider's endpoints with the same code as a real sign-in. It uses this browser's cookies,
          so log in to the provider first, or give a session URL.
        </Empty>
      )}
    </div>
  );
}

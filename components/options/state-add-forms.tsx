import { quote } from '../../lib/shared/text/quote.ts';
import type { Login } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';
import { TextField, useForm } from './forms.tsx';
import { changeState } from './state-store.ts';
import { parseId, parseOrigin } from './typed-values.ts';

function LoginForm({ profile }: { profile: string }) {
  const { onSubmit, field } = useForm({ origin: parseOrigin, newStatus: String }, ({ origin, newStatus }) =>
    changeState(
      () => sendCommand('setLoginStatus', { profile, origin, status: newStatus as Login['status'] }),
      `Set ${origin} to ${newStatus}.`,
    ),
  );
  return (
    <form className="fields" onSubmit={onSubmit}>
      <TextField {...field('origin')} label="Provider origin" placeholder="https://idp.example" />
      <label className="field">
        Status
        <select name="newStatus">
          <option>logged-in</option>
          <option>logged-out</option>
        </select>
      </label>
      <button type="submit" name="set-status">
        Set login status
      </button>
    </form>
  );
}

function ConnectionForm({ profile }: { profile: string }) {
  const { onSubmit, field } = useForm({ rp: parseOrigin, idp: parseOrigin, accountId: parseId }, (connection) =>
    changeState(
      () => sendCommand('addConnection', { profile, origin: connection.rp, connection }),
      `Connected ${quote(connection.accountId)} of ${connection.idp} to ${connection.rp}.`,
    ),
  );
  return (
    <form className="fields" onSubmit={onSubmit}>
      <TextField {...field('rp')} label="RP origin" placeholder="https://rp.example" />
      <TextField {...field('idp')} label="Provider origin" placeholder="https://idp.example" />
      <TextField {...field('accountId')} label="Account id" />
      <button type="submit" name="connect">
        Connect account
      </button>
    </form>
  );
}

export function AddForms({ profile }: { profile: string }) {
  return (
    <section className="stack" aria-label="Add">
      <h2>Add</h2>
      <LoginForm profile={profile} />
      <ConnectionForm profile={profile} />
    </section>
  );
}

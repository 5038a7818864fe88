import { create } from 'zustand';
import { type CheckReport, type CheckRequest, MADE_UP } from '../../lib/messages/check.ts';
import { messageOf } from '../../lib/messages/errors.ts';
import { sendCommand } from '../shared/send-command.ts';
import { type FieldErrors, readFields } from './read-fields.ts';
import { parseConfigUrl, parseOrigin, parseParams } from './typed-values.ts';

export type Text = 'configUrl' | 'clientId' | 'rpOrigin' | 'nonce' | 'params' | 'account';
export type Switch = 'assertion' | 'disconnect' | 'withoutNonce' | 'registered';
type Form = Partial<Record<Text, string> & Record<Switch, boolean>>;

interface CheckerState {
  form: Form;
  /** If the form was filled from a logged call, the profile of that call, whose cookies the check uses. */
  profile?: string;
  running?: boolean;
  report?: CheckReport;
  error?: string;
  fieldErrors?: FieldErrors<Text>;
}

/** A store and not component state, so that the form and the report survive a switch to another view. */
export const useChecker = create<CheckerState>(() => ({ form: {} }));

export const edit = (change: Form) => useChecker.setState(({ form }) => ({ form: { ...form, ...change } }));

function toRequest(form: Form): { request?: CheckRequest; fieldErrors: FieldErrors<Text> } {
  const { values, errors } = readFields(
    {
      configUrl: parseConfigUrl,
      rpOrigin: (text) => parseOrigin(text || MADE_UP.rpOrigin),
      // Only an assertion has params, and without one their field cannot be edited.
      params: (text) => (text && form.assertion ? parseParams(text) : ''),
    },
    (name) => form[name]?.trim() ?? '',
  );
  const request = values && {
    ...values,
    clientId: form.clientId?.trim() || MADE_UP.clientId,
    assertion: form.assertion === true,
    disconnect: form.disconnect,
    registered: form.registered,
    nonce: form.withoutNonce ? '' : form.nonce || undefined,
    params: values.params || undefined,
    account: form.account?.trim() || undefined,
  };
  return { request, fieldErrors: errors };
}

let latestRun = 0;

export async function runCheck(): Promise<void> {
  const { form, profile } = useChecker.getState();
  const run = ++latestRun;
  const { request, fieldErrors } = toRequest(form);
  useChecker.setState({ form, profile, fieldErrors, running: request !== undefined }, true);
  if (!request) return;
  let outcome: Partial<CheckerState>;
  try {
    outcome = { report: await sendCommand('checkProvider', { ...request, profile }) };
  } catch (error) {
    outcome = { error: messageOf(error) };
  }
  if (run === latestRun) useChecker.setState({ ...outcome, running: false });
}

export function checkCall(request: CheckRequest, profile: string | undefined): void {
  // A page may pass a URL with spaces, which in a typed one are a slip.
  const configUrl = new URL(request.configUrl).href;
  const form = { ...request, configUrl, withoutNonce: request.assertion && !request.nonce };
  useChecker.setState({ form, profile }, true);
  location.hash = '#checker';
  void runCheck();
}

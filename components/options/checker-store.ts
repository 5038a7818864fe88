import { create } from 'zustand';
import { type CheckReport, type CheckRequest, MADE_UP } from '../../lib/messages/check.ts';
import { messageOf } from '../../lib/messages/errors.ts';
import { sendCommand } from '../shared/send-command.ts';
import { parseOrigin } from './parse-origin.ts';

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
}

/** A store and not component state, so that the form and the report survive a switch to another view. */
export const useChecker = create<CheckerState>(() => ({ form: {} }));

export const edit = (change: Form) => useChecker.setState(({ form }) => ({ form: { ...form, ...change } }));

function toRequest(form: Form): CheckRequest {
  return {
    configUrl: form.configUrl ?? '',
    clientId: form.clientId?.trim() || MADE_UP.clientId,
    rpOrigin: form.rpOrigin?.trim() ? parseOrigin(form.rpOrigin) : MADE_UP.rpOrigin,
    assertion: form.assertion === true,
    disconnect: form.disconnect,
    registered: form.registered,
    nonce: form.withoutNonce ? '' : form.nonce || undefined,
    params: form.params?.trim() || undefined,
    account: form.account || undefined,
  };
}

let latestRun = 0;

export async function runCheck(): Promise<void> {
  const { form, profile } = useChecker.getState();
  const run = ++latestRun;
  useChecker.setState({ form, profile, running: true }, true);
  let outcome: Partial<CheckerState>;
  try {
    outcome = { report: await sendCommand('checkProvider', { ...toRequest(form), profile }) };
  } catch (error) {
    outcome = { error: messageOf(error) };
  }
  if (run === latestRun) useChecker.setState({ ...outcome, running: false });
}

export function checkCall(request: CheckRequest, profile: string | undefined): void {
  useChecker.setState({ form: { ...request, withoutNonce: request.assertion && !request.nonce }, profile }, true);
  location.hash = '#checker';
  void runCheck();
}

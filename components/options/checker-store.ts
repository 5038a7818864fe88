import { create } from 'zustand';
import { type CheckReport, type CheckRequest, MADE_UP } from '../../lib/shared/messages/check.ts';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { splitNames } from '../../lib/shared/text/split-names.ts';
import { sendCommand } from '../shared/send-command.ts';
import { type FieldErrors, readFields } from './read-fields.ts';
import { parseConfigUrl, parseJwksUrl, parseOrigin, parseParams, parseSessionUrl } from './typed-values.ts';

export type Text = Exclude<keyof CheckRequest, Switch | 'mode'>;
export type Switch = 'assertion' | 'disconnect' | 'withoutNonce' | 'withoutFields' | 'registered' | 'isAutoSelected';
type Form = Partial<Record<Text, string> & Record<Switch, boolean> & Pick<CheckRequest, 'mode'>>;

interface CheckerState {
  form: Form;
  /** The logged call that the form was filled from, if any. */
  call?: CheckRequest;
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

function formOf({ fields, ...call }: CheckRequest): Form {
  return {
    ...call,
    // A page may pass a URL with spaces, which in a typed one are a slip.
    configUrl: new URL(call.configUrl).href,
    fields: fields?.join(', '),
    withoutFields: fields?.length === 0,
    withoutNonce: !call.nonce,
  };
}

function toRequest(form: Form, call?: CheckRequest): { request?: CheckRequest; fieldErrors: FieldErrors<Text> } {
  // What a call passed is repeated exactly. A stray space in it may be the very reason that it failed.
  const isOfCall = (name: Text) => call !== undefined && form[name] === formOf(call)[name];
  const textOf = (name: Text) => (isOfCall(name) ? form[name] : form[name]?.trim()) || undefined;
  const { values, errors } = readFields(
    {
      configUrl: parseConfigUrl,
      rpOrigin: (text) => parseOrigin(text || MADE_UP.rpOrigin),
      sessionUrl: (text) => text && parseSessionUrl(text),
      // Only an assertion has params and a token, and without one their fields cannot be edited.
      params: (text) => (text && form.assertion ? parseParams(text) : ''),
      jwks: (text) => (text && form.assertion ? parseJwksUrl(text) : ''),
      fields: (text) => (form.withoutFields || isOfCall('fields') ? '' : splitNames(text).join()),
    },
    (name) => form[name]?.trim() ?? '',
  );
  if (!values) return { fieldErrors: errors };
  const typedFields = values.fields ? splitNames(values.fields) : undefined;
  const calledFields = isOfCall('fields') && call?.fields?.length ? call.fields : undefined;
  const request = {
    ...values,
    clientId: textOf('clientId') ?? MADE_UP.clientId,
    sessionUrl: values.sessionUrl || undefined,
    loginHint: textOf('loginHint'),
    domainHint: textOf('domainHint'),
    mode: form.mode,
    assertion: form.assertion === true,
    disconnect: form.disconnect,
    registered: form.registered,
    isAutoSelected: form.isAutoSelected,
    nonce: form.withoutNonce ? '' : form.nonce || undefined,
    params: values.params || undefined,
    fields: form.withoutFields ? [] : (calledFields ?? typedFields),
    jwks: values.jwks || undefined,
    account: textOf('account'),
    otherAccount: textOf('otherAccount'),
  };
  return { request, fieldErrors: errors };
}

let latestRun = 0;

export async function runCheck(): Promise<void> {
  const { form, call, profile } = useChecker.getState();
  const run = ++latestRun;
  const { request, fieldErrors } = toRequest(form, call);
  useChecker.setState({ form, call, profile, fieldErrors, running: request !== undefined }, true);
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
  useChecker.setState({ form: formOf(request), call: request, profile }, true);
  location.hash = '#checker';
  void runCheck();
}

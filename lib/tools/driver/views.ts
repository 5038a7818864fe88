/** Between the dialog's views and the terms of the draft's automation commands. */
import type { Choice, DialogView } from '../../shared/messages/dialog.ts';
import type { Account, DialogButton, DialogType } from './driver.ts';
import { AutomationError } from './errors.ts';

/** The draft knows no dialog while one is loading or verifying, and counts the sign-up step as the chooser. */
export const DRAFT_TYPES: Partial<Record<DialogView['type'], DialogType>> = {
  AccountChooser: 'AccountChooser',
  SignUpPermission: 'AccountChooser',
  AutoReauthn: 'AutoReauthn',
  ConfirmIdpLogin: 'ConfirmIdpLogin',
  Error: 'Error',
  RegisterIdp: 'RegisterIdp',
};

export function accountsOf(view: DialogView): Account[] {
  return view.accounts.map(({ id, email, name, username, tel, givenName, picture, returning, provider }) => {
    const { configUrl = '', termsOfServiceUrl, privacyPolicyUrl } = view.providers[provider] ?? {};
    const state = returning ? { loginState: 'SignIn' } : { loginState: 'SignUp', termsOfServiceUrl, privacyPolicyUrl };
    const names = { email: email ?? '', name: name ?? username ?? email ?? tel ?? '', givenName };
    return JSON.parse(
      JSON.stringify({ accountId: id, ...names, pictureUrl: picture, idpConfigUrl: configUrl, ...state }),
    );
  });
}

export function choiceFor(view: DialogView, dialogButton: DialogButton, configURL?: string): Choice {
  const { type, providers, error, canGoBack } = view;
  const provider = providers.findIndex(({ login, configUrl }) => login && (configURL ?? configUrl) === configUrl);
  const choices: Record<DialogButton, Choice | false> = {
    ConfirmIdpLoginContinue: (type === 'ConfirmIdpLogin' || type === 'AccountChooser') &&
      provider >= 0 && { action: 'login', provider },
    RegisterIdpContinue: type === 'RegisterIdp' && { action: 'register' },
    ErrorBack: canGoBack === true && { action: 'back' },
    ErrorGotIt: type === 'Error' && { action: 'cancel' },
    ErrorMoreDetails: Boolean(error?.url) && { action: 'more-details' },
  };
  const choice = choices[dialogButton];
  if (!choice) throw new AutomationError('no such alert', `The ${type} dialog has no ${dialogButton} button.`);
  return choice;
}

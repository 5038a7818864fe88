/** What crosses between the background and a dialog window. */
import * as v from 'valibot';

export interface ProviderView {
  configUrl: string;
  site: string;
  colors?: { background: string; text: string };
  iconUrl?: string;
  /** The fields that the disclosure text lists for a new account. */
  disclosure: ('name' | 'email' | 'picture' | 'tel' | 'username')[];
  privacyPolicyUrl?: string;
  termsOfServiceUrl?: string;
  /** The provider's login page is on offer: to add an account, or because it has none that fits. */
  login?: 'other-account' | 'mismatch';
  /** It has none that fits because its accounts endpoint is down. */
  isDown?: boolean;
}

export interface AccountView {
  /** An index into the view's `providers`. */
  provider: number;
  id: string;
  name?: string;
  givenName?: string;
  username?: string;
  email?: string;
  tel?: string;
  picture?: string;
  returning: boolean;
}

export type DialogType =
  | 'Loading'
  | 'AccountChooser'
  | 'SignUpPermission'
  | 'Verifying'
  | 'AutoReauthn'
  | 'ConfirmIdpLogin'
  | 'Error'
  | 'RegisterIdp';

export interface DialogView {
  type: DialogType;
  context: 'signin' | 'signup' | 'use' | 'continue';
  rpSite: string;
  /** Set when the RP is a frame on another site. */
  topSite?: string;
  providers: ProviderView[];
  accounts: AccountView[];
  error?: { error: string; url: string };
  /** An error view offers the way back to the accounts. */
  canGoBack?: boolean;
  /** A preview that takes no choice, because the links to the RP's policies are still on their way. */
  awaitsMetadata?: boolean;
  /** The same list as before, now that a slow provider has joined it, or one has logged out. */
  isRedrawn?: boolean;
}

const index = v.pipe(v.number(), v.integer());

export const ChoiceSchema = v.variant('action', [
  v.object({ action: v.literal('account'), account: index }),
  v.object({ action: v.literal('login'), provider: index }),
  v.object({ action: v.picklist(['back', 'more-details', 'register', 'cancel']) }),
]);

export const DialogToBackgroundSchema = v.union([
  /** `serial` names the view that the user saw; a choice made on an older one is dropped. */
  v.object({ serial: index, choice: ChoiceSchema }),
  v.object({ openLink: v.string() }),
  /** The view has thrown this error. Closing its window is then no answer to the prompt. */
  v.object({ crash: v.string() }),
]);

export type Choice = v.InferOutput<typeof ChoiceSchema>;
export type DialogToBackground = v.InferOutput<typeof DialogToBackgroundSchema>;
export type BackgroundToDialog =
  | { serial: number; view: DialogView }
  | { picture: string; dataUrl: string }
  /** The window is about to come to the front, perhaps under a click that was meant for the page. */
  | { raised: true };

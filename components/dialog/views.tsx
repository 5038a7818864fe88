import { i18n } from '#i18n';
import type { AccountView, DialogView } from '../../lib/shared/messages/dialog.ts';
import { plain } from '../../lib/shared/messages/provider-text.ts';
import { Account } from './account.tsx';
import { Disclosure } from './disclosure.tsx';
import { guarded } from './input-guard.ts';
import { choose } from './store.ts';

interface Props {
  view: DialogView;
  armed: boolean;
}

const OAUTH_ERRORS = [
  'invalid_request',
  'unauthorized_client',
  'access_denied',
  'server_error',
  'temporarily_unavailable',
] as const;

/**
 * Each row that shows a picture holds its own copy. This many characters are shared out among the rows that repeat an
 * earlier row's picture, or thousands of accounts with one large picture would stall the extension.
 */
const MAX_REPEATED_PICTURES = 16_000_000;

/** A longer name is left out of the button, which must stay small enough to be always in sight. */
const MAX_NAME_ON_BUTTON = 24;

/** Each one's site, or its host where another provider is on the same site. */
const providerNames = ({ providers }: DialogView) =>
  providers.map(({ site, configUrl }) =>
    providers.filter((other) => other.site === site).length > 1 ? new URL(configUrl).host : site,
  );

/** With several providers, each account names its own. */
function accountNote({ accounts }: DialogView, account: AccountView, names: string[]): string {
  const site = names.length > 1 ? names[account.provider] : undefined;
  const returning = account.returning && accounts.length > 1 ? i18n.t('dialog.returning') : undefined;
  return [site, returning].filter(Boolean).join(' · ');
}

function ShownAccount({ view, account }: { view: DialogView; account: AccountView }) {
  return (
    <div className="row" data-account-id={account.id}>
      <Account account={account} note={accountNote(view, account, providerNames(view))} />
    </div>
  );
}

function LoginRows({ view, armed }: Props) {
  const names = providerNames(view);
  return view.providers.map(({ login, isDown }, provider) => {
    if (!login) return null;
    const site = names[provider] ?? '';
    const other = view.providers.length > 1 ? i18n.t('dialog.otherAccountAt', [site]) : i18n.t('dialog.otherAccount');
    return (
      <button
        key={provider}
        type="button"
        className="row"
        data-action="use-other-account"
        {...guarded(armed, () => choose({ action: 'login', provider }))}
      >
        <span className="avatar add" aria-hidden="true">
          +
        </span>
        <span className="login-text">
          <span>{login === 'mismatch' ? i18n.t('dialog.signInTo', [site]) : other}</span>
          {isDown && <span className="muted account-note">{i18n.t('dialog.down')}</span>}
        </span>
      </button>
    );
  });
}

const BackButton = ({ armed }: Pick<Props, 'armed'>) => (
  <button type="button" className="button" data-action="back" {...guarded(armed, () => choose({ action: 'back' }))}>
    {i18n.t('dialog.back')}
  </button>
);

/** The chooser with one account, and the sign-up step after a chooser with several. */
export function OneAccount({ view, armed, account }: Props & { account: AccountView }) {
  const provider = view.providers[account.provider];
  const isStep = view.type === 'SignUpPermission';
  const givenName = plain(account.givenName ?? '');
  const hasName = givenName !== '' && givenName.length <= MAX_NAME_ON_BUTTON;
  return (
    <>
      <ShownAccount view={view} account={account} />
      {!isStep && <LoginRows view={view} armed={armed} />}
      {provider && !account.returning && <Disclosure provider={provider} rpSite={view.rpSite} armed={armed} />}
      <div className="actions pinned">
        {isStep && <BackButton armed={armed} />}
        <button
          type="button"
          className="button primary"
          data-action="continue"
          {...guarded(armed, () => choose({ action: 'account', account: 0 }))}
        >
          {hasName ? i18n.t('dialog.continueAs', [`\u2068${givenName}\u2069`]) : i18n.t('dialog.continue')}
        </button>
      </div>
    </>
  );
}

export function AccountList({ view, armed }: Props) {
  const names = providerNames(view);
  const firstWith = new Map(view.accounts.toReversed().map((account) => [account.picture, account]));
  const maxPicture = (account: AccountView) =>
    firstWith.get(account.picture) === account ? Infinity : MAX_REPEATED_PICTURES / view.accounts.length;
  return (
    <>
      <ul className="accounts" aria-label={i18n.t('dialog.accounts')}>
        {view.accounts.map((account, index) => (
          <li key={`${account.provider} ${account.id}`}>
            <button
              type="button"
              className="row"
              data-account-id={account.id}
              {...guarded(armed, () => choose({ action: 'account', account: index }))}
            >
              <Account account={account} note={accountNote(view, account, names)} maxPicture={maxPicture(account)} />
              <span className="chevron" aria-hidden="true" />
            </button>
          </li>
        ))}
      </ul>
      {/* One row stays in sight below the list. Several could leave no room for it. */}
      <div className={view.providers.filter(({ login }) => login).length === 1 ? 'pinned' : undefined}>
        <LoginRows view={view} armed={armed} />
      </div>
    </>
  );
}

export const ProgressBar = () => <div className="progress" aria-hidden="true" />;

export function Progress({ view }: { view: DialogView }) {
  const [account] = view.accounts;
  const label = view.type === 'Loading' ? 'loading' : view.type === 'Verifying' ? 'verifying' : 'autoReauthn';
  return (
    <>
      <ProgressBar />
      {account ? (
        <ShownAccount view={view} account={account} />
      ) : (
        <div className="row" aria-hidden="true">
          <span className="avatar add" />
          <span className="skeleton" />
        </div>
      )}
      <p className="message muted" role="status">
        {i18n.t(`dialog.${label}`)}
      </p>
    </>
  );
}

export function ConfirmIdpLogin({ view, armed }: Props) {
  const { site = '', isDown } = view.providers[0] ?? {};
  return (
    <>
      <p className="message">{i18n.t(isDown ? 'dialog.providerDown' : 'dialog.mismatch', [site])}</p>
      <div className="actions pinned">
        <button
          type="button"
          className="button primary"
          data-action="continue"
          {...guarded(armed, () => choose({ action: 'login', provider: 0 }))}
        >
          {i18n.t('dialog.continue')}
        </button>
      </div>
    </>
  );
}

/** The provider's error code selects one of our own messages. Text from the provider is never shown. */
export function ErrorMessage({ view, armed }: Props) {
  const code = OAUTH_ERRORS.find((known) => known === view.error?.error) ?? 'other';
  const sites: [string, string] = [view.rpSite, view.providers[0]?.site ?? ''];
  return (
    <>
      <div className="message" role="alert">
        <h2>{i18n.t(`errorTitle.${code}`, sites)}</h2>
        <p className="muted">{i18n.t(`errorText.${code}`, sites)}</p>
      </div>
      <div className="actions pinned">
        {view.canGoBack && <BackButton armed={armed} />}
        {view.error?.url && (
          <button
            type="button"
            className="button"
            data-action="more-details"
            {...guarded(armed, () => choose({ action: 'more-details' }))}
          >
            {i18n.t('dialog.moreDetails')}
          </button>
        )}
        <button
          type="button"
          className="button primary"
          data-action="cancel"
          onClick={() => choose({ action: 'cancel' })}
        >
          {i18n.t('dialog.gotIt')}
        </button>
      </div>
    </>
  );
}

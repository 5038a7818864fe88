import { useEffect, useRef } from 'react';
import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import type { DialogView } from '../../lib/shared/messages/dialog.ts';
import { titleMessage } from '../../lib/shared/messages/dialog-title.ts';
import { Picture } from './account.tsx';
import { fillMessage } from './fill-message.tsx';
import { useFitWindow } from './fit-window.ts';
import { useFocusInSight } from './focus-in-sight.ts';
import { useArmed } from './input-guard.ts';
import { RegisterIdp } from './register-idp.tsx';
import { choose, useDialog } from './store.ts';
import { AccountList, ConfirmIdpLogin, ErrorMessage, OneAccount, Progress, ProgressBar } from './views.tsx';
import './dialog.css';

function Body({ view, armed }: { view: DialogView; armed: boolean }) {
  const [account, another] = view.accounts;
  switch (view.type) {
    case 'AccountChooser':
    case 'SignUpPermission':
      return account && !another ? (
        <OneAccount view={view} armed={armed} account={account} />
      ) : (
        <AccountList view={view} armed={armed} />
      );
    case 'ConfirmIdpLogin':
      return <ConfirmIdpLogin view={view} armed={armed} />;
    case 'Error':
      return <ErrorMessage view={view} armed={armed} />;
    case 'RegisterIdp':
      return <RegisterIdp view={view} armed={armed} />;
    default:
      return <Progress view={view} />;
  }
}

/** Escape cancels, and the up and down arrows move between rows. Without a list, they scroll what does not fit. */
function onKeyDown(event: KeyboardEvent): void {
  const { key } = event;
  if (key === 'Escape') choose({ action: 'cancel' });
  if (key !== 'ArrowDown' && key !== 'ArrowUp') return;
  const rows = [...document.querySelectorAll<HTMLElement>('button.row')];
  if (!document.querySelector('.accounts') && document.documentElement.hasAttribute('data-scrolls')) return;
  // The key would scroll too, and take the row out of sight.
  event.preventDefault();
  const current = rows.indexOf(document.activeElement as HTMLElement);
  rows.at(key === 'ArrowDown' ? (current + 1) % rows.length : Math.max(current, 0) - 1)?.focus({ preventScroll: true });
}

/** A name that fits on a line is kept on one, or the end of "not-bank.example" could stand alone and read as another site. */
const siteName = (site: string) => <span className="site">{site}</span>;

function Frame({ view, serial }: { view: DialogView; serial: number }) {
  const armed = useArmed(serial, view.awaitsMetadata === true);
  const root = useRef<HTMLElement>(null);
  const heading = useRef<HTMLHeadingElement>(null);
  const only = view.providers.length === 1 ? view.providers[0] : undefined;
  // The title names only sites taken from origins and config URLs, never a name that a provider chose for itself.
  const [titleKey, sites] = titleMessage(view);
  const wordTitle = (values: string[]) => browser.i18n.getMessage(titleKey as never, values);
  const title = wordTitle(sites);
  useFitWindow(root);
  useFocusInSight(root);
  // A User Timing mark, once each view has been painted.
  useEffect(() => void requestAnimationFrame(() => setTimeout(() => performance.mark(view.type))), [view.type]);
  useEffect(() => {
    document.title = title;
    // Focus goes to the heading and never to a button, where a stray Enter would sign the user in.
    if (serial) heading.current?.focus();
    scrollTo(0, 0);
  }, [title, serial]);
  useEffect(() => {
    addEventListener('keydown', onKeyDown);
    return () => removeEventListener('keydown', onKeyDown);
  }, []);

  const brand = { '--brand': only?.colors?.background, '--on-brand': only?.colors?.text };
  return (
    <main
      ref={root}
      className="dialog"
      data-dialog={view.type}
      data-serial={serial}
      aria-busy={view.awaitsMetadata}
      style={brand as object}
    >
      <header>
        {only ? (
          <Picture className="brand" url={only.iconUrl} label={only.site} />
        ) : (
          <img className="brand" src="/icon/96.png" alt="" />
        )}
        <div>
          <h1 ref={heading} tabIndex={-1}>
            {fillMessage(wordTitle, sites.map(siteName))}
          </h1>
          {view.topSite && <p className="subtitle muted">{i18n.t('dialog.embeddedIn', [view.topSite, view.rpSite])}</p>}
        </div>
      </header>
      {view.awaitsMetadata && <ProgressBar />}
      <Body view={view} armed={armed} />
      {view.type !== 'Error' && (
        <button
          type="button"
          className="close"
          data-action="cancel"
          aria-label={i18n.t('dialog.close')}
          onClick={() => choose({ action: 'cancel' })}
        >
          <svg viewBox="0 0 12 12" width="12" height="12" aria-hidden="true">
            <path d="M1 1l10 10M11 1L1 11" stroke="currentColor" strokeWidth="1.6" strokeLinecap="round" />
          </svg>
        </button>
      )}
    </main>
  );
}

export function Dialog() {
  const view = useDialog((state) => state.view);
  const serial = useDialog((state) => state.serial);
  return view ? <Frame view={view} serial={serial} /> : null;
}

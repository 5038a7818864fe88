import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import { isRelaxed, isTurnedOff } from '../../lib/shared/settings.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { HAS_OWN_FEDCM } from '../shared/own-fedcm.ts';
import { Permission, permissionWords } from '../shared/permission.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { useSettings } from '../shared/settings-store.ts';
import { Connections } from './connections.tsx';
import { Cooldown } from './cooldown.tsx';
import { LastFailure } from './last-failure.tsx';
import { ShutOut } from './shut-out.tsx';
import { SiteSwitches } from './site-switches.tsx';
import { loadTab, useTab } from './tab-store.ts';
import './popup.css';

export function Popup() {
  const { tabId = -1, status, isShutOut, error } = useTab();
  const { settings, error: settingsError } = useSettings();
  const site = status?.site;
  // What we know of a site says nothing of its sign-ins while they go through the browser.
  const standsAside = HAS_OWN_FEDCM && settings?.mediate === 'fallback';
  const isOurs = site && settings && !standsAside;
  return (
    <main className="popup">
      <h1>
        <bdi>{site ? new URL(site.origin).host : i18n.t('name')}</bdi>
      </h1>
      <Permission words={permissionWords()} />
      <ErrorNotice>{error ?? settingsError}</ErrorNotice>
      {status?.promptWaiting && (
        <button
          type="button"
          className="button primary"
          name="open-prompt"
          onClick={() => loadTab(sendCommand('openPrompt', { tabId }).then(() => close()))}
        >
          {i18n.t('popup.openPrompt')}
        </button>
      )}
      {standsAside && !(site && isTurnedOff(settings, site.origin)) && (
        <p className="notice">{i18n.t('popup.standsAside')}</p>
      )}
      {isShutOut && <ShutOut />}
      {isOurs && status.lastFailure && !status.promptWaiting && <LastFailure {...status.lastFailure} />}
      {status && !site && <p className="muted">{i18n.t('popup.noSite')}</p>}
      {site && settings && (
        <SiteSwitches
          origin={site.origin}
          settings={settings}
          isPrivate={status.profile === 'private'}
          askedForLocalHost={status.lastFailure?.blame === 'localNetwork'}
        />
      )}
      {isOurs && <Cooldown pause={status.pause} profile={status.profile} origin={site.origin} />}
      {isOurs && <Connections site={site} profile={status.profile} names={status.names} />}
      {settings && isRelaxed(settings) && <p className="notice">{i18n.t('popup.relaxed')}</p>}
      <button type="button" className="button" onClick={() => browser.runtime.openOptionsPage()}>
        {i18n.t('popup.options')}
      </button>
    </main>
  );
}

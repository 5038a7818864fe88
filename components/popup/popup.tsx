import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import { isRelaxed } from '../../lib/shared/settings.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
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
      {isShutOut && <ShutOut />}
      {status?.lastFailure && !status.promptWaiting && <LastFailure {...status.lastFailure} />}
      {status && !site && <p className="muted">{i18n.t('popup.noSite')}</p>}
      {site && settings && (
        <SiteSwitches
          origin={site.origin}
          settings={settings}
          isPrivate={status.profile === 'private'}
          askedForLocalHost={status.lastFailure?.blame === 'localNetwork'}
        />
      )}
      {site && settings?.cooldowns && <Cooldown site={site} profile={status.profile} />}
      {site && <Connections site={site} profile={status.profile} names={status.names} />}
      {settings && isRelaxed(settings) && <p className="notice">{i18n.t('popup.relaxed')}</p>}
      <button type="button" className="button" onClick={() => browser.runtime.openOptionsPage()}>
        {i18n.t('popup.options')}
      </button>
    </main>
  );
}

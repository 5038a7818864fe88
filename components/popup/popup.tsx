import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import { isRelaxed } from '../../lib/settings/settings.ts';
import type { Site } from '../../lib/state/schema.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { Permission } from '../shared/permission.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { useSettings } from '../shared/settings-store.ts';
import { permissionWords } from '../shared/translated.ts';
import { LastFailure } from './last-failure.tsx';
import { ShutOut } from './shut-out.tsx';
import { SiteSwitches } from './site-switches.tsx';
import { loadTab, useTab } from './tab-store.ts';
import './popup.css';

function SiteState({ site, profile }: { site: Site; profile: string }) {
  const place = { profile, origin: site.origin };
  const paused = site.promptCooldownUntil > Date.now();
  const until = paused ? site.promptCooldownUntil : site.autoReauthnCooldownUntil;
  const end = new Date(until).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <>
      {until > Date.now() && (
        <div className="notice">
          <p>{i18n.t(paused ? 'popup.cooldown' : 'popup.autoReauthnCooldown', [end])}</p>
          <button
            type="button"
            className="button"
            name="lift"
            onClick={() => loadTab(sendCommand('liftCooldowns', place))}
          >
            {i18n.t('popup.lift')}
          </button>
        </div>
      )}
      <section>
        <h2>{i18n.t('popup.connected')}</h2>
        {site.connections.length === 0 && <p className="muted">{i18n.t('popup.noneConnected')}</p>}
        <ul>
          {site.connections.map((connection) => (
            <li className="line" key={`${connection.rp} ${connection.idp} ${connection.accountId}`}>
              <span className="connection">
                <span>{new URL(connection.idp).host}</span>
                <bdi className="muted">{connection.accountId}</bdi>
              </span>
              <button
                type="button"
                className="button"
                name="remove"
                aria-label={i18n.t('popup.removeAccount', [connection.accountId])}
                onClick={() => loadTab(sendCommand('removeConnection', { ...place, connection }))}
              >
                {i18n.t('popup.remove')}
              </button>
            </li>
          ))}
        </ul>
      </section>
    </>
  );
}

export function Popup() {
  const { tabId = -1, status, isShutOut, error } = useTab();
  const { settings, error: settingsError } = useSettings();
  const site = status?.site;
  return (
    <main className="popup">
      <h1>{site ? new URL(site.origin).host : i18n.t('name')}</h1>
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
      {site && <SiteState site={site} profile={status.profile} />}
      {settings && isRelaxed(settings) && <p className="notice">{i18n.t('popup.relaxed')}</p>}
      <button type="button" className="button" onClick={() => browser.runtime.openOptionsPage()}>
        {i18n.t('popup.options')}
      </button>
    </main>
  );
}

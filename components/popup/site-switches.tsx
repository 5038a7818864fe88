import { useState } from 'react';
import { i18n } from '#i18n';
import { saysChrome } from '../../lib/in-page/as-chrome.ts';
import { listsSite, type Settings, withoutPort } from '../../lib/shared/settings.ts';
import { changeSettings } from '../shared/settings-store.ts';

interface Props {
  origin: string;
  settings: Settings;
  isPrivate: boolean;
  /** The site's last call was refused a local host. */
  askedForLocalHost: boolean;
}

export function SiteSwitches({ origin, settings, isPrivate, askedForLocalHost }: Props) {
  const [changed, setChanged] = useState(false);
  const mayReachLocal = listsSite(settings.localNetwork, origin);
  // Few sites need this switch. Once shown it stays, so that it does not vanish under the click that turns it off.
  const [offersLocal, setOffersLocal] = useState(false);
  if (!offersLocal && (askedForLocalHost || mayReachLocal)) setOffersLocal(true);
  async function setListed(name: 'disabledOrigins' | 'asChrome' | 'localNetwork', listed: boolean) {
    const others = settings[name].filter((other) => !listsSite([other], origin));
    await changeSettings({ [name]: listed ? [...others, withoutPort(origin)] : others });
    setChanged(true);
  }
  return (
    <div>
      <label className="line">
        {i18n.t('popup.allow')}
        <input
          type="checkbox"
          name="enabled"
          disabled={isPrivate}
          checked={!listsSite(settings.disabledOrigins, origin)}
          onChange={({ target }) => setListed('disabledOrigins', !target.checked)}
        />
      </label>
      {offersLocal && (
        <label className="line">
          {i18n.t('popup.localNetwork')}
          <input
            type="checkbox"
            name="localNetwork"
            disabled={isPrivate}
            checked={mayReachLocal}
            onChange={({ target }) => setListed('localNetwork', target.checked)}
          />
        </label>
      )}
      {!saysChrome(navigator.userAgent) && (
        <>
          <label className="line">
            {i18n.t('popup.asChrome')}
            <input
              type="checkbox"
              name="asChrome"
              aria-describedby="as-chrome-help"
              disabled={isPrivate}
              checked={listsSite(settings.asChrome, origin)}
              onChange={({ target }) => setListed('asChrome', target.checked)}
            />
          </label>
          <p className="muted" id="as-chrome-help">
            {i18n.t('popup.asChromeHelp')}
          </p>
        </>
      )}
      {isPrivate && <p className="notice">{i18n.t('popup.private')}</p>}
      {changed && (
        <p className="notice" role="status">
          {i18n.t('popup.reload')}
        </p>
      )}
    </div>
  );
}

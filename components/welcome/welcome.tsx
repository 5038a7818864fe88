import { useEffect, useState } from 'react';
import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import { optional } from '../../lib/shared/async/optional.ts';
import { Permission, permissionWords } from '../shared/permission.tsx';
import { MediatorChoice } from './mediator-choice.tsx';
import { closeTab } from './own-tab.ts';
import './welcome.css';

export function Welcome() {
  const [isPinned, setPinned] = useState(true);
  const [runsInPrivate, setRunsInPrivate] = useState(true);
  useEffect(() => {
    void optional(async () => setPinned((await browser.action.getUserSettings()).isOnToolbar !== false));
    void optional(async () => setRunsInPrivate(await browser.extension.isAllowedIncognitoAccess()));
  }, []);
  return (
    <main className="welcome">
      <img src="/icon/128.png" width="56" height="56" alt="" />
      <h1>{i18n.t('welcome.title')}</h1>
      <p>{i18n.t('welcome.what')}</p>
      <p>{i18n.t('welcome.privacy')}</p>
      <p>
        {i18n.t('welcome.control')} {!isPinned && i18n.t('welcome.pin')}
      </p>
      <MediatorChoice />
      <Permission words={{ ...permissionWords(), granted: i18n.t('permission.granted') }} />
      {!runsInPrivate && <p className="notice">{i18n.t('welcome.notInPrivate')}</p>}
      <p className="muted">{i18n.t('welcome.developers')}</p>
      <div className="buttons">
        <button type="button" className="button" onClick={() => browser.runtime.openOptionsPage()}>
          {i18n.t('popup.options')}
        </button>
        <button type="button" className="button primary" onClick={closeTab}>
          {i18n.t('welcome.done')}
        </button>
      </div>
    </main>
  );
}

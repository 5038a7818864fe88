import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import { Permission } from '../shared/permission.tsx';
import './popup.css';

async function closeTab(): Promise<void> {
  const tab = await browser.tabs.getCurrent();
  if (tab?.id !== undefined) await browser.tabs.remove(tab.id);
}

export function Welcome() {
  return (
    <main className="panel welcome">
      <img src="/icon/128.png" width="56" height="56" alt="" />
      <h1>{i18n.t('welcome.title')}</h1>
      <p>{i18n.t('welcome.what')}</p>
      <p>{i18n.t('welcome.privacy')}</p>
      <p>{i18n.t('welcome.control')}</p>
      <Permission confirm />
      <p className="muted">{i18n.t('welcome.developers')}</p>
      <div className="line">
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

import { useEffect, useState } from 'react';
import { browser } from 'wxt/browser';
import { i18n } from '#i18n';

const NEEDED = { origins: ['*://*/*'] };

/** Offers to restore a lost permission. With `confirm`, it also says when all is well. */
export function Permission({ confirm = false }: { confirm?: boolean }) {
  const [granted, setGranted] = useState<boolean>();
  useEffect(() => {
    const check = () => void browser.permissions.contains(NEEDED).then(setGranted);
    const events = [browser.permissions.onAdded, browser.permissions.onRemoved];
    for (const event of events) event.addListener(check);
    check();
    return () => {
      for (const event of events) event.removeListener(check);
    };
  }, []);

  if (granted && confirm) return <p className="success">✓ {i18n.t('permission.granted')}</p>;
  if (granted !== false) return null;
  return (
    <div className="notice error" role="alert">
      <p>{i18n.t('permission.missing')}</p>
      <button type="button" className="button primary" name="grant" onClick={() => browser.permissions.request(NEEDED)}>
        {i18n.t('permission.grant')}
      </button>
    </div>
  );
}

import { useEffect, useState } from 'react';
import { browser } from 'wxt/browser';
import { i18n } from '#i18n';
import { optional } from '../../lib/shared/async/optional.ts';

const NEEDED = { origins: ['*://*/*'] };

/** In the browser's language. */
export const permissionWords = () => ({ missing: i18n.t('permission.missing'), grant: i18n.t('permission.grant') });

/** Offers to restore a lost permission. With the word `granted`, it also says when all is well. */
export function Permission({ words }: { words: { missing: string; grant: string; granted?: string } }) {
  const [granted, setGranted] = useState<boolean>();
  useEffect(() => {
    const check = () => void browser.permissions.contains(NEEDED).then(setGranted);
    const events = [browser.permissions.onAdded, browser.permissions.onRemoved];
    for (const event of events) void optional(() => event.addListener(check));
    check();
    return () => {
      for (const event of events) void optional(() => event.removeListener(check));
    };
  }, []);

  if (granted && words.granted) return <p className="success">✓ {words.granted}</p>;
  if (granted !== false) return null;
  return (
    <div className="notice error" role="alert">
      <p>{words.missing}</p>
      <button type="button" className="button primary" name="grant" onClick={() => browser.permissions.request(NEEDED)}>
        {words.grant}
      </button>
    </div>
  );
}

import { useEffect } from 'react';
import { i18n } from '#i18n';
import type { Site } from '../../lib/state/schema.ts';
import { sendCommand } from '../shared/send-command.ts';
import { singlePress } from '../shared/single-press.ts';
import { formatTime } from './format-time.ts';
import { loadTab } from './tab-store.ts';

/** A longer time-out would fire at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

export function Cooldown({ site, profile }: { site: Site; profile: string }) {
  const isPaused = site.promptCooldownUntil > Date.now();
  const until = isPaused ? site.promptCooldownUntil : site.autoReauthnCooldownUntil;
  useEffect(() => {
    const left = until - Date.now();
    const timer = left > 0 ? setTimeout(() => loadTab(), Math.min(MAX_TIMEOUT_MS, left + 50)) : undefined;
    return () => clearTimeout(timer);
  }, [until]);
  if (until <= Date.now()) return null;
  const lift = () => loadTab(sendCommand('liftCooldowns', { profile, origin: site.origin }));
  return (
    <div className="notice">
      <p>{i18n.t(isPaused ? 'popup.cooldown' : 'popup.autoReauthnCooldown', [formatTime(until)])}</p>
      <button type="button" className="button" name="lift" {...singlePress(lift)}>
        {i18n.t('popup.lift')}
      </button>
    </div>
  );
}

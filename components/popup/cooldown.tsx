import { useEffect, useRef, useState } from 'react';
import { i18n } from '#i18n';
import type { TabStatus } from '../../lib/shared/messages/control.ts';
import { sendCommand } from '../shared/send-command.ts';
import { singlePress } from '../shared/single-press.ts';
import { formatTime } from './format-time.ts';
import { loadTab } from './tab-store.ts';

/** A longer time-out would fire at once. */
const MAX_TIMEOUT_MS = 2 ** 31 - 1;

/** The box outlasts its button, to say what that did and to take over its focus. */
export function Cooldown({ pause, profile, origin }: Pick<TabStatus, 'pause' | 'profile'> & { origin: string }) {
  const box = useRef<HTMLDivElement>(null);
  const [wasLifted, setLifted] = useState(false);
  useEffect(() => {
    const timer = pause && setTimeout(() => loadTab(), Math.min(MAX_TIMEOUT_MS, pause.until - Date.now() + 50));
    return () => clearTimeout(timer);
  }, [pause]);
  if (!pause && !wasLifted) return null;
  function lift(): void {
    setLifted(true);
    box.current?.focus();
    void loadTab(sendCommand('liftCooldowns', { profile, origin }));
  }
  return (
    <div className="notice" role="status" tabIndex={-1} ref={box}>
      <p>
        {pause
          ? i18n.t(pause.of === 'prompts' ? 'popup.cooldown' : 'popup.autoReauthnCooldown', [formatTime(pause.until)])
          : i18n.t('popup.lifted')}
      </p>
      {pause?.of === 'prompts' && <p>{i18n.t('popup.notTheButton')}</p>}
      {pause && (
        <button type="button" className="button" name="lift" {...singlePress(lift)}>
          {i18n.t('popup.lift')}
        </button>
      )}
    </div>
  );
}

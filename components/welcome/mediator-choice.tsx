import { i18n } from '#i18n';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { HAS_OWN_FEDCM } from '../shared/own-fedcm.ts';
import { changeSettings, useSettings } from '../shared/settings-store.ts';

export function MediatorChoice() {
  const { settings, error } = useSettings();
  if (!HAS_OWN_FEDCM || !settings) return null;
  return (
    <fieldset className="mediators">
      <legend>{i18n.t('welcome.choice')}</legend>
      {(['always', 'fallback'] as const).map((mediate) => (
        <label key={mediate}>
          <input
            type="radio"
            name="mediate"
            value={mediate}
            checked={settings.mediate === mediate}
            onChange={() => changeSettings({ mediate })}
          />
          <b>{i18n.t(`welcome.${mediate}`)}</b>
          <span className="muted">{i18n.t(`welcome.${mediate}Help`)}</span>
        </label>
      ))}
      <ErrorNotice>{error}</ErrorNotice>
    </fieldset>
  );
}

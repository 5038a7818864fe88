import { i18n } from '#i18n';
import type { DialogView } from '../../lib/shared/messages/dialog.ts';
import { guarded } from './input-guard.ts';
import { choose } from './store.ts';

export function RegisterIdp({ view, armed }: { view: DialogView; armed: boolean }) {
  const host = URL.parse(view.providers[0]?.configUrl ?? '')?.host ?? view.rpSite;
  return (
    <>
      <div className="message paragraphs">
        <p>{i18n.t('register.what', [host])}</p>
        <p className="muted">{i18n.t('register.privacy')}</p>
      </div>
      <div className="actions pinned">
        <button
          type="button"
          className="button primary"
          data-action="continue"
          {...guarded(armed, () => choose({ action: 'register' }))}
        >
          {i18n.t('register.allow')}
        </button>
      </div>
    </>
  );
}

import { i18n } from '#i18n';
import type { TabStatus } from '../../lib/shared/messages/control.ts';

export function LastFailure({ entryId, blame, cause, wasWanted }: NonNullable<TabStatus['lastFailure']>) {
  return (
    <section className={wasWanted ? 'notice last-failure' : 'notice last-failure unasked'}>
      <h2>{i18n.t(wasWanted ? 'popup.lastFailure' : 'popup.notOffered')}</h2>
      <p>{i18n.t(`blame.${blame}`)}</p>
      {cause && (
        <p className="muted" lang="en" dir="ltr">
          {cause}
        </p>
      )}
      <a href={`/options.html#log/${entryId}`} target="_blank" rel="noreferrer">
        {i18n.t('popup.seeEntry')}
      </a>
    </section>
  );
}

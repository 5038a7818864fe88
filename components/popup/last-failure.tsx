import { i18n } from '#i18n';
import type { TabStatus } from '../../lib/messages/control.ts';

export function LastFailure({ entryId, blame, cause }: NonNullable<TabStatus['lastFailure']>) {
  return (
    <section className="notice last-failure">
      <h2>{i18n.t('popup.lastFailure')}</h2>
      <p>{i18n.t(`blame.${blame}`)}</p>
      <p className="muted" lang="en">
        {cause}
      </p>
      <a href={`/options.html#log/${entryId}`} target="_blank" rel="noreferrer">
        {i18n.t('popup.seeEntry')}
      </a>
    </section>
  );
}

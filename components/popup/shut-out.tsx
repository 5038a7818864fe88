import { i18n } from '#i18n';

export function ShutOut() {
  return (
    <section className="notice shut-out">
      <h2>{i18n.t('popup.shutOut')}</h2>
      <p>{i18n.t('popup.shutOutHelp')}</p>
    </section>
  );
}

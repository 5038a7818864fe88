import { browser } from 'wxt/browser';
import { i18n } from '#i18n';

/** In the browser's own locale, which has the region, unless the words around it are translated into another language. */
export function formatTime(time: number): string {
  const [own, translation] = [browser.i18n.getUILanguage(), i18n.t('language.tag')];
  const locale = translation === 'en' || own.startsWith(translation) ? own : translation;
  return new Date(time).toLocaleString(locale, { dateStyle: 'medium', timeStyle: 'short' });
}

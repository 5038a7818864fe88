import { browser } from 'wxt/browser';

/** As the browser's language writes it, region included, even where the words around it are English. */
export const formatTime = (time: number) =>
  new Date(time).toLocaleString(browser.i18n.getUILanguage(), { dateStyle: 'medium', timeStyle: 'short' });

/** For the views that follow the browser's language. */
import type { ReactNode } from 'react';
import { i18n } from '#i18n';
import { mount } from './mount.tsx';

export function mountTranslated(view: ReactNode, { canReload = true } = {}): void {
  // Not the browser's own language and direction: where we have no translation, the words are English.
  Object.assign(document.documentElement, { lang: i18n.t('language.tag'), dir: i18n.t('language.direction') });
  mount(view, { title: i18n.t('crash.title'), reload: canReload ? i18n.t('crash.reload') : undefined });
}

export const permissionWords = () => ({ missing: i18n.t('permission.missing'), grant: i18n.t('permission.grant') });

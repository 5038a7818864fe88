import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { i18n } from '#i18n';
import { type CrashWords, ErrorBoundary } from './error-boundary.tsx';
import './theme.css';

export function mount(view: ReactNode, words: CrashWords): void {
  const root = document.getElementById('root');
  if (root) createRoot(root).render(<ErrorBoundary words={words}>{view}</ErrorBoundary>);
}

/** For the views that follow the browser's language. */
export function mountTranslated(view: ReactNode, { canReload = true } = {}): void {
  // Not the browser's own language and direction: where we have no translation, the words are English.
  Object.assign(document.documentElement, { lang: i18n.t('language.tag'), dir: i18n.t('language.direction') });
  mount(view, { title: i18n.t('crash.title'), reload: canReload ? i18n.t('crash.reload') : undefined });
}

import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { i18n } from '#i18n';
import { type CrashWords, ErrorBoundary } from './error-boundary.tsx';
import './theme.css';

type OnCrash = (error: unknown) => void;

export function mount(view: ReactNode, words: CrashWords, onCrash?: OnCrash): void {
  const root = document.getElementById('root');
  if (root) createRoot(root, { onCaughtError: onCrash }).render(<ErrorBoundary words={words}>{view}</ErrorBoundary>);
}

/** For the views that follow the browser's language. One that has `onCrash` is not offered a reload. */
export function mountTranslated(view: ReactNode, onCrash?: OnCrash): void {
  // Not the browser's own language and direction: where we have no translation, the words are English.
  Object.assign(document.documentElement, { lang: i18n.t('language.tag'), dir: i18n.t('language.direction') });
  mount(view, { title: i18n.t('crash.title'), reload: onCrash ? undefined : i18n.t('crash.reload') }, onCrash);
}

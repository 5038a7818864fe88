import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import { type CrashWords, ErrorBoundary } from './error-boundary.tsx';
import './theme.css';

export function mount(view: ReactNode, words: CrashWords): void {
  const root = document.getElementById('root');
  if (root) createRoot(root).render(<ErrorBoundary words={words}>{view}</ErrorBoundary>);
}

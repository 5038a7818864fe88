import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import './theme.css';

export function mount(view: ReactNode): void {
  const root = document.getElementById('root');
  if (root) createRoot(root).render(view);
}

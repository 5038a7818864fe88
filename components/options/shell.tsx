import { type ComponentType, type ReactNode, useSyncExternalStore } from 'react';
import { ErrorBoundary } from '../shared/error-boundary.tsx';
import { StatusBar } from './status-bar.tsx';
import './options.css';

export interface ShellView {
  hash: string;
  label: string;
  /** `item` is what follows a slash in the page's hash. */
  View: ComponentType<{ item?: string }>;
}

interface Props {
  /** The first is shown unless the hash names another. */
  views: [ShellView, ...ShellView[]];
  title: ReactNode;
  /** At the end of the header. */
  tag?: ReactNode;
  /** Above every view. */
  children?: ReactNode;
}

function onHashChange(listener: () => void) {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

/** The frame of the options page and of the DevTools panel: a row of views, the chosen one, and the status bar. */
export function Shell({ views, title, tag, children }: Props) {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const [name, item] = hash.split('/');
  const current = views.find((view) => view.hash === name) ?? views[0];
  return (
    <div className="app">
      <header className="top">
        {title}
        <nav aria-label="Views">
          {views.map((view) => (
            <a key={view.hash} href={view.hash} aria-current={view === current ? 'page' : undefined}>
              {view.label}
            </a>
          ))}
        </nav>
        {tag}
      </header>
      <main>
        {children}
        <ErrorBoundary key={hash} words={{ title: 'This view could not be shown.', reload: 'Reload' }}>
          <current.View item={item} />
        </ErrorBoundary>
      </main>
      <StatusBar />
    </div>
  );
}

import { useSyncExternalStore } from 'react';
import { isRelaxed } from '../../lib/settings/settings.ts';
import { ErrorBoundary } from '../shared/error-boundary.tsx';
import { Permission } from '../shared/permission.tsx';
import { useSettings } from '../shared/settings-store.ts';
import { CheckerView } from './checker-view.tsx';
import { LogView } from './log-view.tsx';
import { SettingsView } from './settings-view.tsx';
import { StateView } from './state-view.tsx';
import { StatusBar } from './status-bar.tsx';
import './options.css';

const LOG = { hash: '#log', label: 'Log', View: LogView };
const VIEWS = [
  LOG,
  { hash: '#checker', label: 'Provider checker', View: CheckerView },
  { hash: '#state', label: 'State', View: StateView },
  { hash: '#settings', label: 'Settings', View: SettingsView },
];

function onHashChange(listener: () => void) {
  addEventListener('hashchange', listener);
  return () => removeEventListener('hashchange', listener);
}

export function Options() {
  const hash = useSyncExternalStore(onHashChange, () => location.hash);
  const settings = useSettings((state) => state.settings);
  const [name, item] = hash.split('/');
  const current = VIEWS.find((view) => view.hash === name) ?? LOG;
  return (
    <div className="app">
      <header className="top">
        <img src="/icon/48.png" width="20" height="20" alt="" />
        <h1>FedCM Mediator</h1>
        <nav aria-label="Views">
          {VIEWS.map((view) => (
            <a key={view.hash} href={view.hash} aria-current={view === current ? 'page' : undefined}>
              {view.label}
            </a>
          ))}
        </nav>
        {settings && isRelaxed(settings) && (
          <a className="tag warning" href="#settings">
            A protection is relaxed
          </a>
        )}
      </header>
      <main>
        <Permission
          words={{
            missing: 'It needs access to all sites, to offer them FedCM and to reach their identity providers.',
            grant: 'Grant access',
          }}
        />
        <ErrorBoundary key={hash} words={{ title: 'This view could not be shown.', reload: 'Reload' }}>
          <current.View item={item} />
        </ErrorBoundary>
      </main>
      <StatusBar />
    </div>
  );
}

import { isRelaxed } from '../../lib/shared/settings.ts';
import { Permission } from '../shared/permission.tsx';
import { useSettings } from '../shared/settings-store.ts';
import { CheckerView } from './checker-view.tsx';
import { LogView } from './log-view.tsx';
import { SettingsView } from './settings-view.tsx';
import { Shell } from './shell.tsx';
import { StateView } from './state-view.tsx';

export function Options() {
  const settings = useSettings((state) => state.settings);
  return (
    <Shell
      views={[
        { hash: '#log', label: 'Log', View: LogView },
        { hash: '#checker', label: 'Provider checker', View: CheckerView },
        { hash: '#state', label: 'State', View: StateView },
        { hash: '#settings', label: 'Settings', View: SettingsView },
      ]}
      title={
        <>
          <img src="/icon/48.png" width="20" height="20" alt="" />
          <h1>FedCM Mediator</h1>
        </>
      }
      tag={
        settings &&
        isRelaxed(settings) && (
          <a className="tag warning" href="#settings">
            A protection is relaxed
          </a>
        )
      }
    >
      <Permission
        words={{
          missing: 'It needs access to all sites, to offer them FedCM and to reach their identity providers.',
          grant: 'Grant access',
        }}
      />
    </Shell>
  );
}

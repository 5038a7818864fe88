import { LogView } from '../options/log-view.tsx';
import { Empty } from '../options/parts.tsx';
import { Shell } from '../options/shell.tsx';
import { tabId } from './inspected-tab.ts';
import { PageChecker } from './page-checker.tsx';
import { PageState } from './page-state.tsx';
import './panel.css';

const TabLog = () => (
  <LogView
    tabId={tabId}
    empty={
      <Empty title="No FedCM calls in this tab yet">
        Sign in, or reload the page, and each call appears here as it happens. A private tab's calls are shown only from
        now on, and are not stored.
      </Empty>
    }
  />
);

export function Panel() {
  return (
    <Shell
      views={[
        { hash: '#log', label: 'Calls', View: TabLog },
        { hash: '#state', label: 'State', View: PageState },
        { hash: '#checker', label: 'Checker', View: PageChecker },
      ]}
      title={<h1 className="unseen">FedCM</h1>}
    />
  );
}

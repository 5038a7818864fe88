import { useEffect } from 'react';
import { browser } from 'wxt/browser';
import { originsAround } from '../../lib/tools/log-views/origins.ts';
import { allEntries, useLog } from '../options/log-store.ts';
import { Empty, SettingSwitch } from '../options/parts.tsx';
import { followState, type StateSource, useStoredState } from '../options/state-store.ts';
import { StateTables } from '../options/state-tables.tsx';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { onStateChange } from './connection.ts';
import { tabId } from './inspected-tab.ts';

const entries = () => allEntries(useLog.getState());

const OF_PAGE: StateSource = {
  async read() {
    const { profile, site } = await sendCommand('getTab', { tabId });
    if (!site) return [];
    const { sites, providers } = originsAround(site.origin, entries());
    // The page may be a provider's own.
    return [await sendCommand('getStateOf', { profile, sites, providers: [...providers, ...sites] })];
  },
  onChange(listener) {
    const { onNavigated } = browser.devtools.network;
    const stops = [onStateChange(listener), useLog.subscribe(listener), () => onNavigated.removeListener(listener)];
    onNavigated.addListener(listener);
    return () => {
      for (const stop of stops) stop();
    };
  },
};

/** The login status, connections and cooldowns that bear on the inspected page. */
export function PageState() {
  const { profiles, error } = useStoredState();
  const log = useLog();
  useEffect(() => followState(OF_PAGE), []);
  const state = profiles?.[0];
  const origin = state?.sites[0]?.origin;
  return (
    <div className="page stack">
      <ErrorNotice>{error}</ErrorNotice>
      {state && origin && (
        <>
          <p className="origin muted">
            What is stored for {origin}, its frames and the providers that they have called
            {state.profile === 'private'
              ? ', in private windows'
              : state.profile !== 'default' && ', in this container'}
            .
          </p>
          <StateTables state={state} alsoProviders={originsAround(origin, allEntries(log)).providers} />
          <SettingSwitch name="cooldowns" label="Cooldowns, on all sites" />
        </>
      )}
      {profiles?.length === 0 && <Empty title="This tab shows no web page">Open a site in it.</Empty>}
    </div>
  );
}

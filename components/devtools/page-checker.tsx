import { useEffect, useState } from 'react';
import { messageOf } from '../../lib/shared/messages/errors.ts';
import { checkRequestsOf } from '../../lib/tools/log-views/check-request.ts';
import { callsUnder } from '../../lib/tools/log-views/origins.ts';
import { edit, useChecker } from '../options/checker-store.ts';
import { CheckerView } from '../options/checker-view.tsx';
import { allEntries, useLog } from '../options/log-store.ts';
import { ErrorNotice } from '../shared/error-notice.tsx';
import { sendCommand } from '../shared/send-command.ts';
import { tabId } from './inspected-tab.ts';

/** Gives the checker the tab's cookies. An empty form gets the provider, client and origin of the page's last call. */
async function prepare(): Promise<void> {
  const { profile, site } = await sendCommand('getTab', { tabId });
  useChecker.setState({ profile });
  if (!site || useChecker.getState().form.configUrl) return;
  const [call] = callsUnder(site.origin, allEntries(useLog.getState())).flatMap(checkRequestsOf);
  if (call) edit({ configUrl: call.configUrl, clientId: call.clientId, rpOrigin: call.rpOrigin });
}

/** No form is shown until the profile is known, or a private tab's check could go out with the normal cookies. */
export function PageChecker() {
  const profile = useChecker((state) => state.profile);
  const [error, setError] = useState<string>();
  useEffect(() => void prepare().catch((reason) => setError(messageOf(reason))), []);
  return profile ? <CheckerView /> : <ErrorNotice>{error}</ErrorNotice>;
}

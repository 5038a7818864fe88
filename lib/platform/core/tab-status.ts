/** What the toolbar popup and the DevTools panel show of a tab. */

import type { TabStatus } from '../../shared/messages/control.ts';
import { isWebOrigin } from '../../shared/policy/sites.ts';
import type { Profile } from '../../state/profile.ts';
import type { ProfileState } from '../../state/schema.ts';
import { profileIdOf } from '../runtime/index.ts';
import { lastFailureOf } from './last-failure.ts';
import type { Services } from './services.ts';

export async function readTabStatus(services: Services, tabId: number): Promise<TabStatus> {
  const { kind, clock, log, profiles, settings, uis } = services;
  const tab = await services.getTab(tabId);
  const profile = profiles.get(profileIdOf(kind, tab));
  await profile.refresh();
  const promptWaiting = uis.ofTab(tabId)?.hasPrompt() ?? false;
  if (!tab.url || !isWebOrigin(tab.url)) return { profile: profile.id, names: [], promptWaiting };
  const site = await profile.getSite(new URL(tab.url).origin);
  const present = { site, profile, settings: await settings.read(), now: clock.now() };
  const lastFailure = await lastFailureOf((await log.open()).entries, tabId, present);
  const names = await profile.accountNames.find(site.connections);
  return { profile: profile.id, site, names, lastFailure, promptWaiting };
}

/** The records of some sites, stored or not, and the login statuses of some providers and of those connected there. */
export async function readStateOf(
  profile: Profile,
  origins: { sites: string[]; providers: string[] },
): Promise<ProfileState> {
  const sites = await Promise.all(origins.sites.map((origin) => profile.getSite(origin)));
  const connected = sites.flatMap(({ connections }) => connections.map(({ idp }) => idp));
  const providers = [...new Set([...origins.providers, ...connected])];
  const logins = await Promise.all(providers.map((origin) => profile.getLoginStatus(origin)));
  return { profile: profile.id, sites, logins: logins.filter((login) => login !== undefined) };
}

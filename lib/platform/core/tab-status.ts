/** What the toolbar popup and the DevTools panel show of a tab. */

import type { TabStatus } from '../../shared/messages/control.ts';
import { isWebOrigin } from '../../shared/policy/sites.ts';
import { isTurnedOff } from '../../shared/settings.ts';
import type { Profile } from '../../state/profile.ts';
import type { ProfileState } from '../../state/schema.ts';
import { profileIdOf } from '../runtime/index.ts';
import { lastFailureOf, type Present } from './last-failure.ts';
import type { Services } from './services.ts';

async function pauseOf({ site, profile, settings, now }: Present): Promise<TabStatus['pause']> {
  if (!settings.cooldowns) return undefined;
  if (site.promptCooldownUntil > now) return { of: 'prompts', until: site.promptCooldownUntil };
  if (site.autoReauthnCooldownUntil <= now || !settings.autoReauthn) return undefined;
  const usable = site.connections.filter(({ refusedAt }) => refusedAt === undefined);
  const rps = await Promise.all(usable.map(({ rp }) => profile.getSite(rp)));
  const couldSignIn = rps.some(({ silentAccess }) => silentAccess);
  return couldSignIn ? { of: 'autoReauthn', until: site.autoReauthnCooldownUntil } : undefined;
}

export async function readTabStatus(services: Services, tabId: number): Promise<TabStatus> {
  const { kind, clock, log, profiles, settings, uis } = services;
  const tab = await services.getTab(tabId);
  const profile = profiles.get(profileIdOf(kind, tab));
  await profile.refresh();
  const promptWaiting = uis.ofTab(tabId)?.hasPrompt() ?? false;
  if (!tab.url || !isWebOrigin(tab.url)) return { profile: profile.id, names: [], promptWaiting };
  const site = await profile.getSite(new URL(tab.url).origin);
  const present = { site, profile, settings: await settings.read(), now: clock.now() };
  const names = await profile.accountNames.find(site.connections);
  const status = { profile: profile.id, site, names, promptWaiting };
  if (isTurnedOff(present.settings, site.origin)) return status;
  const lastFailure = await lastFailureOf((await log.open()).entries, tabId, present);
  return { ...status, pause: await pauseOf(present), lastFailure };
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

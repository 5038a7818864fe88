/** What the toolbar popup shows. */

import type { TabStatus } from '../../messages/control.ts';
import { isWebOrigin } from '../../policy/sites.ts';
import { profileIdOf } from '../runtime/index.ts';
import { lastFailureOf } from './last-failure.ts';
import type { Services } from './services.ts';

export async function readTabStatus(services: Services, tabId: number): Promise<TabStatus> {
  const { kind, clock, log, profiles, settings, uis } = services;
  const tab = await services.getTab(tabId);
  const profile = profiles.get(profileIdOf(kind, tab));
  await profile.refresh();
  const promptWaiting = uis.ofTab(tabId)?.hasPrompt ?? false;
  if (!tab.url || !isWebOrigin(tab.url)) return { profile: profile.id, names: [], promptWaiting };
  const site = await profile.getSite(new URL(tab.url).origin);
  const present = { site, profile, settings: await settings.read(), now: clock.now() };
  const lastFailure = await lastFailureOf((await log.open()).entries, tabId, present);
  const names = await profiles.namesOf(profile.id).find(site.connections);
  return { profile: profile.id, site, names, lastFailure, promptWaiting };
}

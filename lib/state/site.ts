/** The connected accounts set and the cooldowns, as changes to one origin's record. */

import { validItems, validMembers } from './format.ts';
import { type Connection, ConnectionSchema, type Site, SiteSchema } from './schema.ts';

const HOUR = 3600_000;
const PROMPT_COOLDOWNS = [2 * HOUR, 24 * HOUR, 7 * 24 * HOUR] as const;
const LONGEST_PROMPT_COOLDOWN = 28 * 24 * HOUR;
const AUTO_REAUTHN_COOLDOWN = 10 * 60_000;

export const emptySite = (origin: string): Site => ({
  origin,
  connections: [],
  dismissals: 0,
  promptCooldownUntil: 0,
  autoReauthnCooldownUntil: 0,
  silentAccess: false,
});

export const isEmptySite = (site: Site) => JSON.stringify(site) === JSON.stringify(emptySite(site.origin));

export const parseSite = (origin: string, stored: Record<string, unknown> | undefined): Site => ({
  ...validMembers(SiteSchema.entries, stored, emptySite(origin)),
  origin,
  connections: validItems(ConnectionSchema, stored?.connections),
});

/** Without `accountId`, it stands for every account of the pair. */
export interface ConnectionKey {
  rp: string;
  idp: string;
  accountId?: string;
}

const matches = (connection: Connection, { rp, idp, accountId = connection.accountId }: ConnectionKey) =>
  connection.rp === rp && connection.idp === idp && connection.accountId === accountId;

export const findConnections = (site: Site, key: ConnectionKey) =>
  site.connections.filter((connection) => matches(connection, key));

export const withoutConnections = (site: Site, key: ConnectionKey): Site => ({
  ...site,
  connections: site.connections.filter((connection) => !matches(connection, key)),
});

export const withConnection = (site: Site, connection: Connection): Site => ({
  ...site,
  connections: [...withoutConnections(site, connection).connections, connection],
});

export const withDismissal = (site: Site, now: number): Site => ({
  ...site,
  dismissals: site.dismissals + 1,
  promptCooldownUntil: now + (PROMPT_COOLDOWNS[site.dismissals] ?? LONGEST_PROMPT_COOLDOWN),
});

export const withoutCooldowns = (site: Site): Site => ({
  ...site,
  dismissals: 0,
  promptCooldownUntil: 0,
  autoReauthnCooldownUntil: 0,
});

/** The cooldown keeps a user who has just signed out from being signed in again, over and over. */
export const withAutoReauthn = (site: Site, now: number): Site => ({
  ...withoutCooldowns(site),
  autoReauthnCooldownUntil: now + AUTO_REAUTHN_COOLDOWN,
});

/**
 * What is kept when only this site's cookies are cleared. A site can do that itself, and must not be able to lift its
 * prompt cooldown that way.
 */
export const onlyPromptCooldown = (site: Site): Site => ({
  ...emptySite(site.origin),
  dismissals: site.dismissals,
  promptCooldownUntil: site.promptCooldownUntil,
});

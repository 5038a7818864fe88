/** The connected accounts set and the cooldowns, as changes to one origin's record. */
import type { Connection, Site } from './schema.ts';

const HOUR = 3600_000;
const PROMPT_COOLDOWNS = [2 * HOUR, 24 * HOUR, 7 * 24 * HOUR] as const;
const LONGEST_PROMPT_COOLDOWN = 28 * 24 * HOUR;
const AUTO_REAUTHN_COOLDOWN = 10 * 60_000;
/** With the limit on an id's length, this keeps a provider from filling storage. */
const MAX_CONNECTIONS = 100;
const MAX_ID_LENGTH = 500;
const MAX_URL_LENGTH = 500;

export const emptySite = (origin: string): Site => ({
  origin,
  connections: [],
  dismissals: 0,
  promptCooldownUntil: 0,
  autoReauthnCooldownUntil: 0,
  silentAccess: false,
});

export const isEmptySite = (site: Site) => JSON.stringify(site) === JSON.stringify(emptySite(site.origin));

/**
 * A long id is stored as its start and a checksum. That need not resist collisions, since a provider could only
 * confuse its own accounts.
 */
export function storedId(id: string): string {
  if (id.length <= MAX_ID_LENGTH) return id;
  let checksum = 0;
  for (let index = 0; index < id.length; index++) checksum = (checksum * 65_599 + id.charCodeAt(index)) % (2 ** 31 - 1);
  return `${id.slice(0, MAX_ID_LENGTH / 2)}…${checksum}`;
}

/** Tests whether a connection is that of an account. One that was imported may hold a long id in full. */
export function isOfAccount(id: string): (connection: Connection) => boolean {
  const shortened = storedId(id);
  return ({ accountId }) => accountId === shortened || accountId === id;
}

/** Without `accountId`, it stands for every account of the pair. */
export interface ConnectionKey {
  rp: string;
  idp: string;
  accountId?: string;
}

export function findConnections(site: Site, { rp, idp, accountId }: ConnectionKey): Connection[] {
  const ofPair = site.connections.filter((connection) => connection.rp === rp && connection.idp === idp);
  return accountId === undefined ? ofPair : ofPair.filter(isOfAccount(accountId));
}

function changeConnections(site: Site, key: ConnectionKey, change: (found: Connection) => Connection | []): Site {
  const found = new Set(findConnections(site, key));
  return { ...site, connections: site.connections.flatMap((each) => (found.has(each) ? change(each) : each)) };
}

export const withoutConnections = (site: Site, key: ConnectionKey) => changeConnections(site, key, () => []);

export function withConnection(site: Site, added: Connection): Site {
  // A later time is from a clock that was ahead, and would keep that account first in the chooser.
  const backdated = (other: Connection) =>
    other.lastUsed > added.lastUsed ? { ...other, lastUsed: Math.max(0, added.lastUsed - 1) } : other;
  const others = withoutConnections(site, added).connections.slice(1 - MAX_CONNECTIONS);
  return { ...site, connections: [...others.map(backdated), { ...added, accountId: storedId(added.accountId) }] };
}

/** Changes nothing for an account that is not connected. The next `withConnection` undoes it. */
export const withRefusal = (site: Site, key: Required<ConnectionKey>, now: number) =>
  changeConnections(site, key, (connection) => ({ ...connection, refusedAt: now }));

/** Sets it for every account of the pair. Without a URL, or with one that is too long, they are left with none. */
export function withAccountsUrl(site: Site, { rp, idp }: ConnectionKey, url: string | undefined): Site {
  const accountsUrl = url && url.length <= MAX_URL_LENGTH ? url : undefined;
  return changeConnections(site, { rp, idp }, (connection) => ({ ...connection, accountsUrl }));
}

/** Of one pair's connections. A damaged record cannot lead away from the provider's origin. */
export const accountsUrlOf = (connections: Connection[]) =>
  connections.find(({ idp, accountsUrl = '' }) => URL.parse(accountsUrl)?.origin === idp)?.accountsUrl;

const promptCooldownAfter = (dismissals: number) =>
  PROMPT_COOLDOWNS[Math.max(0, dismissals - 1)] ?? LONGEST_PROMPT_COOLDOWN;

export const withDismissal = (site: Site, now: number): Site => ({
  ...site,
  dismissals: site.dismissals + 1,
  promptCooldownUntil: now + promptCooldownAfter(site.dismissals + 1),
});

/** No cooldown can end later than if it began now, unless the clock was ahead when it began. */
export const withPossibleCooldowns = (site: Site, now: number): Site => ({
  ...site,
  promptCooldownUntil: Math.min(site.promptCooldownUntil, now + promptCooldownAfter(site.dismissals)),
  autoReauthnCooldownUntil: Math.min(site.autoReauthnCooldownUntil, now + AUTO_REAUTHN_COOLDOWN),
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

/** What is kept when the site's cookies are cleared. A site can do that itself, and must not end its cooldown so. */
export const onlyPromptCooldown = (site: Site): Site => ({
  ...emptySite(site.origin),
  dismissals: site.dismissals,
  promptCooldownUntil: site.promptCooldownUntil,
});

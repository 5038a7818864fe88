import type { Removal, Removed } from '../../lib/shared/messages/control.ts';
import { quote } from '../../lib/shared/text/quote.ts';

const LIST = new Intl.ListFormat('en-GB');

export const counted = (count: number, one: string, several = `${one}s`) => `${count} ${count === 1 ? one : several}`;

function listContents(removed: Removed[]): string {
  const sites = removed.flatMap((profile) => profile.sites);
  const paused = sites.filter((site) => site.dismissals || site.promptCooldownUntil || site.autoReauthnCooldownUntil);
  const parts = [
    counted(removed.flatMap(({ logins }) => logins).length, 'login status', 'login statuses'),
    counted(sites.flatMap(({ connections }) => connections).length, 'connected account'),
    counted(removed.flatMap(({ registrations }) => registrations).length, 'registered provider'),
    counted(paused.length, "site's cooldowns", "sites' cooldowns"),
    counted(sites.filter((site) => site.silentAccess).length, "site's silent access", "sites' silent access"),
  ];
  return LIST.format(parts.filter((part) => !part.startsWith('0 ')));
}

/** Says what a removal took, which for a reset is more than its row shows. Undefined if it took nothing. */
export function describeRemoval(removal: Removal, removed: Removed[]): string | undefined {
  const contents = listContents(removed);
  if (!contents) return undefined;
  switch (removal.command) {
    case 'setLoginStatus':
      return `Removed the login status of ${removal.origin}.`;
    case 'removeConnection':
      return `Removed the connection of ${quote(removal.connection.accountId)} to ${removal.connection.rp}.`;
    case 'removeRegistration':
      return `Removed the registered provider ${quote(removal.configUrl)}.`;
    case 'liftCooldowns':
      return `Lifted the cooldowns of ${removal.origin}.`;
    case 'resetOrigin':
      return `Reset ${removal.origin}, which removed ${contents}.`;
    case 'resetState':
      return `Reset all state, which removed ${contents}. The settings are as they were.`;
  }
}

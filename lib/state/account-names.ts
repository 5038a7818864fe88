/** What connected accounts are called, for the toolbar popup. `area` must be one that never reaches the disk. */
import { ignore } from '../shared/async/ignore.ts';
import { createQueue } from '../shared/async/queue.ts';
import { plain } from '../shared/messages/provider-text.ts';
import type { Account } from '../shared/protocol/accounts.ts';
import type { StorageArea } from './records.ts';
import type { Connection } from './schema.ts';
import { storedId } from './site.ts';

const MAX_NAMES = 200;

type Name = { idp: string; accountId: string; lines: string[] };

const isSameAccount = (a: Pick<Name, 'idp' | 'accountId'>) => (b: Name) =>
  a.idp === b.idp && storedId(a.accountId) === b.accountId;

/** A name, and what best tells apart two accounts that have the same one. */
const linesOf = ({ name, email, username, tel }: Account) =>
  [name, email || username || tel].flatMap((text) => (text ? plain(text) : []));

export function createAccountNames(area: StorageArea, profile: string) {
  const key = `names|${profile}`;
  const queue = createQueue();
  const read = async () => ((await area.get([key]))[key] ?? []) as Name[];

  return {
    /** A sign-in neither waits for this nor fails by it. */
    note(idp: string, accounts: Account[]): void {
      const added = accounts
        .slice(0, MAX_NAMES)
        .map((account) => ({ idp, accountId: storedId(account.id), lines: linesOf(account) }));
      if (added.length === 0) return;
      void queue(async () => {
        const known = await read();
        const names = [...known.filter((name) => !added.some(isSameAccount(name))), ...added].slice(-MAX_NAMES);
        if (JSON.stringify(names) !== JSON.stringify(known)) await area.set({ [key]: names });
      }).catch(ignore);
    },
    /** For each connection, up to two lines. None if this browser session has not seen the account. */
    find: (connections: Connection[]): Promise<string[][]> =>
      queue(async () => {
        const names = await read();
        return connections.map((connection) => names.find(isSameAccount(connection))?.lines ?? []);
      }),
    clear: () => queue(() => area.remove([key])),
  };
}

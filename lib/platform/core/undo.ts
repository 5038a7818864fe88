/** Removals that can be undone. The page that asked holds what was removed, so nothing of it stays in storage. */
import type { Removal, Removed } from '../../messages/control.ts';
import { originsIn } from '../../state/contents.ts';
import { puttingBack, takenAway } from '../../state/removal.ts';
import type { Profiles } from '../profiles/index.ts';

/** "Reset all" reports nothing of private windows, whose state must not outlive them in a page's memory. */
export async function removeUndoably(
  removal: Removal,
  run: () => Promise<unknown>,
  profiles: Profiles,
): Promise<Removed[]> {
  const affected = 'profile' in removal ? [profiles.get(removal.profile)] : await profiles.getStored();
  const snapshots = await Promise.all(
    affected.map(async (profile) => {
      await profile.refresh();
      return { profile, ...(await profile.snapshot()) };
    }),
  );
  await run();
  return Promise.all(
    snapshots.map(async ({ profile, contents, marked }) => {
      const taken = takenAway(contents, (await profile.snapshot()).contents);
      const origins = new Set(originsIn(taken));
      return { profile: profile.id, ...taken, marked: marked.filter((origin) => origins.has(origin)) };
    }),
  );
}

export async function restore(removed: Removed[], profiles: Profiles): Promise<void> {
  for (const { profile: id, marked, ...taken } of removed) {
    const profile = profiles.get(id);
    await profile.refresh();
    await profile.rewrite(puttingBack(taken), undefined, marked);
  }
}

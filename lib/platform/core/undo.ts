/** Removals that can be undone. The page that asked holds what was removed, so nothing of it stays in storage. */
import type { Removal, Removed } from '../../shared/messages/control.ts';
import { putBack, takenAway } from '../../state/removal.ts';
import type { Profiles } from '../profiles/index.ts';

/** A normal window's "Reset all" reports nothing of private windows, whose state must not outlive them in its memory. */
export async function removeUndoably(
  removal: Removal,
  run: () => Promise<unknown>,
  profiles: Profiles,
): Promise<Removed[]> {
  const dormant = 'profile' in removal ? [] : await profiles.getAllDormant();
  const affected = 'profile' in removal ? [profiles.get(removal.profile)] : await profiles.getShown();
  const snapshots = await Promise.all(
    [...affected, ...dormant].map(async (profile) => {
      await profile.refresh();
      return { profile, before: await profile.list() };
    }),
  );
  await run();
  return Promise.all(
    snapshots.map(async ({ profile, before }) => ({
      profile: profile.id,
      isDormant: dormant.includes(profile),
      ...takenAway(before, await profile.list()),
    })),
  );
}

export async function restore(removed: Removed[], profiles: Profiles): Promise<void> {
  for (const { profile: id, isDormant, ...taken } of removed) {
    const profile = isDormant ? profiles.getDormant(id) : profiles.get(id);
    await profile.refresh();
    await profile.rewrite((present) => putBack(taken, present));
    await profile.tend();
  }
}

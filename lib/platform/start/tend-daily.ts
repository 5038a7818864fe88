/** Marker cookies must be kept in use, even by a browser that runs for weeks without a sign-in. */
import { ignore } from '../../shared/async/ignore.ts';
import { isRecent } from '../../state/is-recent.ts';
import type { StorageArea } from '../../state/records.ts';

const KEY = 'tended-at';
const HOUR = 3600_000;

/** Calls `tend` as the browser starts, and then once a day. Any page load wakes us, so this needs no alarm. */
export function tendDaily(session: StorageArea, tend: () => Promise<void>): void {
  async function tendIfDue(): Promise<void> {
    if (isRecent(Number((await session.get([KEY]))[KEY]), 24 * HOUR, Date.now())) return;
    await tend();
    await session.set({ [KEY]: Date.now() });
  }
  tendIfDue().catch(ignore);
  setInterval(() => tendIfDue().catch(ignore), HOUR);
}

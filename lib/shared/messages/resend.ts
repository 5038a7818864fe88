import { delay } from '../async/timers.ts';

const RESENDS = 3;
const PAUSE_MS = 50;

/**
 * Firefox drops a message that arrives in the few milliseconds in which it stops an idle background. The next one
 * wakes the background again, so this repeats `send`.
 */
export async function resendIfDropped<Reply>(send: () => Promise<Reply>, resends = RESENDS): Promise<Reply> {
  try {
    return await send();
  } catch (error) {
    if (resends === 0 || !String(error).includes('Receiving end does not exist')) throw error;
    await delay(PAUSE_MS);
    return resendIfDropped(send, resends - 1);
  }
}

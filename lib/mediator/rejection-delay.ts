const MU = 8.6;
const SIGMA = 1.4;
export const MAX_REJECTION_DELAY_MS = 60_000;
/**
 * A pressed call with nothing to show fails after this long, well within its page's user activation. Facebook's script
 * makes such a call, and needs the activation to open its own popup instead.
 */
export const PRESSED_MS = 1000;

/**
 * Chromium's log-normal model of how long people take to dismiss a dialog. A failure without UI waits
 * this long, so that a site cannot tell from the timing whether the user is signed in to a provider.
 */
export function rejectionDelay(random: () => number): number {
  const normal = Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
  return Math.min(MAX_REJECTION_DELAY_MS, Math.exp(MU + SIGMA * normal));
}

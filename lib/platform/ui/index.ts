/**
 * Decides what the user is shown. A view goes from the mediator into a request's state (`request-ui.ts`), through
 * a pure function (`what-to-show.ts`), and onto the screen (`display.ts`). Nothing here touches `browser.*`.
 */
export { ALLOWANCE_MS } from './allowance.ts';
export { createRequestUis } from './request-uis.ts';
export type * from './screen.ts';

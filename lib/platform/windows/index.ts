/** All that the user is shown. */
export { DialogWindow } from './dialog-window.ts';
export { closeLeftOpen } from './left-open.ts';
export { ProviderWindow } from './provider-window.ts';
export { endReport } from './report.ts';
export { RequestUi } from './request-ui.ts';

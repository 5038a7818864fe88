export const PAGE_PORT = 'page';
/** Held by a provider's window, which closes itself when the background goes away. */
export const TETHER_PORT = 'tether';
export const DIALOG_PORT = 'dialog';
export const LOG_PORT = 'log';
/** Held by a DevTools panel. The id of the inspected tab follows in the name. */
export const PANEL_PORT = 'panel:';
/** Opened by the background. The notice's box stays in a tab's page for as long as the tab has such a port. */
export const NOTICE_PORT = 'notice';
/** The page through which the driver sends its commands. While it is open, a script drives the browser. */
export const AUTOMATION_PAGE = '/automation.html';

/** The background's own circumstances, which every other folder needs. */
export { IS_ALWAYS_PRIVATE, IS_FIREFOX, IS_INCOGNITO_BACKGROUND, SERVES_EVERY_PROFILE } from './by-browser.ts';
export { clock } from './clock.ts';
export { toHeaderList } from './header-list.ts';
export { keepAwake } from './keep-awake.ts';
export { type LeftBehind, readLeftBehind, writeLeftBehind } from './left-behind.ts';
export { listenersInPlace } from './listeners-in-place.ts';
export { isInOwnProfile, profileIdOf } from './profile-of-tab.ts';
export { isOwnPage, isOwnRequest } from './senders.ts';
export { sessionArea } from './session-area.ts';
export { ALL_SITES, hasAllSites, matchPattern, mayReach } from './site-access.ts';
export { forgetTabLists, tabLists } from './tab-lists.ts';

/** What the background needs to know of itself: its browser, its windows, its permissions and its memory. */
export { type BackgroundKind, readBackgroundKind } from './background-kind.ts';
export { clock } from './clock.ts';
export { isDriverAttached } from './driver-attached.ts';
export { findFrameChain, listFrames, runInFrame } from './frames.ts';
export { toHeaderList } from './header-list.ts';
export { IS_FIREFOX } from './is-firefox.ts';
export { createKeepAwake, type KeepAwake } from './keep-awake.ts';
export { type Leftovers, type LeftoversRecord, readLeftovers, recordLeftovers } from './leftovers.ts';
export { listenersInPlace } from './listeners-in-place.ts';
export { isInOwnProfile, profileIdOf } from './profile-of-tab.ts';
export { isOwnPage, isOwnRequest } from './senders.ts';
export { sessionAreaOf } from './session-area.ts';
export { ALL_SITES, createSiteAccess, matchPattern, type SiteAccess } from './site-access.ts';
export { createTabLists, type TabListName, type TabLists } from './tab-lists.ts';

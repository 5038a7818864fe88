/** What the background needs to know of itself: its browser, its windows, its permissions and its memory. */
export { type BackgroundKind, isInOwnProfile, profileIdOf, readBackgroundKind } from './background-kind.ts';
export { clock } from './clock.ts';
export { listen, listenersInPlace, post } from './events.ts';
export { findFrameChain, HUNG_FRAME_MS, listFrames, OPAQUE, readEach, readFrame, runInFrame } from './frames.ts';
export { toHeaderList } from './header-list.ts';
export { IS_FIREFOX } from './is-firefox.ts';
export { createKeepAwake, type KeepAwake } from './keep-awake.ts';
export { type Leftovers, type LeftoversRecord, readLeftovers, recordLeftovers } from './leftovers.ts';
export { NOWHERE, probe } from './probe.ts';
export { createIsScripted } from './scripted.ts';
export { isOwnPage, isOwnRequest } from './senders.ts';
export { sessionAreaOf } from './session-area.ts';
export { ALL_SITES, createSiteAccess, matchPattern, type SiteAccess } from './site-access.ts';
export { createTabRecords, type TabRecords } from './tab-records.ts';

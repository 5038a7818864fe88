/** Joins each profile's state (`lib/state/`) to its storage area and cookie store, and applies login headers to it. */
export { createLoginHeaders, type LoginHeaders } from './login-headers.ts';
export { createProfiles, type Profiles, storeOf, USE_A_NORMAL_WINDOW } from './profiles.ts';

/** What the extension keeps: profiles, settings and the log. */
export { forgetPrivateState, getProfile, getStoredProfiles } from './profiles.ts';
export { clearLog, openLog, startTrace, streamLog } from './session-log.ts';
export { applySettings, settingsStore } from './settings.ts';
export { applyLoginHeaders, responsesApplied } from './status-from-headers.ts';

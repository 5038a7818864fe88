/** What a background would leave behind if it were killed now, for the next one to clear away. */
import { ignore } from '../../async/ignore.ts';
import { sessionArea } from './session-area.ts';

const KEY = 'left-behind';

export interface LeftBehind {
  providerTabs: number[];
  badgedTabs: number[];
}

/** Undefined in the first background since the browser or the extension started. */
export const readLeftBehind = async () => (await sessionArea.get([KEY]))[KEY] as LeftBehind | undefined;

export const writeLeftBehind = (left: LeftBehind) => void sessionArea.set({ [KEY]: left }).catch(ignore);

/** The state of one request's user interface, and the pure function from that state to what the user sees. */
import type { ProviderPage, Ui } from '../../mediator/environment.ts';
import type { Manner } from '../../mediator/manner.ts';
import type { DialogType } from '../../shared/messages/dialog.ts';
import type { CardContent, DialogOptions, NumberedView } from './screen.ts';

/** `end` and `fail` settle the promise that the mediator waits on. */
export type OpenPage = ProviderPage & { url: string; fail(error: unknown): void };

export interface UiState {
  readonly mode: 'active' | 'passive';
  /** The call has `mediation: 'silent'`. */
  readonly isSilent: boolean;
  readonly manner: Manner;
  /** The mediator's latest view, until a provider's page takes its place. */
  current?: NumberedView;
  providerPage?: OpenPage;
  /** The user has asked for this sign-in: by the site's button, by opening the prompt, or by answering it. */
  isWanted: boolean;
  /** The request's tab is the active one in its window. */
  isOnTab: boolean;
  /** The request has a window, and another window has the focus. */
  isBuried: boolean;
  /** The keyboard shortcut that the notice mentions. Empty if there is none, or it is not known yet. */
  shortcut: string;
  /** What is on the screen already. Both may stay where they would not appear anew. */
  hasNotice: boolean;
  hasDialog: boolean;
  /** The request has ended. */
  isClosed: boolean;
  /** The page is getting its answer. That can be long after the end, since a rejection may be delayed. */
  isReleased: boolean;
}

export const initialState = (call: Pick<UiState, 'mode' | 'isSilent' | 'manner'>): UiState => ({
  ...call,
  isWanted: call.mode === 'active',
  isOnTab: false,
  isBuried: false,
  shortcut: '',
  hasNotice: false,
  hasDialog: false,
  isClosed: false,
  isReleased: false,
});

export interface Shown {
  /** The box in the page, which is empty unless it has a card. */
  notice?: { card?: CardContent };
  /** The toolbar button says that a prompt waits. */
  badge: boolean;
  dialog?: Pick<DialogOptions, 'shown' | 'at'>;
  providerPage?: OpenPage;
  /** Tells the user of an auto re-authentication. Once started, it outlives the request (`reports.ts`). */
  report?: { shown: NumberedView; as: 'card' | 'window' };
}

/** The current view, if it is one for the dialog. An auto re-authentication asks nothing, and is only reported. */
const promptOf = ({ current }: UiState) => (current?.view.type === 'AutoReauthn' ? undefined : current);

/** There is something for the user to open, or to bring to the front. */
export const hasPrompt = (state: UiState) => promptOf(state) !== undefined || state.providerPage !== undefined;

/** There is a view that gets a dialog whenever the user is on its tab. */
export const wantsDialog = (state: UiState) =>
  promptOf(state) !== undefined && (state.isWanted || state.manner.unasked === 'window');

/** These come after an account has been picked. */
const AFTER_PICK: (DialogType | undefined)[] = ['Verifying', 'AutoReauthn', 'Error'];

/** See `Ui.stage`. A test script may be about to answer any prompt, in any tab. */
export function stageOf(state: UiState): Ui['stage'] {
  const { mode, isSilent, manner, current, providerPage, isWanted, hasDialog } = state;
  const isBeingAnswered = (isWanted && hasDialog) || providerPage || AFTER_PICK.includes(current?.view.type);
  if (mode === 'active' || isSilent || manner.isScripted || isBeingAnswered) return 'busy';
  return hasPrompt(state) && !hasDialog ? 'announced' : 'waiting';
}

function dialogOf(state: UiState): Shown['dialog'] {
  const shown = promptOf(state);
  if (!shown || !wantsDialog(state)) return undefined;
  // A window belongs to no tab, so the dialog closes when the user leaves its tab, and opens again on their return.
  // A test script works in other tabs meanwhile, so it keeps a dialog that it has, and gets one that it has to answer.
  const isDue = state.isWanted && shown.view.type !== 'Verifying';
  const staysForScript = state.manner.isScripted && (isDue || state.hasDialog);
  return state.isOnTab || staysForScript ? { shown, at: state.mode === 'active' ? 'centre' : 'corner' } : undefined;
}

/**
 * The page can see the notice's box come and go, so neither may depend on whether the user is logged in. It is
 * there from the start of every call that may prompt, and stays until the page gets its answer.
 */
function hasBox(state: UiState): boolean {
  if (state.isReleased) return false;
  const mayPrompt = !state.isSilent || promptOf(state) !== undefined;
  return state.hasNotice || (mayPrompt && !state.isClosed && !state.isWanted && state.manner.unasked === 'notice');
}

function reportOf({ current, manner }: UiState): Shown['report'] {
  if (current?.view.type !== 'AutoReauthn') return undefined;
  if (!manner.isScripted) return { shown: current, as: 'card' };
  return manner.unasked === 'window' ? { shown: current, as: 'window' } : undefined;
}

export function whatToShow(state: UiState): Shown {
  if (state.isClosed) return { notice: hasBox(state) ? {} : undefined, badge: false };
  const dialog = dialogOf(state);
  // The view that the user could open but has no dialog for, which the notice and the badge announce.
  const waiting = dialog ? undefined : promptOf(state)?.view;
  // A dialog that is only now being opened will get the focus.
  const isBuried = state.isBuried && hasPrompt(state) && !(dialog && !state.hasDialog);
  // The card of a buried dialog is the way back to it.
  const buried = isBuried && dialog?.shown.view.type !== 'Verifying' ? dialog?.shown.view : undefined;
  const view = state.isWanted ? buried : waiting;
  const card: CardContent | undefined = view && { kind: 'prompt', view, shortcut: state.shortcut };
  return {
    notice: hasBox(state) ? { card } : undefined,
    badge: waiting !== undefined || isBuried,
    dialog,
    providerPage: state.providerPage,
    report: reportOf(state),
  };
}

import type { CommandName, OpenDialog, ProviderTab, Reply } from '../../shared/messages/control.ts';
import type { Choice } from '../../shared/messages/dialog.ts';
import type { Title } from './driver.ts';
import type { Surroundings } from './explain.ts';

/** A dialog, and the way to learn whether it still shows the same view. */
export interface WatchedDialog {
  dialog: OpenDialog;
  refetch(): Promise<OpenDialog | undefined>;
  timeout: number;
}

/** The way to the extension: through an automation library, or from one of its own pages. */
export interface Link<Window> {
  send(message: object): Promise<Reply<CommandName>>;
  translate(key: string, values: string[]): Promise<string>;
  /**
   * Makes the choice by a real click. If this is absent, or resolves to false because the browser lets no tool click
   * there, the choice goes to the background as a command.
   */
  click?(watched: WatchedDialog, choice: Choice): Promise<boolean>;
  /** Reads the title from the dialog's window. If this is absent, the title is worked out from the view. */
  readTitle?(watched: WatchedDialog): Promise<Title>;
  /** Undefined if the tool does not know the window yet. */
  findWindow(tab: Required<ProviderTab>): Promise<Window | undefined>;
  surroundings(): Promise<Surroundings>;
  close(): Promise<void>;
}

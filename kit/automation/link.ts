/** Drives the extension through an automation library, with real clicks in its dialogs. */
import { poll } from '../../lib/shared/async/poll.ts';
import type { Choice, DialogView } from '../../lib/shared/messages/dialog.ts';
import type { DriverOptions, FedCmDriver, Title } from '../../lib/tools/driver/driver.ts';
import { AutomationError, dialogClosed } from '../../lib/tools/driver/errors.ts';
import { ExtensionDriver } from '../../lib/tools/driver/extension-driver.ts';
import type { Link, WatchedDialog } from '../../lib/tools/driver/link.ts';
import { type Adapter, EXTENSION_API } from './adapter.ts';
import { clickControl, findDialogPage, READ_TITLE } from './dialog-page.ts';
import { findWindow } from './provider-window.ts';
import { ToolErrors } from './tool-errors.ts';

function controlFor({ type, accounts, providers }: DialogView, choice: Choice): [selector: string, index?: number] {
  const action = (name: string): [string] => [`[data-action="${name}"]`];
  if (choice.action === 'account')
    return accounts.length === 1 ? action('continue') : ['[data-account-id]', choice.account];
  if (choice.action === 'register' || (choice.action === 'login' && type === 'ConfirmIdpLogin'))
    return action('continue');
  if (choice.action === 'login')
    return [...action('use-other-account'), providers.slice(0, choice.provider).filter(({ login }) => login).length];
  return action(choice.action);
}

function createLink<Window>(adapter: Adapter<Window>): Link<Window> {
  const { control } = adapter;

  /** Null once the dialog has closed or gone on to another view. */
  async function pageOf({ refetch, timeout }: WatchedDialog, errors = new ToolErrors()) {
    const page = await poll(timeout, async () => {
      const current = await refetch();
      return current ? findDialogPage(adapter, current, errors) : null;
    });
    if (page === undefined) throw new AutomationError('timeout', errors.explain("The dialog's page was not found."));
    return page;
  }

  return {
    async send(message) {
      const sending = `${EXTENSION_API}.runtime.sendMessage(${JSON.stringify(message)}).then(JSON.stringify)`;
      return JSON.parse(String(await control.evaluate(sending)));
    },
    translate: async (...args) =>
      String(await control.evaluate(`${EXTENSION_API}.i18n.getMessage(...${JSON.stringify(args)})`)),

    async click(watched, choice) {
      const { dialog, refetch, timeout } = watched;
      const target = controlFor(dialog.view, choice);
      const errors = new ToolErrors();
      const hasEffect = async () => !(await refetch());
      let hasClicked = false;
      const isClicked = await poll(timeout, async () => {
        const page = await pageOf(watched, errors);
        // In a busy browser an earlier click can take effect only now.
        if (!page && hasClicked) return true;
        if (!page) throw dialogClosed();
        const outcome = await clickControl(page, dialog.serial, target, { hasEffect, errors });
        hasClicked ||= outcome === 'no-effect';
        return outcome === 'done' || outcome === 'refused' ? outcome === 'done' : undefined;
      });
      if (isClicked === undefined)
        throw new AutomationError('timeout', errors.explain(`${target[0]} did not respond.`));
      return isClicked;
    },

    async readTitle(watched) {
      const page = await pageOf(watched);
      if (!page) throw dialogClosed();
      const { title, subtitle } = (await page.evaluate(READ_TITLE)) as Title;
      return subtitle ? { title, subtitle } : { title };
    },

    findWindow: (tab) => findWindow(adapter, tab),
    surroundings: async () => ({
      hasOwnFedCm: (await control.evaluate("'IdentityCredential' in globalThis")) === true,
      unreachedPages: adapter.unreachedPages?.().filter((url) => url.startsWith('http')) ?? [],
    }),
    close: () => adapter.close(),
  };
}

export const driveExtension = <Window>(adapter: Adapter<Window>, options?: DriverOptions): FedCmDriver<Window> =>
  new ExtensionDriver(createLink(adapter), options);

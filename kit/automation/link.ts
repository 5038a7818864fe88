/** Drives the extension through an automation library, with real clicks in its dialogs. */
import { poll } from '../../lib/async/poll.ts';
import type { DriverOptions, FedCmDriver, Title } from '../../lib/driver/driver.ts';
import { AutomationError, dialogClosed } from '../../lib/driver/errors.ts';
import { ExtensionDriver, type Link, type WatchedDialog } from '../../lib/driver/extension-driver.ts';
import type { Choice, DialogView } from '../../lib/messages/dialog.ts';
import { type Adapter, EXTENSION_API } from './adapter.ts';
import { clickControl, findDialogPage, READ_TITLE } from './dialog-page.ts';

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

function createLink(adapter: Adapter): Link {
  const { control } = adapter;

  /** Null once the dialog has closed or gone on to another view. */
  const pageOf = ({ refetch, timeout }: WatchedDialog) =>
    poll(timeout, async () => {
      const current = await refetch();
      return current ? findDialogPage(adapter, current) : null;
    });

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
      let clicked = false;
      const click = async () => {
        const page = await pageOf(watched);
        // In a busy browser an earlier click can take effect only now.
        if (page === null && clicked) return true;
        if (!page) throw dialogClosed();
        const done = await clickControl(page, dialog.serial, target, async () => !(await refetch()));
        clicked ||= done !== undefined;
        return done || undefined;
      };
      if (!(await poll(timeout, click))) throw new AutomationError('timeout', `${target[0]} did not respond.`);
    },

    async readTitle(watched) {
      const page = await pageOf(watched);
      if (!page) throw dialogClosed();
      const { title, subtitle } = (await page.evaluate(READ_TITLE)) as Title;
      return subtitle ? { title, subtitle } : { title };
    },

    surroundings: async () => ({
      hasOwnFedCm: (await control.evaluate("'IdentityCredential' in globalThis")) === true,
      unreachedPages: adapter.unreachedPages?.().filter((url) => url.startsWith('http')) ?? [],
    }),
    close: () => adapter.close(),
  };
}

export const driveExtension = (adapter: Adapter, options?: DriverOptions): FedCmDriver =>
  new ExtensionDriver(createLink(adapter), options);

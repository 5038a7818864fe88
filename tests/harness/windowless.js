// The product's own driver, for tests whose subject is not the dialog's window.
import { readFileSync } from 'node:fs';
import { extensionPath } from 'fedcm-mediator/automation';
import { ExtensionDriver } from '../../dist/lib/tools/driver/extension-driver.js';

let messages;

/** As `i18n.getMessage` does it. */
export function translate(key, values = []) {
  messages ??= JSON.parse(readFileSync(`${extensionPath('chromium')}/_locales/en/messages.json`, 'utf8'));
  return messages[key].message.replace(/\$(\d)/g, (_, number) => values[number - 1]);
}

/** It takes every prompt for open, and answers it by a command. `send` takes a command to the background. */
export function windowlessDriver(send) {
  return new ExtensionDriver({
    async send(message) {
      const reply = await send(message);
      if (message.command !== 'getDialogs') return reply;
      return { result: reply.result.map((dialog) => ({ ...dialog, windowId: dialog.windowId ?? -1 })) };
    },
    translate: async (key, values) => translate(key, values),
    surroundings: async () => ({ hasOwnFedCm: false, unreachedPages: [] }),
  });
}

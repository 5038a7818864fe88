/** Chromium's own FedCM through ChromeDriver's FedCM commands, which act on the session's current tab. */
import type { Account, DialogType, Title } from '../../lib/tools/driver/driver.ts';
import type { NativeBrowser } from './native-driver.ts';

export interface NativeSession {
  execute(command: never): Promise<unknown>;
  getCurrentUrl(): Promise<string>;
}

export async function watchSession(
  driver: NativeSession,
  listWindows: NativeBrowser<string>['listWindows'],
): Promise<NativeBrowser<string>> {
  // Selenium's own dialog class cannot name a button.
  const { Command, Name } = await import('selenium-webdriver/lib/command.js');
  const names = Name as unknown as Record<string, string>;
  const run = (name: string, parameters = {}) =>
    driver.execute(new Command(names[name] ?? name).setParameters(parameters) as never);
  return {
    async findDialog(origin) {
      if (origin && URL.parse(await driver.getCurrentUrl())?.origin !== origin) return undefined;
      try {
        return {
          dialogType: (await run('GET_FEDCM_DIALOG_TYPE')) as DialogType,
          ...((await run('GET_FEDCM_TITLE')) as Title),
          accounts: (await run('GET_ACCOUNTS')) as Account[],
          select: (accountIndex) => run('SELECT_ACCOUNT', { accountIndex }),
          click: (dialogButton) => run('CLICK_DIALOG_BUTTON', { dialogButton }),
          cancel: () => run('CANCEL_DIALOG'),
        };
      } catch (error) {
        if ((error as Error).name === 'NoSuchAlertError') return undefined;
        throw error;
      }
    },
    listWindows,
    setDelayEnabled: (enabled) => run('SET_DELAY_ENABLED', { enabled }),
    resetCooldown: () => run('RESET_COOLDOWN'),
    close: async () => {},
  };
}

import { setTimeout as sleep } from 'node:timers/promises';
import { AutomationError } from 'fedcm-mediator/automation';

/** Chromium's own FedCM in one tab, behind the same commands as the extension's driver. */
export async function nativeDriver(page) {
  const cdp = await page.createCDPSession();
  const shown = [];
  let open;
  cdp.on('FedCm.dialogShown', (dialog) => {
    open = dialog;
    shown.push({ ...dialog, at: Date.now() });
  });
  cdp.on('FedCm.dialogClosed', ({ dialogId }) => {
    if (open?.dialogId === dialogId) open = undefined;
  });
  const setDelayEnabled = (enabled) => cdp.send('FedCm.enable', { disableRejectionDelay: !enabled });
  await setDelayEnabled(false);

  function current() {
    if (!open) throw new AutomationError('no such alert', 'No FedCM dialog is open.');
    return open;
  }
  async function act(method, params) {
    const { dialogId } = current();
    open = undefined;
    await cdp.send(method, { dialogId, ...params });
  }

  return {
    shown,
    setDelayEnabled,
    /** Forgets a dialog that an abort has closed, for which there is no event. */
    resetState() {
      open = undefined;
    },
    resetCooldown: () => cdp.send('FedCm.resetCooldown'),
    getDialogType: async () => current().dialogType,
    getTitle: async () => ({ title: current().title, ...(current().subtitle && { subtitle: current().subtitle }) }),
    getAccountList: async () => current().accounts,
    selectAccount: (accountIndex) => act('FedCm.selectAccount', { accountIndex }),
    clickDialogButton: (dialogButton) => act('FedCm.clickDialogButton', { dialogButton }),
    cancelDialog: ({ triggerCooldown = true } = {}) => act('FedCm.dismissDialog', { triggerCooldown }),
    async waitForDialog({ timeout = 30_000 } = {}) {
      for (const end = Date.now() + timeout; !open && Date.now() < end; ) await sleep(10);
      return current().dialogType;
    },
  };
}

// The driver as a WebDriver client calls it: by script on automation.html.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { ALICE, BOB } from '../harness/world.js';

inEachBrowser((it) => {
  it.firefox(
    'a script on automation.html gets the same answers as the driver, and can answer each dialog',
    async (t, world, s) => {
      const fedcm = (command, ...args) => s.control.evaluate(`fedcm.${command}(...${JSON.stringify(args)})`);
      world.accounts([ALICE, BOB]);
      world.serve('/assertion', { status: 400, json: { error: { error: 'access_denied' } } });
      await t.open();
      const refused = await t.get();
      expect(await fedcm('waitForDialog')).toBe('AccountChooser');
      for (const command of ['getTitle', 'getAccountList'])
        expect(await fedcm(command)).toEqual(await t.fedcm[command]());
      await expect(fedcm('selectAccount', 'zoe')).rejects.toThrow('invalid argument');
      await fedcm('selectAccount', 'bob');
      await fedcm('waitForDialog', { type: 'Error' });
      await fedcm('clickDialogButton', 'ErrorGotIt');
      expect(await refused.result()).toMatchObject({ error: 'access_denied' });
      expect([t.assertion.account_id, await fedcm('explainLastFailure')]).toEqual([
        'bob',
        expect.stringContaining('[assertion-error]'),
      ]);

      const dismissed = await t.get();
      await fedcm('waitForDialog');
      await fedcm('cancelDialog');
      await dismissed.fails('NetworkError', 'dismissed');
      await s.expectNothingLeft();
    },
  );
});

// The setting `providerOverrides` as a person meets it: its editor, and what then shows on a site.
import { expect } from 'vitest';
import { expectAccessible } from '../harness/accessibility.js';
import { inEachBrowser } from '../harness/browsers.js';
import { waitForNotice } from '../harness/notice.js';
import { click, textOf } from '../harness/pages.js';
import { ALICE, script } from '../harness/world.js';
import { signInScript } from '../parity/google-like-script.js';
import { type } from './options-steps.js';

const GOOGLE = 'https://accounts.google.com';
const EDITOR = 'fieldset[name="providerOverrides"]';

async function add(options, overridden, answering) {
  await type(options, 'input[name="overridden"]', overridden);
  await type(options, 'input[name="answering"]', answering);
  await options.keyboard.press('Enter');
}

inEachBrowser((it, name) => {
  it.slow('the editor refuses, adds, replaces, removes and undoes, and the badge follows', async (t, _, s) => {
    await t.fedcm.setSettings({ rejectionDelay: true });
    const options = await s.openExtensionPage('/options.html#settings');
    const expectStored = async (url) => {
      const stored = async () => (await s.command('getSettings')).providerOverrides;
      await expect.poll(stored).toEqual(url ? { [GOOGLE]: url } : {});
      await expect.poll(() => s.inExtension(({ action }) => action.getBadgeText({}))).toBe(url ? 'DEV' : '');
    };
    await add(options, '*.google.com', 'http://other.example/c.json');
    await expect.poll(() => textOf(options, EDITOR)).toMatch(/Wildcards.*Expected https/s);
    await expectStored();

    const [first, second] = ['http://localhost:4000/c.json', 'https://other.example/c.json'];
    await add(options, 'accounts.google.com/gsi/fedcm.json', 'localhost:4000/c.json');
    await expectStored(first);
    expect(await textOf(options, `${EDITOR} li`)).toContain(`${GOOGLE} is answered by ${first}`);
    await expectAccessible(options);
    await add(options, GOOGLE, second);
    await expectStored(second);
    await click(options, 'footer [name="undo"]');
    await expectStored(first);
    await click(options, `${EDITOR} li button`);
    await expectStored();
    await click(options, 'footer [name="undo"]');
    await expectStored(first);
  });

  it.slow("Google's script signs in at a local provider, which the notice and the dialog name", async (t, world, s) => {
    const local = 'https://localhost';
    world.claim('localhost');
    world.accounts([{ ...ALICE, login_hints: [ALICE.email], domain_hints: ['example.com'] }], local);
    const policy = { 'Content-Security-Policy': `connect-src ${GOOGLE}` };
    world.serve(t.rp, script(`(${signInScript})('${GOOGLE}')`, policy));
    await t.fedcm.setSettings({
      providerOverrides: { [GOOGLE]: `${local}/config.json` },
      asChrome: name === 'firefox' ? [t.rp] : [],
      passivePrompts: 'notice',
    });
    await t.open({ idps: [local], status: '' });
    await s.hideAutomation(t);
    await t.call("signIn('passive', 'required')");
    expect((await waitForNotice(t.page)).join()).toContain('with localhost');

    await t.activate();
    const call = await t.call("signIn('active', 'required')");
    const dialog = await s.dialogPage();
    expect(await textOf(dialog, 'h1')).toContain('with localhost');
    await click(dialog, '[data-action="continue"]');
    const credential = { token: 'token of alice', isAutoSelected: false, configURL: `${GOOGLE}/active/config.json` };
    expect(await call.result()).toEqual(credential);
    expect(await (await t.call("signIn('passive', 'optional')")).result()).toMatchObject({
      isAutoSelected: true,
      configURL: `${GOOGLE}/passive/config.json`,
    });
    const fetched = (await t.log()).flatMap(({ events }) => events.flatMap(({ url }) => url ?? []));
    expect(new Set(fetched.map((url) => new URL(url).origin))).toEqual(new Set([local]));
  });
});

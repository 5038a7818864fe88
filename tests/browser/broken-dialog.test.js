// A dialog that fails is no answer of the user's, so it starts no cooldown.
import { expect } from 'vitest';
import { holdBack } from '../harness/as-person.js';
import { inEachBrowser } from '../harness/browsers.js';
import { textOf, waitFor } from '../harness/pages.js';

async function expectNoCooldown(t, s, call) {
  await call.fails('NetworkError', 'dialog-failed');
  await s.expectNothingLeft();
  await t.page.bringToFront();
  await t.signIn();
}

const closeWindow = (dialog) =>
  dialog.evaluate(() => {
    const { windows } = globalThis.browser ?? chrome;
    setTimeout(async () => windows.remove((await windows.getCurrent()).id));
  });

inEachBrowser((it) => {
  it('a dialog whose window cannot be opened fails the call', async (t, _, s) => {
    await t.open();
    await s.patchBackground((background) => {
      const { windows } = background.browser ?? background.chrome;
      const { create } = windows;
      background.refusesWindows = true;
      windows.create = (...args) => {
        if (background.refusesWindows) throw new Error('No window');
        return create(...args);
      };
    });
    const call = await t.get();
    await call.result();
    await s.inBackground((background) => delete background.refusesWindows);
    await expectNoCooldown(t, s, call);
  });

  it.slow('so does one whose page goes without its window', async (t, _, s) => {
    await t.open();
    const call = await t.get();
    await (await s.dialogPage()).evaluate(() => void setTimeout(() => location.replace('about:blank')));
    await expectNoCooldown(t, s, call);
  });

  it.slow('so does one that has crashed, when the user closes it', async (t, world, s) => {
    const release = holdBack(world, '/accounts');
    await t.open();
    const call = await t.get();
    const dialog = await s.dialogPage('Loading');
    await dialog.evaluate(() => {
      const { createElement } = Document.prototype;
      document.createElement = (name) => {
        if (name === 'button') throw new Error('Out of buttons');
        return createElement.call(document, name);
      };
    });
    release();
    await waitFor(dialog, '.crash');
    expect(await textOf(dialog)).toContain('Out of buttons');
    await closeWindow(dialog);
    await expectNoCooldown(t, s, call);
  });

  it.slow('a window that the user closes is a dismissal', async (t, _, s) => {
    await t.open();
    const call = await t.get();
    await closeWindow(await s.dialogPage());
    await call.fails('NetworkError', 'dismissed');
    await (await t.get()).fails('NetworkError', 'cooldown');
  });
});

// What a page in a provider's window is told when it may not end that window.
import { expect } from 'vitest';
import { inEachBrowser } from '../harness/browsers.js';
import { pageAt } from '../harness/pages.js';
import { Tab } from '../harness/tab.js';
import { html, redirect } from '../harness/world.js';

/** Resolves to the window that has come to `url`, and to the lines that we print there. */
async function followTo(s, url) {
  const page = await pageAt(s.browser, url);
  await expect.poll(() => page.evaluate('typeof track').catch(String)).toBe('function');
  const printed = [];
  page.on('console', (message) => printed.push(message.text()));
  return { page, printed: () => printed.join('\n') };
}

inEachBrowser(
  (it) => {
    it.firefox(
      'close() and resolve() on another host of the provider do nothing, and name both origins',
      async (t, world, s) => {
        const other = world.origin('auth.idp');
        world.serve('/assertion', { json: { continue_on: '/continue' } });
        world.serve('/continue', redirect(`${other}/done`));
        await t.open();
        const call = await t.get();
        await t.select();
        const { page, printed } = await followTo(s, `${other}/done`);
        const detail = `The caller is on ${other}, and the window was opened for ${t.idp}.`;

        await page.evaluate('IdentityProvider.close()');
        await t.expectWarning('close-ignored', detail);
        await expect.poll(printed).toContain('[close-ignored]');
        expect(printed()).toContain(detail);
        expect(printed()).toContain('Redirect to a page on the origin of the config URL');

        await (await t.call('IdentityProvider.resolve("t")', page)).fails(
          'NotAllowedError',
          'resolve-outside-continuation',
        );
        await expect.poll(() => printed().split('[resolve-outside-continuation]')[1]).toContain(detail);
        expect(await call.isPending()).toBe(true);
      },
    );

    it.logic(
      'a frame is told which ancestor is in the way, and a login window that it has no token to give',
      async (t, world, s) => {
        const other = world.origin('auth.idp');
        world.serve('/login', redirect(`${other}/form`));
        await t.open({ status: 'logged-out' });
        await t.get({ mode: 'active' });
        const { page } = await followTo(s, `${other}/form`);
        const frame = await new Tab(page, world).embed(`${t.idp}/inner`);
        await frame.evaluate('IdentityProvider.close()');
        await t.expectWarning(
          'close-ignored',
          `The caller is inside a page on ${other}, and the window was opened for`,
        );

        world.serve('/back', html());
        await page.goto(`${t.idp}/back`);
        await (await t.call('IdentityProvider.resolve("t")', page)).fails('NotAllowedError');
        await expect.poll(() => t.fedcm.explainLastFailure()).toContain('This is a login window');
      },
    );

    it.logic(
      'close() in an ordinary tab prints nothing, since login pages call it wherever they are shown',
      async (t) => {
        await t.page.goto(t.idp);
        await t.page.evaluate('IdentityProvider.close()');
        await expect.poll(async () => (await t.log()).at(-1)?.result).toBe('Resolved');
        expect((await t.log()).at(-1).events.map(({ kind }) => kind)).toEqual(['note']);
      },
    );
  },
  { windowless: true },
);
